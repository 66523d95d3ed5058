"""Subtrees of one and two vertices, summed over the arcs once and for all subsets.

Their polynomials are linear and bilinear in the labels, so k and k (k - 1) / 2 coefficients stand
for all 2^k values. These two sizes would otherwise take about two thirds of the work on arcs.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from graphmotif.solvers.control import Control, aligned_zeros
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.lanes import FIELD_LANES
from graphmotif.solvers.kernel.types import Array, Graph
from graphmotif.solvers.sieve.field import multiply
from graphmotif.solvers.sieve.labels import LANE_BITS, gather, list_arcs


def small_tree_bytes(order: int, labels: int) -> int:
    pairs = labels * (labels - 1) // 2
    return 8 * order * (labels * labels + pairs * (1 + (labels - 1) // 2) + FIELD_LANES)


def small_tree_forms(
    graph: Graph, forms: Array, labels: int, key: int, control: Control
) -> tuple[Array, Array]:
    """The coefficients of N(1, s, u) and of N(2, s, u), each indexed by u, s and coefficient."""
    order = len(forms)
    sums = [np.empty((0, 0, 0), np.uint64)]  # by size
    for size, width in ((1, labels), (2, labels * (labels - 1) // 2)):
        # The coefficients of P(size, u), eight to a cache line.
        lines = aligned_zeros((-(-width // FIELD_LANES), order, FIELD_LANES), np.uint64)
        fill = partial(_fill_lines, forms, sums[-1], labels, lines)
        control.spread("sieving", order, 4 * width + 1, fill, lambda: None)
        slots = (labels - 1) // size
        sums.append(np.zeros((order, slots, max(LANE_BITS, width)), np.uint64))
        control.spread(
            "sieving",
            len(lines) * order,
            FIELD_LANES * (1 + slots) * (1 + len(graph.heads) / order),
            partial(_gather_lines, graph, lines, np.ones(order, np.uint8), key, sums[size]),
            lambda: (np.empty((labels, FIELD_LANES), np.uint64), np.empty(order, np.int64)),
        )
    return sums[1], sums[2]


@kernel
def _fill_lines(
    forms: Array, singles: Array, labels: int, lines: Array, _: None, first: int, last: int
) -> None:
    """x_u or, given the `singles`, x_u N(1, 1, u).

    Squares are left out of the product: no term that has all k labels can contain one.
    """
    for vertex in range(first, last):
        own = forms[vertex]
        for high in range(labels):
            if len(singles) == 0:
                lines[high >> LANE_BITS, vertex, high % FIELD_LANES] = own[high]
                continue
            child = singles[vertex, 0]
            for low in range(high):
                pair = high * (high - 1) // 2 + low
                both = multiply(own[low], child[high]) ^ multiply(own[high], child[low])
                lines[pair >> LANE_BITS, vertex, pair % FIELD_LANES] = both


@kernel
def _gather_lines(
    graph: Graph,
    lines: Array,
    active: Array,
    key: int,
    out: Array,
    space: tuple[Array, Array],
    first: int,
    last: int,
) -> None:
    order, slots, width = out.shape
    sums, arcs = space[0][:slots], space[1]
    for item in range(first, last):
        line, vertex = divmod(item, order)
        count = list_arcs(graph, vertex, active, lines[line], arcs)
        gather(graph, arcs[:count], key, None, lines[line], sums)
        for slot in range(slots):
            for lane in range(min(FIELD_LANES, width - line * FIELD_LANES)):
                out[vertex, slot, line * FIELD_LANES + lane] = sums[slot, lane]

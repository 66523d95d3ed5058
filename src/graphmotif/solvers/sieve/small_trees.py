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
    singles = _neighbor_sums(graph, forms, labels - 1, key, control)
    pairs = np.zeros((order, max(LANE_BITS, labels * (labels - 1) // 2)), np.uint64)
    control.spread(
        "sieving",
        order,
        labels * labels,
        partial(_pair_forms, forms, singles, labels, pairs),
        lambda: None,
    )
    return singles, _neighbor_sums(graph, pairs, (labels - 1) // 2, key, control)


def _neighbor_sums(graph: Graph, forms: Array, slots: int, key: int, control: Control) -> Array:
    order, width = forms.shape
    sums = np.zeros((order, slots, width), np.uint64)
    columns = aligned_zeros((order, FIELD_LANES), np.uint64)
    active = np.ones(order, np.uint8)
    for offset in range(0, width if slots else 0, FIELD_LANES):
        part = forms[:, offset : offset + FIELD_LANES]
        columns[:, : part.shape[1]] = part
        control.spread(
            "sieving",
            order,
            FIELD_LANES * slots * (1 + len(graph.heads) / order),
            partial(_gather_columns, graph, columns, active, key, offset, sums),
            lambda: (aligned_zeros((slots, FIELD_LANES), np.uint64), np.empty(order, np.int64)),
        )
    return sums


@kernel
def _gather_columns(
    graph: Graph,
    columns: Array,
    active: Array,
    key: int,
    offset: int,
    out: Array,
    space: tuple[Array, Array],
    first: int,
    last: int,
) -> None:
    sums, arcs = space
    for vertex in range(first, last):
        count = list_arcs(graph, vertex, active, columns, arcs)
        gather(graph, arcs[:count], key, None, columns, sums)
        for slot in range(len(sums)):
            for lane in range(min(FIELD_LANES, out.shape[2] - offset)):
                out[vertex, slot, offset + lane] = sums[slot, lane]


@kernel
def _pair_forms(
    forms: Array, singles: Array, labels: int, out: Array, _: None, first: int, last: int
) -> None:
    """x_u N(1, 1, u) without its squares, which no term that has all k labels can contain."""
    for vertex in range(first, last):
        own, child = forms[vertex], singles[vertex, 0]
        for high in range(labels):
            for low in range(high):
                both = multiply(own[low], child[high]) ^ multiply(own[high], child[low])
                out[vertex, high * (high - 1) // 2 + low] = both

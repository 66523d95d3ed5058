"""Subtrees of one and two vertices, summed over the arcs once and for all subsets.

Their polynomials are linear and bilinear in the labels, so k and k (k - 1) / 2 coefficients stand
for all 2^k values. These two sizes would otherwise take most of the work on arcs.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from graphmotif.solvers.control import Control, aligned_zeros
from graphmotif.solvers.kernel.jit import in_place_kernel, inline_helper
from graphmotif.solvers.kernel.lanes import FIELD_LANES, Vector, load_span, store_transposed
from graphmotif.solvers.kernel.types import Array, Graph, int64, uint64
from graphmotif.solvers.sieve.field import in_all_lanes, multiply, plus
from graphmotif.solvers.sieve.labels import LANE_BITS
from graphmotif.solvers.sieve.neighbors import sum_neighbors


def small_tree_bytes(order: int, labels: int) -> int:
    pairs = labels * (labels - 1) // 2
    return 8 * order * (labels * labels + pairs * (1 + (labels - 1) // 2) + FIELD_LANES)


def small_tree_forms(
    graph: Graph, forms: Array, labels: int, key: int, control: Control
) -> tuple[Array, Array]:
    """The coefficients of N(1, s, u) and of N(2, s, u), each indexed by u, coefficient and s.

    The coefficient of labels i < j stands at j (j - 1) / 2 + i.
    """
    order = len(forms)
    sums = [np.empty((0, 0, 0), np.uint64)]  # by size
    for size, width in ((1, labels), (2, labels * (labels - 1) // 2)):
        # The coefficients of P(size, u), eight to a cache line.
        lines = aligned_zeros((-(-width // FIELD_LANES), order, FIELD_LANES), np.uint64)
        fill = partial(_fill_lines, forms, sums[-1], labels, lines)
        control.spread("sieving", order, 4 * width + 1, fill, lambda: None)
        slots = (labels - 1) // size
        # Slots are read eight at a time, which can reach past the last vertex into spare rows.
        table = np.zeros((order + FIELD_LANES, max(LANE_BITS, width), slots), np.uint64)
        sums.append(table[:order])
        control.spread(
            "sieving",
            len(lines) * order if slots else 0,
            (1 + slots) * (FIELD_LANES + len(graph.heads) / order),
            partial(_sum_lines, graph, lines, key, sums[size]),
            lambda: aligned_zeros((labels, FIELD_LANES), np.uint64),
        )
    return sums[1], sums[2]


@inline_helper
def evaluate_singles(singles: Array, vertex: int, present: Array, out: Array) -> None:
    """out[s] = N(1, s, u) at the subsets of a block. Up to seven more rows are overwritten."""
    zero = in_all_lanes(uint64(0))
    for slot in range(0, singles.shape[2], FIELD_LANES):
        base = zero
        for label in present:
            base = plus(base, load_span(singles, (vertex, label, slot)))
        first = load_span(singles, (vertex, 0, slot))
        second = load_span(singles, (vertex, 1, slot))
        third = load_span(singles, (vertex, 2, slot))
        _store_subsets(out, slot, base, (first, second, third), (zero, zero, zero))


@inline_helper
def evaluate_pairs(pairs: Array, vertex: int, present: Array, out: Array) -> None:
    """The same for N(2, s, u)."""
    for slot in range(0, pairs.shape[2], FIELD_LANES):
        base = first = second = third = in_all_lanes(uint64(0))
        for position in range(len(present)):
            high = int64(present[position])
            row = high * (high - 1) >> 1
            first = plus(first, load_span(pairs, (vertex, row, slot)))
            second = plus(second, load_span(pairs, (vertex, row + 1, slot)))
            third = plus(third, load_span(pairs, (vertex, row + 2, slot)))
            for earlier in range(position):
                base = plus(base, load_span(pairs, (vertex, row + int64(present[earlier]), slot)))
        of_two = (
            load_span(pairs, (vertex, 0, slot)),
            load_span(pairs, (vertex, 1, slot)),
            load_span(pairs, (vertex, 2, slot)),
        )
        _store_subsets(out, slot, base, (first, second, third), of_two)


@inline_helper
def _store_subsets(
    out: Array, slot: int, base: Vector, of_one: tuple[Vector, ...], of_two: tuple[Vector, ...]
) -> None:
    """Add up the terms of each subset of the labels a, b and c that select the lane.

    The terms are grouped by which of these they hold: none, one or two. They come with a lane
    for each of eight slots, and the sums are stored with a row for each slot.
    """
    (a, b, c), (ab, ac, bc) = of_one, of_two
    with_a, with_b, with_c = plus(base, a), plus(base, b), plus(base, c)
    with_ab = plus(with_a, plus(b, ab))
    with_ac = plus(with_a, plus(c, ac))
    with_bc = plus(with_b, plus(c, bc))
    with_all = plus(plus(with_ab, c), plus(ac, bc))
    store_transposed(out, slot, (base, with_a, with_b, with_ab, with_c, with_ac, with_bc, with_all))


@in_place_kernel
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
            child = singles[vertex, :, 0]
            for low in range(high):
                pair = high * (high - 1) // 2 + low
                both = multiply(own[low], child[high]) ^ multiply(own[high], child[low])
                lines[pair >> LANE_BITS, vertex, pair % FIELD_LANES] = both


@in_place_kernel
def _sum_lines(
    graph: Graph, lines: Array, key: int, out: Array, sums: Array, first: int, last: int
) -> None:
    """An item is one line of one vertex. All vertices of a line come together, to share cache."""
    order, width, slots = out.shape
    for item in range(first, last):
        line, vertex = divmod(item, order)
        sum_neighbors(graph, vertex, key, lines[line], slots, sums)
        for lane in range(min(FIELD_LANES, width - line * FIELD_LANES)):
            coefficient = uint64(line * FIELD_LANES + lane)
            for slot in range(slots):
                out[uint64(vertex), coefficient, slot] = sums[slot, lane]

"""The tuned sieve for matches without gaps or weights.

Trees are rooted at a centroid, so no child has more than k // 2 vertices. With P(l, v) for the
trees of l vertices at v and N(l, s, u) for their sum over the neighbours of u in slot s, the
forests that can hang below u are

    F(u) = product over l of (1 + N(l, 1, u) t^l + N(l, 1, u) N(l, 2, u) t^2l + ...)

and P(i, u) = x_u [t^(i - 1)] F(u). Factors go in by rising l, each making P(l + 1) final.

Subtrees of one and two vertices are summed over the arcs once and for all subsets. Their
polynomials are linear and bilinear in the labels, so k and k (k - 1) / 2 coefficients stand for all
2^k values. These two sizes would otherwise take most of the work on arcs.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.control import Control, aligned_zeros
from graphmotif.solvers.kernel.jit import in_place_kernel, inline_helper
from graphmotif.solvers.kernel.lanes import (
    FIELD_LANES,
    Vector,
    is_set,
    load,
    load_span,
    prefetch_all,
    store,
    store_transposed,
)
from graphmotif.solvers.kernel.types import Array, Graph, int64, uint64
from graphmotif.solvers.sieve.field import (
    add_product,
    empty_sum,
    in_all_lanes,
    is_nonzero,
    multiply,
    plus,
    reduced,
    times,
)
from graphmotif.solvers.sieve.label_sums import (
    LANE_BITS,
    block_count,
    evaluate_form,
    present_labels,
    sum_neighbors,
    sum_subsets,
)

# A large graph's tables do not fit the cache, so a vertex's rows are asked for this early.
VERTICES_AHEAD = 3


class Workspace(NamedTuple):
    trees: Array  # P(l, v) for the current l and the next, from l = 3
    forests: Array  # F(u), with x_u in place of its constant term; one row if l stops at 2
    active: Array  # vertices whose x_u is not zero throughout the block
    present: Array
    sums: Array
    powers: Array
    totals: Array  # the sieved value at each centroid


def table_bytes(order: int, labels: int) -> int:
    """Memory for one thread."""
    return _small_tree_bytes(order, labels) + _workspace_bytes(order, labels)


def _workspace_bytes(order: int, labels: int) -> int:
    return 8 * order * (2 + (FIELD_LANES * (labels + 2) if labels > 5 else 0))


def largest_child(labels: int) -> int:
    """The most vertices in a subtree below the root. Subtrees of two are always summed."""
    return max(2, labels // 2)


def block_work(graph: Graph, labels: int) -> int:
    """Steps in one block, roughly. A step is a product or sum in all eight lanes."""
    slots = sum((labels - 1) // size for size in range(3, labels // 2 + 1))
    return slots * len(graph.heads) + labels * labels * len(graph.start)


def centroid_values(graph: Graph, forms: Array, labels: int, key: int, control: Control) -> Array:
    """For each vertex, a field element that is zero unless it is the root of a match.

    Look at each value by itself. In their sum, trees could cancel (see `sum_neighbors`).
    """
    order = len(forms)
    if labels == 1:
        return forms[:, 0]
    singles, pairs = _small_tree_forms(graph, forms, labels, key, control)
    largest = largest_child(labels)
    rows = order if largest > 2 else 1

    def new_workspace() -> Workspace:
        return Workspace(
            aligned_zeros((2, rows, FIELD_LANES), np.uint64),
            aligned_zeros((rows, labels, FIELD_LANES), np.uint64),
            np.zeros(order, np.uint8),
            np.empty(labels, np.uint64),
            aligned_zeros((labels + FIELD_LANES, FIELD_LANES), np.uint64),
            aligned_zeros((labels, FIELD_LANES), np.uint64),
            np.zeros(order, np.uint64),
        )

    workspaces = control.spread(
        "sieving",
        block_count(labels),
        block_work(graph, labels),
        partial(_sieve_blocks, graph, forms, singles, pairs, labels, largest, key, control.stop),
        new_workspace,
        _workspace_bytes(order, labels),
    )
    return np.bitwise_xor.reduce([space.totals for space in workspaces])


@inline_helper
def _running_products(sums: Array, slots: int, out: Array) -> None:
    """out[c] = the product of the first c sums: c children of one size."""
    product = load(sums, 0)
    store(out, 1, product)
    for slot in range(1, slots):
        product = times(product, load(sums, slot))
        store(out, slot + 1, product)


@inline_helper
def _multiply_in(forest: Array, size: int, top: int, powers: Array) -> None:
    """F *= the factor for children of this size, for the coefficients that are still needed."""
    # Later children are larger, so a forest that leaves no room for one can never be completed.
    degree = top
    while degree >= size:
        total, result = empty_sum(), load(forest, degree)
        count, rest = 1, degree - size
        while rest >= 0:
            if rest == 0:  # the constant term is 1
                result = plus(result, load(powers, count))
                break
            total = add_product(total, load(forest, rest), load(powers, count))
            count, rest = count + 1, rest - size
        store(forest, degree, plus(result, reduced(total)) if degree > size else result)
        degree = min(degree - 1, top - size - 1)


@in_place_kernel
def _sieve_blocks(
    graph: Graph,
    forms: Array,
    singles: Array,
    pairs: Array,
    labels: int,
    largest: int,
    key: int,
    stop: Array,
    space: Workspace,
    first: int,
    last: int,
) -> None:
    trees, forests, active, _, sums, powers, totals = space
    for block in range(first, last):
        present = space.present[: present_labels(labels, block, space.present)]
        for size in range(2, largest + 1):
            children, parents, slots = trees[size % 2], trees[1 - size % 2], (labels - 1) // size
            for vertex in range(len(forms)):
                if is_set(stop):
                    return
                forest = forests[vertex if largest > 2 else 0]
                coming = min(vertex + VERTICES_AHEAD, len(forms) - 1)
                if largest > 2 and (size == 2 or active[coming]):
                    prefetch_all(forests, coming)
                if size == 2:
                    prefetch_all(singles, coming)
                    prefetch_all(pairs, coming)
                    own = evaluate_form(forms, vertex, present)
                    store(forest, 0, own)
                    active[vertex] = is_nonzero(own)
                if not active[vertex]:
                    if size < largest:
                        store(parents, vertex, in_all_lanes(uint64(0)))
                    continue
                if size == 2:
                    _evaluate_singles(singles, vertex, present, sums)
                    _running_products(sums, labels - 1, forest)
                    _evaluate_pairs(pairs, vertex, present, sums)
                else:
                    sum_neighbors(graph, vertex, key, children, slots, sums)
                _running_products(sums, slots, powers)
                _multiply_in(forest, size, labels - 1, powers)
                own = load(forest, 0)
                if size < largest:
                    store(parents, vertex, times(own, load(forest, size)))
                else:
                    totals[vertex] ^= sum_subsets(times(own, load(forest, labels - 1)), labels)


def _small_tree_bytes(order: int, labels: int) -> int:
    pairs = labels * (labels - 1) // 2
    return 8 * order * (labels * labels + pairs * (1 + (labels - 1) // 2) + FIELD_LANES)


def _small_tree_forms(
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
def _evaluate_singles(singles: Array, vertex: int, present: Array, out: Array) -> None:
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
def _evaluate_pairs(pairs: Array, vertex: int, present: Array, out: Array) -> None:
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

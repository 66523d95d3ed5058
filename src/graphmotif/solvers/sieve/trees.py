"""The tuned sieve for matches without gaps or weights.

Trees are rooted at a centroid, so no child has more than k // 2 vertices. With P(l, v) for the
trees of l vertices at v and N(l, s, u) for their sum over the neighbours of u in slot s, the
forests that can hang below u are

    F(u) = product over l of (1 + N(l, 1, u) t^l + N(l, 1, u) N(l, 2, u) t^2l + ...)

and P(i, u) = x_u [t^(i - 1)] F(u). Factors go in by rising l, each making P(l + 1) final.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.control import Control, aligned_zeros
from graphmotif.solvers.kernel.jit import in_place_kernel, inline_helper
from graphmotif.solvers.kernel.lanes import FIELD_LANES, is_set, load, prefetch_all, store
from graphmotif.solvers.kernel.types import Array, Graph, uint64
from graphmotif.solvers.sieve.field import (
    add_product,
    empty_sum,
    in_all_lanes,
    is_nonzero,
    plus,
    reduced,
    times,
)
from graphmotif.solvers.sieve.labels import (
    block_count,
    evaluate_form,
    present_labels,
    sum_subsets,
)
from graphmotif.solvers.sieve.neighbors import sum_neighbors
from graphmotif.solvers.sieve.small_trees import (
    evaluate_pairs,
    evaluate_singles,
    small_tree_bytes,
    small_tree_forms,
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
    return small_tree_bytes(order, labels) + _workspace_bytes(order, labels)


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
    singles, pairs = small_tree_forms(graph, forms, labels, key, control)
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
                    evaluate_singles(singles, vertex, present, sums)
                    _running_products(sums, labels - 1, forest)
                    evaluate_pairs(pairs, vertex, present, sums)
                else:
                    sum_neighbors(graph, vertex, key, children, slots, sums)
                _running_products(sums, slots, powers)
                _multiply_in(forest, size, labels - 1, powers)
                own = load(forest, 0)
                if size < largest:
                    store(parents, vertex, times(own, load(forest, size)))
                else:
                    totals[vertex] ^= sum_subsets(times(own, load(forest, labels - 1)), labels)

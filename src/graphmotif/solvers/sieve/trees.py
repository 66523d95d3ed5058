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
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.lanes import FIELD_LANES, is_set, load, store
from graphmotif.solvers.kernel.types import Array, Graph
from graphmotif.solvers.sieve.field import add_product, empty_sum, plus, reduced, times
from graphmotif.solvers.sieve.labels import (
    block_count,
    evaluate_bilinear,
    evaluate_linear,
    gather,
    list_arcs,
    present_labels,
    sum_subsets,
)
from graphmotif.solvers.sieve.small_trees import small_tree_bytes, small_tree_forms


class Workspace(NamedTuple):
    trees: Array  # P(l, v) for the current l and the next, from l = 3
    forests: Array  # F(u) between factors; one row if there is no factor beyond l = 2
    active: Array  # vertices whose x_u is not zero throughout the block
    arcs: Array
    present: Array
    sums: Array
    powers: Array
    totals: Array  # the sieved value at each centroid


def table_bytes(order: int, labels: int) -> int:
    """Memory for one thread."""
    return small_tree_bytes(order, labels) + _workspace_bytes(order, labels)


def _workspace_bytes(order: int, labels: int) -> int:
    return 8 * order * (2 + (FIELD_LANES * (labels + 2) if labels > 5 else 0))


def block_work(graph: Graph, labels: int) -> int:
    """Products in one block, roughly."""
    slots = sum((labels - 1) // size for size in range(3, labels // 2 + 1))
    return FIELD_LANES * (slots * len(graph.heads) + labels * labels * len(graph.start))


def centroid_values(graph: Graph, forms: Array, labels: int, key: int, control: Control) -> Array:
    """For each vertex, a field element that is zero unless it is the root of a match."""
    order = len(forms)
    if labels == 1:
        return forms[:, 0]
    singles, pairs = small_tree_forms(graph, forms, labels, key, control)
    rows = order if labels > 5 else 1

    def new_workspace() -> Workspace:
        return Workspace(
            aligned_zeros((2, rows, FIELD_LANES), np.uint64),
            aligned_zeros((rows, labels, FIELD_LANES), np.uint64),
            np.zeros(order, np.uint8),
            np.empty(order, np.int64),
            np.empty(labels, np.uint64),
            aligned_zeros((labels, FIELD_LANES), np.uint64),
            aligned_zeros((labels, FIELD_LANES), np.uint64),
            np.zeros(order, np.uint64),
        )

    workspaces = control.spread(
        "sieving",
        block_count(labels),
        block_work(graph, labels),
        partial(_sieve_blocks, graph, forms, singles, pairs, labels, key, control.stop),
        new_workspace,
        _workspace_bytes(order, labels),
    )
    return np.bitwise_xor.reduce([space.totals for space in workspaces])


@helper
def _start_forest(singles: Array, present: Array, sums: Array, forest: Array) -> None:
    """F = the factor for single leaves. Its constant term, 1, is not stored."""
    for slot in range(len(singles)):
        evaluate_linear(singles[slot], present, sums[slot])
    product = load(sums, 0)
    store(forest, 1, product)
    for slot in range(1, len(singles)):
        product = times(product, load(sums, slot))
        store(forest, slot + 1, product)


@helper
def _multiply_in(forest: Array, size: int, labels: int, sums: Array, powers: Array) -> None:
    """F *= the factor for children of this size, for the coefficients that are still needed."""
    top = labels - 1
    product = load(sums, 0)
    store(powers, 1, product)
    for count in range(2, top // size + 1):
        product = times(product, load(sums, count - 1))
        store(powers, count, product)
    # Later children are larger, so a forest that leaves no room for one can never be completed.
    degree = top
    while degree >= size:
        total, result = empty_sum(), load(forest, degree)
        count, rest = 1, degree - size
        while rest > 0:
            total = add_product(total, load(forest, rest), load(powers, count))
            count, rest = count + 1, rest - size
        if rest == 0:
            result = plus(result, load(powers, count))
        store(forest, degree, plus(result, reduced(total)) if degree > size else result)
        degree = min(degree - 1, top - size - 1)


@kernel
def _sieve_blocks(
    graph: Graph,
    forms: Array,
    singles: Array,
    pairs: Array,
    labels: int,
    key: int,
    stop: Array,
    space: Workspace,
    first: int,
    last: int,
) -> None:
    trees, forests, active, arcs, _, sums, powers, totals = space
    largest = max(2, labels // 2)
    for block in range(first, last):
        present = space.present[: present_labels(labels, block, space.present)]
        for size in range(2, largest + 1):
            children, slots = trees[size % 2], (labels - 1) // size
            for vertex in range(len(forms)):
                if is_set(stop):
                    return
                if size > 2 and not active[vertex]:
                    continue
                active[vertex] = evaluate_linear(forms[vertex], present, powers[0])
                if not active[vertex]:
                    continue
                forest = forests[vertex if largest > 2 else 0]
                if size == 2:
                    _start_forest(singles[vertex], present, sums, forest)
                    for slot in range(slots):
                        evaluate_bilinear(pairs[vertex, slot], present, sums[slot])
                else:
                    count = list_arcs(graph, vertex, active, children, arcs)
                    gather(graph, arcs[:count], key, None, children, sums[:slots])
                if slots > 0:
                    _multiply_in(forest, size, labels, sums, powers)
                if size < largest:
                    store(trees, (1 - size % 2, vertex), times(load(powers, 0), load(forest, size)))
                else:
                    store(sums, 0, times(load(powers, 0), load(forest, labels - 1)))
                    totals[vertex] ^= sum_subsets(sums, labels)
                    # A tree with two centroids needs finding from only one of them.
                    active[vertex] = 2 * size < labels

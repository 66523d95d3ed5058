"""The general sieve: insertions, several trees, and a factor on each arc for weights.

It is the recurrence of `trees.py` with a second index g for the number of inserted vertices. These
carry no label, so the cost stays 2^k however many there are. One may be walked over twice, which is
harmless: the vertices visited then hold a match with fewer insertions.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.control import Control, aligned_zeros
from graphmotif.solvers.kernel.jit import helper, in_place_kernel
from graphmotif.solvers.kernel.lanes import FIELD_LANES, is_set, load, store
from graphmotif.solvers.kernel.types import Array, Graph
from graphmotif.solvers.sieve.field import (
    add_product,
    empty_sum,
    in_all_lanes,
    is_nonzero,
    plus,
    random_element,
    reduced,
    times,
)
from graphmotif.solvers.sieve.label_sums import (
    block_count,
    evaluate_form,
    present_labels,
    sum_active_neighbors,
    sum_subsets,
)


class Shape(NamedTuple):
    labels: int
    insertions: int
    components: int
    largest_child: int  # labels // 2 roots trees at centroids; labels - 1 roots them anywhere


class Workspace(NamedTuple):
    trees: Array  # P[l, g, u]
    forests: Array  # F[u, i, g]
    active: Array  # [g, u]: whether P is not zero for the current l
    arcs: Array
    present: Array
    sums: Array  # N[g, s]
    powers: Array  # [count, g]
    others: Array  # [i, g]: the trees that do not hold the root
    totals: Array  # [u, g]


def table_bytes(order: int, shape: Shape) -> int:
    """Memory for one thread."""
    return 8 * order * (shape.insertions + 1) * (2 * FIELD_LANES * (shape.labels + 1) + 2)


def block_work(graph: Graph, shape: Shape) -> int:
    """Products in one block, roughly."""
    labels, layers = shape.labels, shape.insertions + 1
    slots = sum(labels // size + 1 for size in range(1, shape.largest_child + 1))
    per_vertex = labels * (slots * layers + shape.components)
    return FIELD_LANES * layers * (slots * len(graph.heads) + per_vertex * len(graph.start))


def root_values(
    graph: Graph, forms: Array, shape: Shape, keys: Array, scales: Array, control: Control
) -> Array:
    """[u, g]: zero unless u is the root of a match with at most g insertions."""
    order, labels, layers = len(forms), shape.labels, shape.insertions + 1

    def new_workspace() -> Workspace:
        return Workspace(
            aligned_zeros((labels + 1, layers, order, FIELD_LANES), np.uint64),
            aligned_zeros((order, labels + 1, layers, FIELD_LANES), np.uint64),
            np.zeros((layers, order), np.uint8),
            np.empty(order, np.int64),
            np.empty(labels, np.uint64),
            aligned_zeros((layers, labels, FIELD_LANES), np.uint64),
            aligned_zeros((labels + 1, layers, FIELD_LANES), np.uint64),
            aligned_zeros((labels + 1, layers, FIELD_LANES), np.uint64),
            np.zeros((order, layers), np.uint64),
        )

    workspaces = control.spread(
        "sieving",
        block_count(labels),
        block_work(graph, shape),
        partial(_sieve_blocks, graph, forms, shape, keys, scales, control.stop),
        new_workspace,
        table_bytes(order, shape),
    )
    return np.bitwise_xor.reduce([space.totals for space in workspaces])


@helper
def _set_to_one(series: Array) -> None:
    for degree in range(series.shape[0]):
        for layer in range(series.shape[1]):
            store(series, (degree, layer), in_all_lanes(np.uint64(degree == 0 and layer == 0)))


@helper
def _multiply_in(series: Array, factor: Array, step: int) -> None:
    """series *= 1 + factor[1] t^step + factor[2] t^(2 step) + ..., all of them series in g."""
    for degree in range(len(series) - 1, step - 1, -1):
        for layer in range(series.shape[1]):
            total = empty_sum()
            for count in range(1, degree // step + 1):
                for part in range(layer + 1):
                    rest = load(series, (degree - count * step, layer - part))
                    total = add_product(total, rest, load(factor, (count, part)))
            store(series, (degree, layer), plus(load(series, (degree, layer)), reduced(total)))


@helper
def _attach_children(forest: Array, size: int, sums: Array, powers: Array) -> None:
    for count in range(1, (len(forest) - 1) // size + 1):
        for layer in range(len(sums)):
            total = empty_sum()
            for part in range(layer + 1 if count > 1 else 0):
                earlier = load(powers, (count - 1, layer - part))
                total = add_product(total, earlier, load(sums, (part, count - 1)))
            store(powers, (count, layer), reduced(total) if count > 1 else load(sums, (layer, 0)))
    _multiply_in(forest, powers, size)


@helper
def _other_trees(shape: Shape, key: int, stop: Array, space: Workspace) -> None:
    """The product over the further components of 1 + (any tree, times a coefficient)."""
    trees, factor = space.trees, space.powers
    _set_to_one(space.others)
    for component in range(1, shape.components):
        for size in range(1, shape.labels + 1):
            for layer in range(shape.insertions + 1):
                total = empty_sum()
                for vertex in range(0 if is_set(stop) else trees.shape[2]):
                    coefficient = random_element(key, vertex * shape.components + component)
                    total = add_product(total, load(trees, (size, layer, vertex)), coefficient)
                store(factor, (size, layer), reduced(total))
        _multiply_in(space.others, factor, 1)


@in_place_kernel
def _sieve_blocks(
    graph: Graph,
    forms: Array,
    shape: Shape,
    keys: Array,
    scales: Array,
    stop: Array,
    space: Workspace,
    first: int,
    last: int,
) -> None:
    trees, forests, active, arcs, _, sums, powers, others, totals = space
    order, labels, layers = len(forms), shape.labels, shape.insertions + 1
    for block in range(first, last):
        present = space.present[: present_labels(labels, block, space.present)]
        for size in range(1, labels + 1):
            is_child, slots = size <= shape.largest_child, labels // size
            for layer in range(layers):
                for vertex in range(order):
                    if is_set(stop):
                        return
                    if size == 1 and layer == 0:
                        _set_to_one(forests[vertex])
                    own = evaluate_form(forms, vertex, present)
                    value = times(own, load(forests, (vertex, size - 1, layer)))
                    if layer > 0:  # the vertex is inserted, above several smaller children
                        value = plus(value, load(forests, (vertex, size, layer - 1)))
                    if layer > 0 and is_child:  # or above a single child of the same size
                        below, live, out = trees[size, layer - 1], active[layer - 1], sums[0, :1]
                        sum_active_neighbors(graph, vertex, keys[0], scales, below, live, arcs, out)
                        value = plus(value, load(sums, (0, 0)))
                    store(trees, (size, layer, vertex), value)
                    active[layer, vertex] = is_nonzero(value)
            for vertex in range(order if is_child else 0):
                if is_set(stop):
                    return
                for layer in range(layers):
                    below, live, out = trees[size, layer], active[layer], sums[layer, :slots]
                    sum_active_neighbors(graph, vertex, keys[0], scales, below, live, arcs, out)
                _attach_children(forests[vertex], size, sums, powers)

        _other_trees(shape, keys[1], stop, space)
        for vertex in range(order):
            if is_set(stop):
                return
            for layer in range(layers):
                total = empty_sum()
                for size in range(1 if shape.components > 1 else labels, labels + 1):
                    for part in range(layer + 1):
                        rest = load(others, (labels - size, layer - part))
                        total = add_product(total, load(trees, (size, part, vertex)), rest)
                totals[vertex, layer] ^= sum_subsets(reduced(total), labels)

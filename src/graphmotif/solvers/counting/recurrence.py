"""Counting colourful subtrees in 2^k (km + k^2 n) steps.

Rooted trees obey T_u(t) = x_u t exp(sum of N(l, u) t^l), where N(l, u) sums T(l, v) over the
neighbours. With l at most k // 2 the root is a centroid. A tree with two centroids is then counted
twice, and is taken off once. Arcs need additions only, and absent colours need nothing at all.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.control import Control, aligned_zeros, require_memory
from graphmotif.solvers.counting.modular import for_subsets, primes_for, recombine, tree_bound
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.jit import helper, in_place_kernel
from graphmotif.solvers.kernel.lanes import REAL_LANES, is_set, load, store
from graphmotif.solvers.kernel.residues import (
    LANE_BITS,
    add,
    add_product,
    block_count,
    constant,
    fill_block,
    lane_sum,
    modulo,
    times,
)
from graphmotif.solvers.kernel.types import Array, Graph


class Workspace(NamedTuple):
    trees: Array  # T(l, u) as [l - 1, u], for l up to k // 2
    beside: Array  # l N(l, u) as [u, l - 1]
    series: Array  # x_u times the exponential's coefficients, for one vertex
    variables: Array
    present: Array  # the vertices that have a colour of the block, and their arcs among themselves
    start: Array
    heads: Array
    total: Array


def work(instance: Instance) -> int:
    """Steps that `count_colorful` would take, roughly."""
    primes = primes_for(tree_bound(instance))
    return len(primes) * block_count(instance.size) * _block_work(instance)


def _block_work(instance: Instance) -> int:
    return instance.size * (len(instance.graph.heads) + 2 * instance.size * instance.order) + 100


def count_colorful(instance: Instance, control: Control) -> int:
    instance = for_subsets(instance, "the counting recurrence")
    graph, order, size = instance.graph, instance.order, instance.size
    if size == 1:
        return order
    table_bytes = 8 * REAL_LANES * size * order + 4 * len(graph.heads)
    require_memory(table_bytes, "counting subtrees", "count_occurrences")

    def new_workspace() -> Workspace:
        return Workspace(
            aligned_zeros((size // 2, order, REAL_LANES), np.float64),
            aligned_zeros((order, size // 2, REAL_LANES), np.float64),
            aligned_zeros((size, REAL_LANES), np.float64),
            np.zeros((size + 1, REAL_LANES)),
            np.empty(order, np.int64),
            np.zeros(order + 1, np.uint64),
            np.empty(len(graph.heads), np.uint32),
            np.zeros(1),
        )

    def residue(prime: int) -> int:
        inverses = np.array([0] + [pow(i, -1, prime) for i in range(1, size)], np.float64)
        colors = instance.palette.colors
        run = partial(_count_blocks, graph, colors, float(prime), inverses, control.stop)
        workspaces = control.spread(
            "counting", block_count(size), _block_work(instance), run, new_workspace, table_bytes
        )
        return sum(int(space.total[0]) for space in workspaces) * pow(2, -1, prime)

    return recombine(tree_bound(instance), residue)


@helper
def _select(graph: Graph, color_of: Array, block: int, space: Workspace) -> int:
    """List the vertices and arcs of a block, without those that join equal colours."""
    allowed = block << LANE_BITS | (REAL_LANES - 1)
    vertices = arcs = 0
    for vertex in range(len(color_of)):
        if allowed >> color_of[vertex] & 1:
            others = allowed & ~(1 << color_of[vertex])
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                head = np.uint32(graph.heads[np.uint64(arc)])
                space.heads[np.uint64(arcs)] = head
                arcs += others >> (color_of[head] & 63) & 1
            space.present[vertices] = vertex
            vertices += 1
            space.start[vertices] = arcs
    return vertices


@in_place_kernel
def _count_blocks(
    graph: Graph,
    color_of: Array,
    prime: float,
    inverses: Array,
    stop: Array,
    space: Workspace,
    first: int,
    last: int,
) -> None:
    """Add twice the signed count of these blocks to the total."""
    trees, beside, series, variables, present, start, heads, total = space
    size = len(series)
    half = size // 2
    for block in range(first, last):
        fill_block(block, variables)
        count = _select(graph, color_of, block, space)
        for vertex in present[:count]:
            store(trees, (0, vertex), load(variables, color_of[vertex]))
        twice = constant(0.0)
        for level in range(1, half + 1):
            for position in range(count):
                if is_set(stop):
                    return
                vertex, around = present[position], constant(0.0)
                for arc in range(start[position], start[position + 1]):
                    around = add(around, load(trees, (level - 1, heads[arc])))
                around = modulo(times(around, constant(float(level))), prime)
                store(beside, (vertex, level - 1), around)

                # i e_i = sum of l N(l) e_(i - l), where x_u e_i = T(i + 1, u).
                if level < half:
                    value = constant(0.0)
                    for child in range(level):
                        rest = load(trees, (level - 1 - child, vertex))
                        value = add_product(value, load(beside, (vertex, child)), rest)
                    value = times(modulo(value, prime), constant(inverses[level]))
                    store(trees, (level, vertex), modulo(value, prime))
                    continue
                for degree in range(half):
                    store(series, degree, load(trees, (degree, vertex)))
                for degree in range(half, size):
                    value = constant(0.0)
                    for child in range(half - 1, -1, -1):  # the newest coefficient last
                        rest = load(series, degree - 1 - child)
                        value = add_product(value, load(beside, (vertex, child)), rest)
                    value = times(modulo(value, prime), constant(inverses[degree]))
                    store(series, degree, modulo(value, prime))
                twice = add_product(twice, load(series, size - 1), constant(2.0))
                if size % 2 == 0:
                    across = modulo(times(around, load(series, half - 1)), prime)
                    twice = modulo(add_product(twice, across, constant(-inverses[half])), prime)
        signed = lane_sum(times(modulo(twice, prime), load(variables, size)))
        total[0] = (total[0] + signed) % prime

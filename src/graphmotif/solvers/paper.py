"""The two algorithms that the paper ran: a circuit evaluated at all 2^k colour subsets.

This is Proposition 4. Sums over neighbours are taken before products, which leaves the circuits'
polynomials as they are. No subset is skipped. The circuit is evaluated once for each prime: a count
needs them all, whereas the decision stops at the first prime that shows a match.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from graphmotif.solvers.control import Control, aligned_zeros, require_memory
from graphmotif.solvers.counting.modular import for_subsets, primes_for, recombine, tree_bound
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.jit import helper, in_place_kernel
from graphmotif.solvers.kernel.lanes import REAL_LANES, is_set, load, store
from graphmotif.solvers.kernel.residues import (
    add,
    add_product,
    block_count,
    constant,
    fill_block,
    lane_sum,
    modulo,
)
from graphmotif.solvers.kernel.types import Array, Graph


def mld_decide(instance: Instance, control: Control) -> bool:
    """Whether a colourful subtree exists, by the circuit of Proposition 1."""
    return any(residue for _, residue in ordered_tree_residues(instance, control))


def ordered_tree_residues(instance: Instance, control: Control) -> Iterator[tuple[int, int]]:
    """One prime after another, each with Proposition 1's multilinear coefficient modulo it."""
    instance = for_subsets(instance, "mld-decide")
    size = instance.size
    evaluate = partial(_ordered_trees, instance.graph, instance.palette.colors)
    work = size * (len(instance.graph.heads) + size * instance.order)
    # The circuit counts each tree once for every root and order of children.
    for prime in primes_for(tree_bound(instance) * math.factorial(size)):
        yield prime, _sum(instance, evaluate, 2 * instance.order, work, prime, control)


def mld_count(instance: Instance, control: Control) -> int:
    """The number of colourful subtrees, by the circuit of Proposition 5."""
    instance = for_subsets(instance, "mld-count")
    size, color_of = instance.size, instance.palette.colors
    # A group is the neighbours of one vertex that have one colour j; falling j, as in the circuit.
    keys = instance.arc_tails * size + (size - 1 - color_of[instance.graph.heads])
    by_key = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[by_key], return_index=True)
    groups = Graph(np.append(starts, len(keys)), instance.graph.heads[by_key], np.empty(0))
    group_start = np.searchsorted(distinct, np.arange(instance.order + 1) * size)

    evaluate = partial(_rooted_trees, groups, group_start, color_of)
    rows = instance.order + 2 * len(distinct)
    work = size * (len(keys) + size * len(distinct))
    return recombine(
        tree_bound(instance),
        lambda prime: _sum(instance, evaluate, rows, work, prime, control) * pow(size, -1, prime),
    )


def _sum(
    instance: Instance,
    evaluate: Callable[..., None],
    rows: int,
    work: int,
    prime: int,
    control: Control,
) -> int:
    """The coefficient of x_1 ... x_k modulo a prime, by Moebius inversion."""
    shape = (rows, instance.size + 1, REAL_LANES)
    require_memory(8 * math.prod(shape), "the paper's algorithm", "auto or auto-count")
    workspaces = control.spread(
        "evaluating the circuit",
        block_count(instance.size),
        4 * work + 100,
        partial(evaluate, float(prime), control.stop),
        lambda: (aligned_zeros(shape, np.float64), np.zeros(shape[1:]), np.zeros(1)),
        8 * math.prod(shape),
    )
    return sum(int(total[0]) for _, _, total in workspaces) % prime


@in_place_kernel
def _ordered_trees(
    graph: Graph,
    color_of: Array,
    prime: float,
    stop: Array,
    space: tuple[Array, Array, Array],
    first: int,
    last: int,
) -> None:
    table, variables, total = space
    order, size = len(color_of), len(variables) - 1
    trees, beside = table[:order], table[order:]  # P(i, u), and its sum over the neighbours of u
    for block in range(first, last):
        fill_block(block, variables)
        for vertex in range(order):
            store(trees, (vertex, 1), load(variables, color_of[vertex]))
        for level in range(2, size + 1):
            for vertex in range(order):
                if is_set(stop):
                    return
                value = constant(0.0)
                for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                    value = add(value, load(trees, (graph.heads[arc], level - 1)))
                store(beside, (vertex, level - 1), modulo(value, prime))
                value = constant(0.0)
                for own in range(1, level):
                    child = load(beside, (vertex, level - own))
                    value = add_product(value, load(trees, (vertex, own)), child)
                store(trees, (vertex, level), modulo(value, prime))
        _add_roots(trees, variables, prime, total)


@in_place_kernel
def _rooted_trees(
    groups: Graph,
    group_start: Array,
    color_of: Array,
    prime: float,
    stop: Array,
    space: tuple[Array, Array, Array],
    first: int,
    last: int,
) -> None:
    table, variables, total = space
    order, size, count = len(color_of), len(variables) - 1, group_start[-1]
    # P(i, 1, u); P(i, j + 1, u) for each group; and the sum of P(i, 1, v) over each group.
    trees, before, beside = table[:order], table[order : order + count], table[order + count :]
    for block in range(first, last):
        fill_block(block, variables)
        for vertex in range(order):
            store(trees, (vertex, 1), load(variables, color_of[vertex]))
        for level in range(2, size + 1):
            for vertex in range(order):
                if is_set(stop):
                    return
                value = constant(0.0)
                for group in range(group_start[vertex], group_start[vertex + 1]):
                    child = constant(0.0)
                    for arc in range(groups.start[group], groups.start[group + 1]):
                        child = add(child, load(trees, (groups.heads[arc], level - 1)))
                    store(beside, (group, level - 1), modulo(child, prime))
                    store(before, (group, 1), load(trees, (vertex, 1)))
                    store(before, (group, level), value)
                    for own in range(1, level):
                        child = load(beside, (group, level - own))
                        value = add_product(value, load(before, (group, own)), child)
                    value = modulo(value, prime)
                store(trees, (vertex, level), value)
        _add_roots(trees, variables, prime, total)


@helper
def _add_roots(trees: Array, variables: Array, prime: float, total: Array) -> None:
    size = len(variables) - 1
    value = constant(0.0)
    for vertex in range(len(trees)):
        value = add_product(value, load(trees, (vertex, size)), load(variables, size))
    total[0] = (total[0] + lane_sum(modulo(value, prime))) % prime

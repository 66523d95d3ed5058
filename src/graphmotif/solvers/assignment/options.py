"""The options of each position, and dropping those that no best assignment needs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.types import Array, Graph

EMPTY = -1


class Options(NamedTuple):
    """Lists of vertices with their gains. List i is entries `start[i]` to `start[i + 1]`."""

    start: Array  # int64
    vertex: Array  # int64
    gain: Array  # float64


class Local(NamedTuple):
    """One problem, on only the vertices that it lists, numbered from 0."""

    options: Options  # one list for each position
    position: Array  # of each option
    is_open: Array  # of each option: it may still be chosen
    graph: Graph  # its arcs are not sorted
    original: Array  # the number of each vertex in the whole graph
    first_use: Array  # of each vertex: an option that takes it
    next_use: Array  # of each option: another that takes the same vertex, or EMPTY
    bonus: Array  # of each vertex: the weight of its edges to the vertices chosen so far
    chosen: Array  # of each position: an option, or EMPTY


@kernel
def localize(graph: Graph, lists: Options, rows: Array, number: Array) -> Local:
    """The problem whose positions have these rows of `lists`.

    `number` is scratch space with EMPTY for each vertex of the graph, and is left that way.
    """
    start = np.zeros(len(rows) + 1, np.int64)
    for position in range(len(rows)):
        row = rows[position]
        start[position + 1] = start[position] + lists.start[row + 1] - lists.start[row]
    count = start[len(rows)]
    whole = np.empty((5, count), np.int64)
    vertex, position_of, original, first_use, next_use = (
        whole[0],
        whole[1],
        whole[2],
        whole[3],
        whole[4],
    )
    gain = np.empty(count)
    order = arcs = 0
    for position in range(len(rows)):
        for option in range(start[position], start[position + 1]):
            entry = lists.start[rows[position]] + option - start[position]
            u = lists.vertex[entry]
            if number[u] == EMPTY:
                number[u], original[order], first_use[order] = order, u, EMPTY
                order += 1
                arcs += min(count, graph.start[u + 1] - graph.start[u])
            vertex[option], position_of[option], gain[option] = (
                number[u],
                position,
                lists.gain[entry],
            )
            next_use[option], first_use[number[u]] = first_use[number[u]], option

    near = Graph(np.zeros(order + 1, np.int64), np.empty(arcs, np.int32), np.empty(arcs))
    arcs = 0
    for v in range(order):
        for arc in range(graph.start[original[v]], graph.start[original[v] + 1]):
            head = number[np.uint32(graph.heads[arc])]
            if head != EMPTY and graph.weights[arc] > 0:
                near.heads[arcs], near.weights[arcs] = head, graph.weights[arc]
                arcs += 1
        near.start[v + 1] = arcs
    for v in range(order):
        number[original[v]] = EMPTY
    chosen, is_open = np.empty(len(rows), np.int64), np.empty(count, np.bool_)
    chosen[:], is_open[:] = EMPTY, True
    options = Options(start, vertex, gain)
    return Local(
        options, position_of, is_open, near, original, first_use, next_use, np.zeros(order), chosen
    )


@helper
def worth(local: Local, option: int) -> float:
    """What an option adds to the vertices chosen so far."""
    return float(local.options.gain[option] + local.bonus[local.options.vertex[option]])


@helper
def add_bonus(local: Local, option: int, sign: float) -> None:
    vertex = local.options.vertex[option]
    for arc in range(local.graph.start[vertex], local.graph.start[vertex + 1]):
        local.bonus[local.graph.heads[arc]] += sign * local.graph.weights[arc]


@helper
def potential(local: Local, option: int, rank: Array, above: int, heaviest: Array) -> float:
    """The most that edges to other positions of a rank above `above` could add to an option.

    Each position brings one vertex at most, and each vertex comes once. `heaviest` is scratch
    space with a zero for each position, and is left that way.
    """
    graph, vertex = local.graph, local.options.vertex[option]
    by_position = by_vertex = 0.0
    for clearing in range(2):
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            use, weight, counts = local.first_use[graph.heads[arc]], graph.weights[arc], False
            while use != EMPTY:
                other = local.position[use]
                if clearing:
                    by_position += heaviest[other]
                    heaviest[other] = 0.0
                elif local.is_open[use] and other != local.position[option] and rank[other] > above:
                    heaviest[other], counts = max(heaviest[other], weight), True
                use = local.next_use[use]
            by_vertex += weight * counts
    return min(by_position, by_vertex)


@helper
def _is_uncontested(local: Local, option: int) -> bool:
    use = local.first_use[local.options.vertex[option]]
    while use != EMPTY:
        if local.is_open[use] and local.position[use] != local.position[option]:
            return False
        use = local.next_use[use]
    return True


@kernel
def reduce_options(local: Local) -> None:
    """Close each option that cannot beat a safe one, and choose those that are left alone.

    An option is safe if no other position wants its vertex; so is leaving the position empty.
    """
    start, positions = local.options.start, len(local.chosen)
    rank, heaviest = np.zeros(positions, np.int64), np.zeros(positions)
    has_changed = True
    while has_changed:
        has_changed = False
        for position in range(positions):
            safe, safe_worth, others = EMPTY, 0.0, 0
            for option in range(start[position], start[position + 1]):
                is_better = local.is_open[option] and worth(local, option) > safe_worth
                if is_better and _is_uncontested(local, option):
                    safe, safe_worth = option, worth(local, option)
            for option in range(start[position], start[position + 1]):
                if local.is_open[option] and option != safe:
                    most = worth(local, option) + potential(local, option, rank, -1, heaviest)
                    if most > safe_worth:
                        others += 1
                    else:
                        local.is_open[option], has_changed = False, True
            if safe != EMPTY and others == 0:
                local.chosen[position], local.is_open[safe], has_changed = safe, False, True
                add_bonus(local, safe, 1.0)

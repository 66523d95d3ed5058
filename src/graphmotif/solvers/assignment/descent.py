"""The search among the options of each position.

Reduction drops the options that no best assignment needs. Branch and bound then settles the
positions that are left open, one independent group at a time.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from graphmotif.solvers.kernel.arrays import empty, fill, zeros
from graphmotif.solvers.kernel.jit import allocating_helper, inline_helper, kernel
from graphmotif.solvers.kernel.types import Array, Graph

EMPTY = -1

TOLERANCE = 1e-9
UNSEEN = -1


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
def solve_each(
    graph: Graph, lists: Options, problems: Array, steps: int
) -> tuple[Array, Local, bool]:
    """Solve one problem or more. Each row of `problems` names a list for each position.

    Returns the vertex of each row and position, or EMPTY; the last problem as it was left; and
    whether its choice is proven best.
    """
    vertices = empty(problems.shape, np.int64)
    number = empty(len(graph.start) - 1, np.int32)
    fill(number, EMPTY)
    row = 0
    while True:
        local = _localize(graph, lists, problems[row], number)
        _reduce_options(local)
        is_proven = _descend(local, steps)
        for position in range(len(local.chosen)):
            option = local.chosen[position]
            is_empty = option == EMPTY
            vertices[row, position] = (
                EMPTY if is_empty else local.original[local.options.vertex[option]]
            )
        row += 1
        if row == len(problems):
            return vertices, local, is_proven


@allocating_helper
def _localize(graph: Graph, lists: Options, rows: Array, number: Array) -> Local:
    """The problem whose positions have these rows of `lists`.

    `number` is scratch space with EMPTY for each vertex of the graph, and is left that way.
    """
    start = zeros(len(rows) + 1, np.int64)
    for position in range(len(rows)):
        row = rows[position]
        start[position + 1] = start[position] + lists.start[row + 1] - lists.start[row]
    count = start[len(rows)]
    whole = empty((5, count), np.int64)
    vertex, position_of, original, first_use, next_use = (
        whole[0],
        whole[1],
        whole[2],
        whole[3],
        whole[4],
    )
    gain = empty(count, np.float64)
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

    near = Graph(zeros(order + 1, np.int64), empty(arcs, np.int32), empty(arcs, np.float64))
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
    chosen, is_open = empty(len(rows), np.int64), empty(count, np.bool_)
    fill(chosen, EMPTY)
    fill(is_open, True)
    options = Options(start, vertex, gain)
    return Local(
        options,
        position_of,
        is_open,
        near,
        original,
        first_use,
        next_use,
        zeros(order, np.float64),
        chosen,
    )


@inline_helper
def _worth(local: Local, option: int) -> float:
    """What an option adds to the vertices chosen so far."""
    return float(local.options.gain[option] + local.bonus[local.options.vertex[option]])


@inline_helper
def _add_bonus(local: Local, option: int, sign: float) -> None:
    vertex = local.options.vertex[option]
    for arc in range(local.graph.start[vertex], local.graph.start[vertex + 1]):
        local.bonus[local.graph.heads[arc]] += sign * local.graph.weights[arc]


@inline_helper
def _potential(local: Local, option: int, rank: Array, above: int, heaviest: Array) -> float:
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


@inline_helper
def _is_uncontested(local: Local, option: int) -> bool:
    use = local.first_use[local.options.vertex[option]]
    while use != EMPTY:
        if local.is_open[use] and local.position[use] != local.position[option]:
            return False
        use = local.next_use[use]
    return True


@allocating_helper
def _reduce_options(local: Local) -> None:
    """Close each option that cannot beat a safe one, and choose those that are left alone.

    An option is safe if no other position wants its vertex; so is leaving the position empty.
    """
    start, positions = local.options.start, len(local.chosen)
    rank, heaviest = zeros(positions, np.int64), zeros(positions, np.float64)
    has_changed = True
    while has_changed:
        has_changed = False
        for position in range(positions):
            safe, safe_worth, others = EMPTY, 0.0, 0
            for option in range(start[position], start[position + 1]):
                is_better = local.is_open[option] and _worth(local, option) > safe_worth
                if is_better and _is_uncontested(local, option):
                    safe, safe_worth = option, _worth(local, option)
            for option in range(start[position], start[position + 1]):
                if local.is_open[option] and option != safe:
                    most = _worth(local, option) + _potential(local, option, rank, -1, heaviest)
                    if most > safe_worth:
                        others += 1
                    else:
                        local.is_open[option], has_changed = False, True
            if safe != EMPTY and others == 0:
                local.chosen[position], local.is_open[safe], has_changed = safe, False, True
                _add_bonus(local, safe, 1.0)


@allocating_helper
def _descend(local: Local, steps: int) -> bool:
    """Fill `local.chosen`, and say whether that is proven best.

    Each group gets this many steps, and in any case enough for one greedy pass.
    """
    positions, options = len(local.chosen), len(local.position)
    rank, order = empty(positions, np.int64), empty(positions, np.int64)
    fill(rank, UNSEEN)
    ahead, heaviest = zeros(options, np.float64), zeros(positions, np.float64)
    taken = zeros(len(local.bonus), np.bool_)
    tried = zeros(options, np.bool_)
    path, values = empty(positions + 1, np.int64), empty(positions + 1, np.float64)
    is_proven, ranked = True, 0
    for seed in range(positions):
        if rank[seed] != UNSEEN or local.chosen[seed] != EMPTY:
            continue
        group = order[ranked : _rank_group(local, seed, rank, order, ranked)]
        ranked += len(group)
        # An edge is credited to the earlier of its two positions, so each counts once in a bound.
        for position in group:
            for option in range(local.options.start[position], local.options.start[position + 1]):
                if local.is_open[option]:
                    ahead[option] = _potential(local, option, rank, rank[position], heaviest)
        is_proven &= _search(local, group, ahead, (taken, tried, path, values), steps)
    return is_proven


@inline_helper
def _rank_group(local: Local, seed: int, rank: Array, order: Array, first: int) -> int:
    """Append to `order` the positions tied to `seed` by a vertex or an edge. Returns the end."""
    head, tail = first, first + 1
    rank[seed], order[first] = first, seed
    while head < tail:
        position = order[head]
        head += 1
        for option in range(local.options.start[position], local.options.start[position + 1]):
            if not local.is_open[option]:
                continue
            vertex = local.options.vertex[option]
            low = local.graph.start[vertex]
            for arc in range(low - 1, local.graph.start[vertex + 1]):  # the vertex itself first
                use = local.first_use[vertex if arc < low else local.graph.heads[arc]]
                while use != EMPTY:
                    other = local.position[use]
                    if local.is_open[use] and rank[other] == UNSEEN:
                        rank[other], order[tail] = tail, other
                        tail += 1
                    use = local.next_use[use]
    return tail


@inline_helper
def _most_promising(
    local: Local, position: int, ahead: Array, taken: Array, tried: Array
) -> tuple[int, float]:
    """The untried option that could add most, and how much; EMPTY if none could add anything."""
    best, most = EMPTY, 0.0
    for option in range(local.options.start[position], local.options.start[position + 1]):
        if local.is_open[option] and not tried[option] and not taken[local.options.vertex[option]]:
            promise = _worth(local, option) + ahead[option]
            if promise > most:
                best, most = option, promise
    return best, most


@inline_helper
def _search(
    local: Local, group: Array, ahead: Array, scratch: tuple[Array, Array, Array, Array], steps: int
) -> bool:
    """Depth first. At each depth the options go by promise, and leaving it empty comes last."""
    taken, tried, path, values = scratch
    start, vertex = local.options.start, local.options.vertex
    depth, best, is_back, is_cut = 0, -np.inf, False, False
    values[0] = 0.0
    while depth >= 0:
        if depth == len(group):
            if values[depth] > best + TOLERANCE:
                best = values[depth]
                for level in range(depth):
                    local.chosen[group[level]] = path[level]
            depth, is_back = depth - 1, True
            continue
        position, is_done = group[depth], is_back and path[depth] == EMPTY
        if is_back and not is_done:
            taken[vertex[path[depth]]] = False
            _add_bonus(local, path[depth], -1.0)
        option = EMPTY
        if not is_done:
            option, bound = _most_promising(local, position, ahead, taken, tried)
            if best > -np.inf:
                for later in group[depth + 1 :]:
                    bound += _most_promising(local, later, ahead, taken, tried)[1]
                    steps -= start[later + 1] - start[later]
                is_done = values[depth] + bound <= best + TOLERANCE
                is_cut |= steps < 0 and not is_done
        if is_done or is_cut:
            for entry in range(start[position], start[position + 1]):
                tried[entry] = False
            depth, is_back = depth - 1, True
            continue
        path[depth], values[depth + 1] = option, values[depth]
        if option != EMPTY:
            values[depth + 1] += _worth(local, option)
            taken[vertex[option]] = tried[option] = True
            _add_bonus(local, option, 1.0)
        depth, is_back = depth + 1, False
    return not is_cut

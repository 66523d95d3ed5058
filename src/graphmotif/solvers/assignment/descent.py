"""Branch and bound over the positions that reduction left open, one independent group at a time."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.assignment.options import EMPTY, Local, add_bonus, potential, worth
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.types import Array

TOLERANCE = 1e-9
UNSEEN = -1


@kernel
def descend(local: Local, steps: int) -> bool:
    """Fill `local.chosen`, and say whether that is proven best.

    Each group gets this many steps, and in any case enough for one greedy pass.
    """
    positions, options = len(local.chosen), len(local.position)
    rank, order = np.empty(positions, np.int64), np.empty(positions, np.int64)
    rank[:] = UNSEEN
    ahead, heaviest = np.zeros(options), np.zeros(positions)
    taken = np.zeros(len(local.bonus), np.bool_)
    tried = np.zeros(options, np.bool_)
    path, values = np.empty(positions + 1, np.int64), np.empty(positions + 1)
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
                    ahead[option] = potential(local, option, rank, rank[position], heaviest)
        is_proven &= _search(local, group, ahead, (taken, tried, path, values), steps)
    return is_proven


@helper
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


@helper
def _most_promising(
    local: Local, position: int, ahead: Array, taken: Array, tried: Array
) -> tuple[int, float]:
    """The untried option that could add most, and how much; EMPTY if none could add anything."""
    best, most = EMPTY, 0.0
    for option in range(local.options.start[position], local.options.start[position + 1]):
        if local.is_open[option] and not tried[option] and not taken[local.options.vertex[option]]:
            promise = worth(local, option) + ahead[option]
            if promise > most:
                best, most = option, promise
    return best, most


@helper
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
            add_bonus(local, path[depth], -1.0)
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
            values[depth + 1] += worth(local, option)
            taken[vertex[option]] = tried[option] = True
            add_bonus(local, option, 1.0)
        depth, is_back = depth + 1, False
    return not is_cut

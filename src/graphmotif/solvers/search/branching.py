"""Which vertex to branch on once the bounds are met: always where there are fewest options."""

from __future__ import annotations

import math

from graphmotif.solvers.kernel.jit import helper
from graphmotif.solvers.kernel.matching import augment, copy_into, has_any, mark_open
from graphmotif.solvers.kernel.types import Graph, Palette
from graphmotif.solvers.search.search_state import (
    CHOSEN,
    DEAD_END,
    NO_ISLAND,
    UNDECIDED,
    Scratch,
    Trail,
    degree,
    new_stamp,
)

MANY = 2**30


@helper
def _is_free(trail: Trail, scratch: Scratch, vertex: int) -> bool:
    return bool(trail.status[vertex] == UNDECIDED and scratch.island_of[vertex] != NO_ISLAND)


@helper
def tightest_piece(
    graph: Graph, trail: Trail, scratch: Scratch, chosen: int
) -> tuple[int, int, int]:
    """Count the pieces of the chosen set. Also: the fewest free neighbours of any, and whose.

    Each chosen vertex is left with the number of its piece in `scratch.share`.
    """
    visited = new_stamp(trail)
    pieces, fewest, tightest = 0, MANY, -1
    for seed in scratch.chosen[:chosen]:
        if scratch.seen[seed] == visited:
            continue
        counted = new_stamp(trail)
        scratch.seen[seed], scratch.queue[0] = visited, seed
        head, tail, options = 0, 1, 0
        while head < tail:
            vertex = scratch.queue[head]
            head += 1
            scratch.share[vertex] = pieces
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                neighbor = graph.heads[arc]
                if trail.status[neighbor] == CHOSEN and scratch.seen[neighbor] != visited:
                    scratch.seen[neighbor], scratch.queue[tail] = visited, neighbor
                    tail += 1
                elif _is_free(trail, scratch, neighbor) and scratch.seen[neighbor] != counted:
                    scratch.seen[neighbor] = counted
                    options += 1
        if 0 < options < fewest:
            fewest, tightest = options, pieces
        pieces += 1
    return pieces, fewest, tightest


@helper
def step_towards_others(
    graph: Graph, trail: Trail, scratch: Scratch, chosen: int, piece: int
) -> int:
    """A free neighbour of this piece on a shortest way to another piece; failing that, any."""
    stamp = new_stamp(trail)
    head = tail = 0
    for vertex in scratch.chosen[:chosen]:
        if scratch.share[vertex] == piece:
            scratch.seen[vertex], scratch.queue[tail] = stamp, vertex
            tail += 1
    sources = tail
    while head < tail:
        vertex = scratch.queue[head]
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbor = graph.heads[arc]
            if scratch.seen[neighbor] == stamp or scratch.island_of[neighbor] == NO_ISLAND:
                continue
            if trail.status[neighbor] == CHOSEN:
                return int(scratch.first_step[vertex])
            scratch.first_step[neighbor] = (
                neighbor if head < sources else scratch.first_step[vertex]
            )
            scratch.seen[neighbor], scratch.queue[tail] = stamp, neighbor
            tail += 1
        head += 1
    return int(scratch.queue[sources])


@helper
def attach_leaves(
    graph: Graph, palette: Palette, trail: Trail, scratch: Scratch, chosen: int
) -> int:
    """Match as many neighbours of the chosen set as fit, list them after it, and count them.

    Leaves hold nothing together, so which to take is a matching problem and needs no branching.
    """
    copy_into(scratch.trial, scratch.own)
    stamp = new_stamp(trail)
    leaves = 0
    for vertex in scratch.chosen[:chosen]:
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbor = graph.heads[arc]
            if scratch.seen[neighbor] != stamp and _is_free(trail, scratch, neighbor):
                scratch.seen[neighbor] = stamp
                if augment(palette, scratch.trial, neighbor):
                    scratch.chosen[chosen + leaves] = neighbor
                    leaves += 1
    return leaves


@helper
def scarcest_vertex(
    graph: Graph, palette: Palette, trail: Trail, scratch: Scratch, islands: int
) -> tuple[int, int]:
    """Of the colours that `scratch.trial` can make room for, find the one with fewest vertices.

    Returns how many those are, and the one with the lightest edge, then in the largest island.
    """
    wanted, supply = scratch.wanted_color, scratch.supply
    mark_open(palette, scratch.trial, wanted)
    for color in range(len(supply)):
        supply[color] = 0
    members = scratch.members[: scratch.island_start[islands]]
    for vertex in members:
        if trail.status[vertex] == UNDECIDED:
            for entry in range(palette.start[vertex], palette.start[vertex + 1]):
                supply[palette.colors[entry]] += 1
    best, best_key = DEAD_END, (MANY, 0.0, 0, 0)
    for vertex in members:
        if trail.status[vertex] != UNDECIDED or not has_any(palette, vertex, wanted):
            continue
        island = scratch.island_of[vertex]
        island_size = int(scratch.island_start[island + 1] - scratch.island_start[island])
        for entry in range(palette.start[vertex], palette.start[vertex + 1]):
            options = int(supply[palette.colors[entry]])
            key = (options, scratch.cost[vertex], -island_size, -degree(graph, vertex))
            if wanted[palette.colors[entry]] and key < best_key:
                best, best_key = vertex, key
    return best_key[0], best


@helper
def nearest_neighbor(
    graph: Graph, trail: Trail, scratch: Scratch, chosen: int, may_pay: bool
) -> int:
    """The undecided vertex at the lightest edge from the chosen set; any, without weights."""
    nearest, lightest = DEAD_END, math.inf
    for vertex in scratch.chosen[:chosen]:
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbor = graph.heads[arc]
            weight = graph.weights[arc] if len(graph.weights) else 0.0
            is_open = trail.status[neighbor] == UNDECIDED
            if weight < lightest and is_open and (may_pay or _is_free(trail, scratch, neighbor)):
                nearest, lightest = neighbor, weight
    return nearest

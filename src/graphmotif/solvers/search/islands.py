"""The first bound: the rank of everything that the chosen vertices could reach."""

from __future__ import annotations

from graphmotif.solvers.kernel.jit import helper
from graphmotif.solvers.kernel.matching import Matching, augment
from graphmotif.solvers.kernel.types import Graph, Palette
from graphmotif.solvers.search.state import (
    CHOSEN,
    IMPLIED,
    NO_ISLAND,
    UNDECIDED,
    UNLABELLED,
    WORK,
    Scratch,
    Trail,
    decide,
    degree,
    new_stamp,
)


@helper
def label_islands(
    graph: Graph, trail: Trail, scratch: Scratch, seeds: int, free: int, everywhere: bool
) -> tuple[int, int]:
    """Label the islands of the chosen vertices and, if asked, the others. Counts both and all.

    `scratch.chosen` holds `seeds` chosen vertices followed by `free` free ones, all UNLABELLED.
    """
    island_of, members = scratch.island_of, scratch.members
    islands = anchored = tail = 0
    for position in range(seeds + free):
        seed = scratch.chosen[position]
        if island_of[seed] != UNLABELLED:
            continue
        if position >= seeds and not everywhere:
            island_of[seed] = NO_ISLAND
            continue
        head = tail
        island_of[seed], members[tail] = islands, seed
        tail += 1
        while head < tail:
            vertex = members[head]
            head += 1
            trail.counters[WORK] += degree(graph, vertex)
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                neighbor = graph.heads[arc]
                if island_of[neighbor] == UNLABELLED:
                    island_of[neighbor], members[tail] = islands, neighbor
                    tail += 1
        islands += 1
        anchored += position < seeds
        scratch.island_start[islands] = tail
    return anchored, islands


@helper
def match_islands(
    palette: Palette, trail: Trail, scratch: Scratch, first: int, last: int, matching: Matching
) -> int:
    """Add the free vertices of a range of islands to a matching; return the gain in rank."""
    gain = 0
    for position in range(scratch.island_start[first], scratch.island_start[last]):
        vertex = scratch.members[position]
        if trail.status[vertex] == UNDECIDED:
            gain += augment(palette, matching, vertex)
    return gain


@helper
def mark_indispensable(palette: Palette, trail: Trail, scratch: Scratch) -> int:
    """Stamp the undecided vertices that every largest matching uses; return the stamp."""
    stamp = new_stamp(trail)
    whole = scratch.whole
    for color in range(len(whole.used)):
        if not whole.contested[color]:
            first = palette.slot_start[color]
            for slot in range(first, first + whole.used[color]):
                if trail.status[whole.holder[slot]] == UNDECIDED:
                    scratch.seen[whole.holder[slot]] = stamp
    return stamp


@helper
def choose_indispensable(
    graph: Graph, trail: Trail, scratch: Scratch, chosen: int, stamp: int, anywhere: bool
) -> bool:
    """Choose the stamped vertices: all of them, or those that hang on to the chosen ones."""
    count = chosen
    if anywhere:
        for vertex in scratch.colored:
            if scratch.seen[vertex] == stamp:
                decide(trail, vertex, CHOSEN, IMPLIED)
                count += 1
        return count > chosen
    head = 0
    while head < count:
        vertex = scratch.chosen[head]
        head += 1
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbor = graph.heads[arc]
            if scratch.seen[neighbor] == stamp and trail.status[neighbor] == UNDECIDED:
                decide(trail, neighbor, CHOSEN, IMPLIED)
                scratch.chosen[count] = neighbor
                count += 1
    return count > chosen

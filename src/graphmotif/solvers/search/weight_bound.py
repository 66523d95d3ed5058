"""The third bound: the least that any completion of the chosen set could weigh.

A forest's weight is the integral, over thresholds t, of how many more pieces it falls into when
edges heavier than t are cut. Chosen vertices that are apart in the whole usable graph at t are
apart in the match, and so is any further vertex whose lightest edge exceeds t. Prim's order shows
the first: the pieces at each threshold are runs in that order.
"""

from __future__ import annotations

import heapq

import numpy as np

from graphmotif.solvers.kernel.jit import allocating_helper, helper
from graphmotif.solvers.kernel.matching import augment, copy_into
from graphmotif.solvers.kernel.types import Graph, Palette, int64
from graphmotif.solvers.search.search_state import (
    BARRED,
    CHOSEN,
    NO_ISLAND,
    UNDECIDED,
    WORK,
    Goal,
    Scratch,
    Trail,
    degree,
    new_stamp,
)

# Which vertices a completion may use.
ONLY_CHOSEN, ISLANDS, ANY_VERTEX = 0, 1, 2


@helper
def _is_usable(trail: Trail, scratch: Scratch, vertex: int, scope: int) -> bool:
    if scope == ONLY_CHOSEN:
        return bool(trail.status[vertex] == CHOSEN)
    if scope == ISLANDS:
        return bool(scratch.island_of[vertex] != NO_ISLAND)
    return bool(trail.status[vertex] != BARRED)


@allocating_helper
def _gaps_between_chosen(
    graph: Graph, trail: Trail, scratch: Scratch, chosen: int, scope: int
) -> list[float]:
    """For each chosen vertex, the threshold below which it is apart from all earlier ones."""
    offered, done = new_stamp(trail), new_stamp(trail)
    heap = [(np.inf, int64(vertex)) for vertex in scratch.chosen[:chosen]]
    heapq.heapify(heap)
    gaps = [np.inf for _ in range(0)]
    heaviest = 0.0
    while len(gaps) < chosen:
        weight, vertex = heapq.heappop(heap)
        if scratch.seen[vertex] == done:
            continue
        scratch.seen[vertex] = done
        heaviest = max(heaviest, weight)
        if trail.status[vertex] == CHOSEN:
            gaps.append(heaviest)
            heaviest = 0.0
        trail.counters[WORK] += 4 * degree(graph, vertex)
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbor, stamp = graph.heads[arc], scratch.seen[graph.heads[arc]]
            if stamp == done or (stamp == offered and scratch.cost[neighbor] <= graph.weights[arc]):
                continue
            if _is_usable(trail, scratch, neighbor, scope):
                scratch.seen[neighbor], scratch.cost[neighbor] = offered, graph.weights[arc]
                heapq.heappush(heap, (graph.weights[arc], int64(neighbor)))
    return gaps


@allocating_helper
def weight_bound(
    graph: Graph,
    palette: Palette,
    goal: Goal,
    trail: Trail,
    scratch: Scratch,
    counts: tuple[int, int, int],
    scope: int,
) -> float:
    """The bound. Leaves the lightest edge of each free vertex in `scratch.cost`.

    With nothing missing and scope ONLY_CHOSEN, the bound is the weight of the chosen set.
    """
    chosen, missing, islands = counts
    terms = _gaps_between_chosen(graph, trail, scratch, chosen, scope)
    offers = [(np.inf, int64(0)) for _ in range(0)]
    for vertex in scratch.members[: scratch.island_start[islands] if missing > 0 else 0]:
        if trail.status[vertex] != UNDECIDED:
            continue
        lightest = np.inf
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            if _is_usable(trail, scratch, graph.heads[arc], scope):
                lightest = min(lightest, graph.weights[arc])
        scratch.cost[vertex] = lightest
        offers.append((lightest, int64(vertex)))

    # Greedy is exact on a matroid: these are the cheapest vertices that supply the missing rank.
    heapq.heapify(offers)
    copy_into(scratch.trial, scratch.own)
    while len(terms) < chosen + missing:
        lightest, offer = heapq.heappop(offers)
        if augment(palette, scratch.trial, offer):
            terms.append(lightest)

    # Each tree has a root, which hangs on no edge.
    heapq.heapify(terms)
    total = 0.0
    while len(terms) > goal.components:
        total += heapq.heappop(terms)
    return total

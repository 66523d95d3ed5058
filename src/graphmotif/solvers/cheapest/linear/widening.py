"""Widening cuts over the unused vertices around them, as dual ascent would.

A cut on the programme's vertices alone is soon got round by one of the many vertices next to it.
So each cut becomes a nest of balls, which reach as far as the nearest used vertex outside it.
Distances are by what the dual values leave of each arc's cost.
"""

from __future__ import annotations

import heapq
from itertools import pairwise

import numpy as np

from graphmotif.solvers.cheapest.linear.cuts import NOTHING
from graphmotif.solvers.cheapest.linear.duals import Dual
from graphmotif.solvers.cheapest.linear.programme import ABSENT, Cut, Programme
from graphmotif.solvers.cheapest.linear.simplex import ACTIVITY
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.types import Array, Graph, int64

NO_DISTANCE = 1e-6  # in the programme's units
LEAST_DEPTH = 1e-3  # smaller coefficients would trouble the simplex method


def widen(
    programme: Programme, cuts: list[Cut], values: Array, dual: Dual
) -> tuple[list[Cut], list[tuple[int, int]]]:
    """The wider cuts, which `values` break as much as before, and the edges of a path into each."""
    graph = programme.question.instance.graph
    earned_back = np.repeat(np.minimum(dual.income, dual.upkeep), np.diff(graph.start))
    inward = graph._replace(weights=np.maximum(-dual.gains - earned_back, 0) * programme.scale)
    is_used = (programme.used != ABSENT) & (values[programme.used] > NOTHING)
    tails, _, columns = programme.arc_table()
    is_used[tails[values[columns] > NOTHING]] = True

    wider, edges, balls = {}, [], {}
    for cut in cuts:
        programme.control.check(ACTIVITY)
        core = cut.members[is_used[cut.members]]
        if (key := core.tobytes()) not in balls:
            members, depths, path = _balls_around(inward, is_used, core)
            balls[key] = members, depths
            edges += pairwise(path)
        wider[key, cut.target] = Cut(*balls[key], cut.target)
    return list(wider.values()), edges


def _balls_around(inward: Graph, is_used: Array, core: Array) -> tuple[Array, Array, list[int]]:
    """Their members and depths, and a shortest path into the core from a used vertex."""
    distance, onward = np.full(len(is_used), np.inf), np.full(len(is_used), ABSENT)
    path = [_nearest_used(inward, is_used, core, distance, onward)]
    radius = np.inf if path == [ABSENT] else distance[path[0]]
    while path[-1] != ABSENT:
        path.append(int(onward[path[-1]]))
    if radius > NO_DISTANCE:
        members = np.flatnonzero(distance < radius * (1 - LEAST_DEPTH))
        # Rounded, so that equal distances give equal depths and no tiny coefficient.
        return members, np.round(1 - distance[members] / radius, 6), path[:-1]
    members = np.union1d(np.flatnonzero((distance <= NO_DISTANCE) & ~is_used), core)
    return members, np.ones(len(members)), path[:-1]


@kernel
def _nearest_used(
    inward: Graph, is_used: Array, core: Array, distance: Array, onward: Array
) -> int:
    """Dijkstra's algorithm towards the core, up to the first other used vertex, if any."""
    heap = [(0.0, int64(vertex)) for vertex in core]
    for vertex in core:
        distance[vertex] = 0.0
    nearest, radius = ABSENT, np.inf
    while len(heap) > 0:
        reached, vertex = heapq.heappop(heap)
        if reached > radius + NO_DISTANCE:
            break
        if reached > distance[vertex]:
            continue
        for arc in range(inward.start[vertex], inward.start[vertex + 1]):
            tail, total = inward.heads[arc], reached + inward.weights[arc]
            if total < distance[tail] and total <= radius + NO_DISTANCE:
                distance[tail], onward[tail] = total, vertex
                if not is_used[tail]:
                    heapq.heappush(heap, (total, int64(tail)))
                elif total < radius:
                    nearest, radius = tail, total
    return nearest

"""Shortest paths from a set of vertices that may grow."""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.types import Array, Graph, int64

NO_PARENT = -1


class Paths(NamedTuple):
    """For each vertex, the cheapest known path to it from a source."""

    cost: Array  # of its arcs and inner vertices
    length: Array  # in arcs; 0 for a source
    parent: Array


def new_paths(order: int) -> Paths:
    return Paths(np.full(order, np.inf), np.full(order, order), np.full(order, NO_PARENT))


def distances(graph: Graph, sources: Array, stop: Array) -> Array:
    """By the arcs' weights alone, which may differ between an edge's two directions."""
    order = len(graph.start) - 1
    paths = new_paths(order)
    add_sources(graph, np.zeros(order), paths, sources, order, stop)
    return paths.cost


@kernel
def add_sources(
    graph: Graph, tolls: Array, paths: Paths, sources: Array, longest: int, stop: Array
) -> None:
    """Dijkstra's algorithm on paths of at most `longest` arcs. Inner vertices pay their toll."""
    heap = [(0.0, int64(0), int64(vertex)) for vertex in sources]
    for vertex in sources:
        paths.cost[vertex], paths.length[vertex], paths.parent[vertex] = 0.0, 0, NO_PARENT
    while len(heap) > 0 and not is_set(stop):
        cost, length, vertex = heapq.heappop(heap)
        if cost > paths.cost[vertex] or length > paths.length[vertex] or length >= longest:
            continue
        cost += tolls[vertex] if length > 0 else 0.0
        for arc in range(graph.start[vertex], graph.start[vertex + 1] if cost < np.inf else 0):
            head, total = graph.heads[arc], cost + graph.weights[arc]
            is_shorter_tie = total == paths.cost[head] < np.inf and length + 1 < paths.length[head]
            if total < paths.cost[head] or is_shorter_tie:
                paths.cost[head], paths.length[head], paths.parent[head] = total, length + 1, vertex
                heapq.heappush(heap, (total, length + 1, int64(head)))

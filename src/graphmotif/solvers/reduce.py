"""Dropping the vertices that no best match can use."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.arrays import empty, zeros
from graphmotif.solvers.kernel.jit import allocating_helper, kernel
from graphmotif.solvers.kernel.matching import augment, clear, new_matching
from graphmotif.solvers.kernel.types import Array, Graph, Palette


def useful_vertices(instance: Instance) -> Array:
    """The coloured vertices and possible insertions, in components with enough colours."""
    least = instance.least_matched if instance.components == 1 else 1
    insertions = min(instance.insertions, instance.order)
    # Inside the kernel, flatnonzero would make every start-up import SciPy.
    return np.flatnonzero(_mark_useful(instance.graph, instance.palette, insertions, least))


def colored_part(instance: Instance) -> Instance:
    return instance.restrict(np.flatnonzero(instance.list_lengths))


@allocating_helper
def _possible_links(graph: Graph, palette: Palette, insertions: int) -> Array:
    """Mark the coloured vertices, and those on a path of few enough others between two of them.

    Breadth first from all coloured vertices, keeping the nearest two for each uncoloured one.
    """
    order = len(graph.start) - 1
    keep = zeros(order, np.bool_)
    sources = zeros(order, np.int8)
    nearest, nearest_distance = zeros(order, np.int32), zeros(order, np.int32)
    queue = empty((2 * order, 3), np.int32)  # vertex, coloured source, distance
    head = tail = 0
    for vertex in range(order):
        if palette.start[vertex] < palette.start[vertex + 1]:
            keep[vertex], sources[vertex] = True, 2
            queue[tail, 0], queue[tail, 1], queue[tail, 2] = vertex, vertex, 0
            tail += 1
    while head < tail and queue[head, 2] < insertions:
        vertex, source, distance = queue[head, 0], queue[head, 1], queue[head, 2] + 1
        head += 1
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbor = graph.heads[arc]
            if sources[neighbor] == 0:
                nearest[neighbor], nearest_distance[neighbor] = source, distance
            elif sources[neighbor] == 1 and nearest[neighbor] != source:
                keep[neighbor] = nearest_distance[neighbor] + distance - 1 <= insertions
            else:
                continue
            sources[neighbor] += 1
            queue[tail, 0], queue[tail, 1], queue[tail, 2] = neighbor, source, distance
            tail += 1
    return keep


@kernel
def _mark_useful(graph: Graph, palette: Palette, insertions: int, least: int) -> Array:
    waiting = _possible_links(graph, palette, insertions)
    keep = zeros(len(waiting), np.bool_)
    matching = new_matching(palette)
    queue = empty(len(waiting), np.int64)
    for root in range(len(waiting)):
        if not waiting[root]:
            continue
        clear(matching)
        waiting[root], queue[0] = False, root
        head, tail, rank = 0, 1, 0
        while head < tail:
            vertex = queue[head]
            head += 1
            rank += augment(palette, matching, vertex)
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                if waiting[graph.heads[arc]]:
                    waiting[graph.heads[arc]], queue[tail] = False, graph.heads[arc]
                    tail += 1
        for vertex in queue[:tail]:
            keep[vertex] = rank >= least
    return keep

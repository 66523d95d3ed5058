"""Building, cutting down and walking array-backed graphs."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.types import Array, Graph, Palette


@kernel
def build_graph(order: int, edges: Array, weights: Array, stop: Array) -> Graph:
    """The simple graph of an edge list: loops go, and a repeated edge keeps its least weight.

    If `stop` is set meanwhile, the result is useless.
    """
    weighted = len(weights) > 0
    start = np.zeros(order + 1, np.int64)
    for edge in range(len(edges)):
        start[edges[edge, 0] + 1] += 1
        start[edges[edge, 1] + 1] += 1
    for vertex in range(order):
        start[vertex + 1] += start[vertex]
    unsorted = np.empty(start[order], np.int32)
    unsorted_weights = np.empty(start[order] if weighted else 0)
    end = start.copy()
    for edge in range(len(edges)):
        if is_set(stop):
            break
        for side in range(2):
            tail = edges[edge, side]
            unsorted[end[tail]] = edges[edge, 1 - side]
            if weighted:
                unsorted_weights[end[tail]] = weights[edge]
            end[tail] += 1

    # Reversing every arc in order of its tail sorts all lists at once, and puts repeats together.
    heads, arc_weights = np.empty_like(unsorted), np.empty_like(unsorted_weights)
    end = start.copy()
    for head in range(order):
        if is_set(stop):
            break
        for arc in range(start[head], start[head + 1]):
            tail = unsorted[arc]
            if tail == head:
                continue
            if end[tail] == start[tail] or heads[end[tail] - 1] != head:
                heads[end[tail]] = head
                if weighted:
                    arc_weights[end[tail]] = np.inf
                end[tail] += 1
            if weighted:
                arc_weights[end[tail] - 1] = min(arc_weights[end[tail] - 1], unsorted_weights[arc])

    kept = 0
    for vertex in range(order):
        first, start[vertex] = start[vertex], kept
        for arc in range(first, end[vertex]):
            heads[kept] = heads[arc]
            if weighted:
                arc_weights[kept] = arc_weights[arc]
            kept += 1
    start[order] = kept
    return Graph(start, heads[:kept], arc_weights[: kept if weighted else 0])


@kernel
def induce(graph: Graph, palette: Palette, vertices: Array) -> tuple[Graph, Palette]:
    """The subgraph on a rising list of vertices, which are renumbered by their position."""
    weighted = len(graph.weights) > 0
    position = np.zeros(len(graph.start), np.int32)  # one higher, so that zero means absent
    arcs = entries = 0
    for index, vertex in enumerate(vertices):
        position[vertex] = index + 1
        arcs += graph.start[vertex + 1] - graph.start[vertex]
        entries += palette.start[vertex + 1] - palette.start[vertex]
    start, heads = np.zeros(len(vertices) + 1, np.int64), np.empty(arcs, np.int32)
    weights = np.empty(arcs if weighted else 0)
    color_start, colors = np.zeros(len(vertices) + 1, np.int64), np.empty(entries, np.int32)
    arcs = entries = 0
    for index, vertex in enumerate(vertices):
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            if position[graph.heads[arc]]:
                heads[arcs] = position[graph.heads[arc]] - 1
                if weighted:
                    weights[arcs] = graph.weights[arc]
                arcs += 1
        for entry in range(palette.start[vertex], palette.start[vertex + 1]):
            colors[entries] = palette.colors[entry]
            entries += 1
        start[index + 1], color_start[index + 1] = arcs, entries
    return (
        Graph(start, heads[:arcs], weights[: arcs if weighted else 0]),
        Palette(color_start, colors, palette.slot_start),
    )


@kernel
def breadth_first(graph: Graph, count: int) -> tuple[Array, Array]:
    """The first `count` vertices, a component at a time, and where each component starts."""
    order = len(graph.start) - 1
    queue, bounds = np.empty(order, np.int64), np.zeros(order + 1, np.int64)
    seen = np.zeros(order, np.bool_)
    head = tail = components = 0
    for root in range(order):
        if tail >= count:
            break
        if seen[root]:
            continue
        seen[root] = True
        queue[tail] = root
        tail += 1
        while head < tail < count:
            vertex = queue[head]
            head += 1
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                if not seen[graph.heads[arc]]:
                    seen[graph.heads[arc]] = True
                    queue[tail] = graph.heads[arc]
                    tail += 1
        components += 1
        bounds[components] = min(tail, count)
    return queue[:count], bounds[: components + 1]

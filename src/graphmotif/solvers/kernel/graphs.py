"""Building, cutting down and walking array-backed graphs."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.kernel.arrays import empty, zeros
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.types import Array, Graph, Palette, uint64

BLOCK = 1024


@kernel
def build_graph(order: int, edges: Array, weights: Array, stop: Array) -> Graph:
    """The simple graph of an edge list: loops go, and a repeated edge keeps its least weight.

    If `stop` is set meanwhile, the result is useless.
    """
    weighted = len(weights) > 0
    start = zeros(order + 1, np.int64)
    for edge in range(len(edges)):
        start[edges[edge, 0] + 1] += 1
        start[edges[edge, 1] + 1] += 1
    for vertex in range(order):
        start[vertex + 1] += start[vertex]
    arcs, weighted_arcs = start[order], start[order] if weighted else 0
    unsorted = Graph(start, empty(arcs, np.int32), empty(weighted_arcs, np.float64))
    heads, arc_weights = empty(arcs, np.int32), empty(weighted_arcs, np.float64)
    places = empty(BLOCK, np.int64)
    _file_edges(edges, weights, unsorted, start.copy(), places, stop)
    _reverse_arcs(unsorted, Graph(start, heads, arc_weights), start.copy(), places, stop)

    kept = 0
    for vertex in range(order):
        if is_set(stop):
            break
        first, start[vertex], previous = start[vertex], kept, -1
        for arc in range(first, start[vertex + 1]):
            head = heads[uint64(arc)]
            if head == previous:
                if weighted:
                    arc_weights[kept - 1] = min(arc_weights[kept - 1], arc_weights[arc])
            elif head != vertex:
                heads[uint64(kept)] = previous = head
                if weighted:
                    arc_weights[kept] = arc_weights[arc]
                kept += 1
    start[order] = kept
    return Graph(start, heads[:kept], arc_weights[: kept if weighted else 0])


@helper
def _file_edges(
    edges: Array, weights: Array, out: Graph, free: Array, places: Array, stop: Array
) -> None:
    """Write each edge as two arcs. `free` is the next empty place among each vertex's arcs.

    Finding a block's places before writing to them lets the cache misses of each step overlap.
    """
    for low in range(0, len(out.heads), BLOCK):
        if is_set(stop):
            return
        block = range(low, min(low + BLOCK, len(out.heads)))
        for arc in block:
            tail = uint64(edges[arc >> 1, arc & 1])
            places[arc - low] = free[tail]
            free[tail] += 1
        for arc in block:
            place = uint64(places[arc - low])
            out.heads[place] = edges[arc >> 1, ~arc & 1]
            if len(weights):
                out.weights[place] = weights[arc >> 1]


@helper
def _reverse_arcs(graph: Graph, out: Graph, free: Array, places: Array, stop: Array) -> None:
    """Turn each arc round, by rising tail. That gives the same graph with its arcs sorted."""
    tail = 0
    for low in range(0, len(out.heads), BLOCK):
        if is_set(stop):
            return
        block = range(low, min(low + BLOCK, len(out.heads)))
        for arc in block:
            head = uint64(graph.heads[arc])
            places[arc - low] = free[head]
            free[head] += 1
        for arc in block:
            while arc >= graph.start[uint64(tail + 1)]:
                tail += 1
            place = uint64(places[arc - low])
            out.heads[place] = tail
            if len(graph.weights):
                out.weights[place] = graph.weights[arc]


@kernel
def induce(graph: Graph, palette: Palette, vertices: Array) -> tuple[Graph, Palette]:
    """The subgraph on a rising list of vertices, which are renumbered by their position."""
    weighted = len(graph.weights) > 0
    position = zeros(len(graph.start), np.int32)  # one higher, so that zero means absent
    arcs = entries = 0
    for index, vertex in enumerate(vertices):
        position[vertex] = index + 1
        arcs += graph.start[vertex + 1] - graph.start[vertex]
        entries += palette.start[vertex + 1] - palette.start[vertex]
    start, heads = zeros(len(vertices) + 1, np.int64), empty(arcs, np.int32)
    weights = empty(arcs if weighted else 0, np.float64)
    color_start, colors = zeros(len(vertices) + 1, np.int64), empty(entries, np.int32)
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
    queue, bounds = empty(order, np.int64), zeros(order + 1, np.int64)
    seen = zeros(order, np.bool_)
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

"""Growing a match without looking back. A match is its own certificate, and this often finds it."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.matching import augment, clear, new_matching
from graphmotif.solvers.kernel.types import Array, Graph, Palette

ROOTS = 16


@kernel
def grow(graph: Graph, palette: Palette, size: int) -> Array:
    """The largest tree, up to `size` vertices and all of them matched, from a few rare roots."""
    order = len(graph.start) - 1
    supply = np.zeros(len(palette.slot_start) - 1, np.int64)
    for color in palette.colors:
        supply[color] += 1
    rarest = -1
    for color in range(len(supply)):
        if supply[color] > 0 and (rarest < 0 or supply[color] < supply[rarest]):
            rarest = color

    matching = new_matching(palette)
    seen_from = np.zeros(order, np.int32)
    tree, best = np.empty(min(size, order), np.int64), np.empty(min(size, order), np.int64)
    best_size = attempt = 0
    for root in range(order):
        for entry in range(palette.start[root], palette.start[root + 1]):
            if palette.colors[entry] != rarest or attempt == ROOTS or best_size == size:
                continue
            attempt += 1
            clear(matching)
            augment(palette, matching, root)
            seen_from[root], tree[0] = attempt, root
            head, tail = 0, 1
            while head < tail < size:
                for arc in range(graph.start[tree[head]], graph.start[tree[head] + 1]):
                    neighbor = graph.heads[arc]
                    if tail < size and seen_from[neighbor] != attempt:
                        seen_from[neighbor] = attempt
                        if augment(palette, matching, neighbor):
                            tree[tail] = neighbor
                            tail += 1
                head += 1
            if tail > best_size:
                tree, best, best_size = best, tree, tail
    return best[:best_size]


@kernel
def trim(graph: Graph, palette: Palette, vertices: Array, size: int) -> tuple[Array, int]:
    """Cut a match down to at most `size` matched vertices without splitting any of its trees.

    Also counts the matched vertices that are left.
    """
    waiting = np.zeros(len(graph.start), np.bool_)
    for vertex in vertices:
        waiting[vertex] = True
    matching = new_matching(palette)
    kept = np.empty(len(vertices), np.int64)
    head = tail = matched = 0
    for root in vertices:
        if waiting[root]:
            waiting[root], kept[tail] = False, root
            tail += 1
        while head < tail and matched < size:
            vertex = kept[head]
            head += 1
            matched += augment(palette, matching, vertex)
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                if waiting[graph.heads[arc]]:
                    waiting[graph.heads[arc]], kept[tail] = False, graph.heads[arc]
                    tail += 1
    return kept[:head], matched

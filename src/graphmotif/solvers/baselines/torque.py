"""A reimplementation of Torque's dynamic programme (Bruckner et al. 2009), not the original.

B(v, S, j) holds if a tree at v has exactly the colours S and at most j insertions: if some
neighbour u and splits of S and j have B(v, S1, j1) and B(u, S2, j2). Each B(., S, j) is a bit set
over the vertices of one component, and colour sets that no tree has are passed over.
"""

from __future__ import annotations

from functools import partial
from itertools import pairwise

import numpy as np

from graphmotif.errors import InputError, LimitError
from graphmotif.solvers.control import Control, require_memory
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.arrays import empty, zeros
from graphmotif.solvers.kernel.graphs import breadth_first
from graphmotif.solvers.kernel.jit import helper, in_place_kernel, kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.types import Array, Graph
from graphmotif.solvers.reduce import useful_vertices

MAX_COLORS = 25  # as in Torque


def best_match(instance: Instance, control: Control) -> Array | None:
    if not instance.is_colorful or instance.weighted or instance.components > 1:
        raise InputError("torque-dp takes distinct colours, one colour a vertex, and no weights")
    if instance.motif_size > MAX_COLORS:
        raise LimitError(f"torque-dp takes at most {MAX_COLORS} colours; use auto")
    kept = useful_vertices(instance)
    core = instance.restrict(kept)
    queue, bounds = breadth_first(core.graph, core.order)
    best, best_score = None, (0, 0)
    for first, last in pairwise(bounds):
        component = np.sort(queue[first:last])
        found = _solve_component(core.restrict(component), control)
        if found is not None and found[0] > best_score:
            best_score, best = found[0], kept[component[found[1]]]
        if best_score == (instance.size, 0):
            break
    return best


def _solve_component(
    instance: Instance, control: Control
) -> tuple[tuple[int, int], list[int]] | None:
    """The best (matched, -insertions) and its vertices."""
    colors, layers = instance.motif_size, instance.insertions + 1
    shape = (1 << colors, layers, (instance.order + 63) // 64)
    require_memory(16 * np.prod(shape, dtype=float), "torque-dp", "auto")
    roots, beside = np.zeros(shape, np.uint64), np.zeros(shape, np.uint64)
    color_of = np.full(instance.order, -1)
    color_of[instance.list_lengths > 0] = instance.palette.colors
    best = np.zeros(3, np.int64)  # matched, insertions, colour set
    fill = partial(
        _fill, instance.graph, color_of, instance.size, roots, beside, best, control.stop
    )
    work = 3**colors * layers**2 * shape[2] + (layers << colors) * len(instance.graph.heads) // 8
    control.call("filling the table", work, fill)
    matched, insertions, colorset = best.tolist()
    if matched < instance.least_matched:
        return None
    root = next(v for v in range(instance.order) if _holds(roots[colorset, insertions], v))
    return (matched, -insertions), sorted(set(_trace(instance, roots, root, colorset, insertions)))


def _holds(bits: Array, vertex: int) -> bool:
    return bool(int(bits[vertex >> 6]) >> (vertex & 63) & 1)


def _trace(instance: Instance, roots: Array, vertex: int, colorset: int, layer: int) -> list[int]:
    if colorset == 0 or [1 << color for color in instance.colors_of(vertex)] == [colorset]:
        return [vertex]
    own, own_layer, neighbor = _find_split(instance.graph, roots, vertex, colorset, layer)
    return _trace(instance, roots, vertex, own, own_layer) + _trace(
        instance, roots, neighbor, colorset ^ own, layer - own_layer
    )


@helper
def _has(bits: Array, vertex: int) -> bool:
    return bool(bits[vertex >> 6] >> np.uint64(vertex & 63) & np.uint64(1))


@helper
def _put(bits: Array, vertex: int) -> None:
    bits[vertex >> 6] |= np.uint64(1) << np.uint64(vertex & 63)


@kernel
def _fill(
    graph: Graph,
    color_of: Array,
    size: int,
    roots: Array,
    beside: Array,
    best: Array,
    stop: Array,
) -> None:
    sets, layers, words = roots.shape
    for vertex, color in enumerate(color_of):
        for layer in range(layers):
            if layer > 0:
                _put(roots[0, layer], vertex)
            if color >= 0:
                _put(roots[1 << color, layer], vertex)
    occurs = zeros(sets, np.bool_)
    known, count = empty(sets, np.int32), 0
    for colorset in range(1, sets):
        matched, rest = 0, colorset
        while rest:
            matched, rest = matched + 1, rest & (rest - 1)
        if is_set(stop):
            return
        if matched > size:
            continue
        # Try the subsets, or the sets known to occur, whichever are fewer.
        by_subsets, own = 1 << matched < count, colorset
        for step in range((1 << matched) - 2 if by_subsets else count):
            own = (own - 1) & colorset if by_subsets else known[step]
            if own & ~colorset or not occurs[own] or not occurs[colorset ^ own]:
                continue
            for layer in range(layers):
                for part in range(layer + 1):
                    for word in range(words):
                        child = beside[colorset ^ own, layer - part, word]
                        roots[colorset, layer, word] |= roots[own, part, word] & child
        for layer in range(layers):
            for word in range(words):
                if layer > 0:  # an inserted root above a single child
                    roots[colorset, layer, word] |= beside[colorset, layer - 1, word]
                if roots[colorset, layer, word] == 0:
                    continue
                occurs[colorset] = True
                if matched > best[0] or (matched == best[0] and layer < best[1]):
                    best[0], best[1], best[2] = matched, layer, colorset
                for vertex in range(64 * word, min(64 * word + 64, len(color_of))):
                    if _has(roots[colorset, layer], vertex):
                        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                            _put(beside[colorset, layer], graph.heads[arc])
        if occurs[colorset]:
            known[count] = colorset
            count += 1


@in_place_kernel
def _find_split(
    graph: Graph, roots: Array, vertex: int, colorset: int, layer: int
) -> tuple[int, int, int]:
    own = colorset
    while own:
        own = (own - 1) & colorset
        for part in range(layer + 1):
            if _has(roots[own, part], vertex):
                for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                    neighbor = graph.heads[arc]
                    if _has(roots[colorset ^ own, layer - part], neighbor):
                        return own, part, int(neighbor)
    raise AssertionError("a table entry has no derivation")

"""A good match, quickly: keep adding the shortest path to the vertex that saves most."""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.cheapest.priced_question import Prices, Question
from graphmotif.solvers.control import Control
from graphmotif.solvers.kernel.arrays import empty, zeros
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.matching import augment, mark_open, new_matching
from graphmotif.solvers.kernel.types import Array, Graph, Palette, int64

NO_PARENT = -1


class Paths(NamedTuple):
    """For each vertex, the cheapest known path to it from a source."""

    cost: Array  # of its arcs and inner vertices
    length: Array  # in arcs; 0 for a source
    parent: Array


def _new_paths(order: int) -> Paths:
    return Paths(np.full(order, np.inf), np.full(order, order), np.full(order, NO_PARENT))


def distances(graph: Graph, sources: Array, stop: Array) -> Array:
    """By the arcs' weights alone, which may differ between an edge's two directions."""
    order = len(graph.start) - 1
    paths = _new_paths(order)
    _add_sources(graph, np.zeros(order), paths, sources, order, stop)
    return paths.cost


@kernel
def _add_sources(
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


def grow_match(question: Question, first: int, control: Control) -> Array:
    """The vertices of a match grown from a coloured vertex. They may break the budgets."""
    instance = question.instance
    prices = question.prices._replace(
        deletion=np.minimum(question.prices.deletion, question.ceiling)
    )
    budgets = (instance.insertions, instance.components, instance.least_matched)
    arguments = (instance.graph, instance.palette, prices, budgets, question.option_vertices)
    return control.call(
        "growing a match",
        5 * len(instance.graph.heads) + instance.size * len(prices.match),
        lambda: _grow(*arguments, _new_paths(instance.order), first, control.stop),
    )


def promising_seeds(question: Question, count: int) -> list[int]:
    """The cheapest vertex of each of the scarcest colours."""
    colors, holders = question.instance.palette.colors, question.option_vertices
    by_cost = np.lexsort((question.lightest_edges[holders], question.prices.match))
    cheapest = by_cost[np.unique(colors[by_cost], return_index=True)[1]]
    by_scarcity = cheapest[np.argsort(question.supply[colors[cheapest]], kind="stable")]
    return list(dict.fromkeys(holders[by_scarcity[:count]].tolist()))


@kernel
def _grow(
    graph: Graph,
    palette: Palette,
    prices: Prices,
    budgets: tuple[int, int, int],
    option_vertices: Array,
    paths: Paths,
    first: int,
    stop: Array,
) -> Array:
    """Grows on at a loss, since a dear path may lead to many savings, and keeps the best stage."""
    insertions_left, trees_left, least_matched = budgets
    matching, is_open = new_matching(palette), zeros(len(prices.deletion), np.bool_)
    members = empty(len(paths.cost), np.int64)
    count = matched = best_count = 0
    saved, most_saved = 0.0, -np.inf
    vertex, starts_tree = first, True
    while vertex != NO_PARENT and not is_set(stop):
        before = count
        trees_left -= starts_tree
        while paths.length[vertex] > 0 and (count == before or not starts_tree):
            members[count] = vertex
            count += 1
            if augment(palette, matching, vertex):
                matched += 1
            else:
                insertions_left -= 1
            vertex = vertex if starts_tree else paths.parent[vertex]
        if matched >= least_matched and saved > most_saved:
            best_count, most_saved = count, saved
        longest = insertions_left + 1
        _add_sources(graph, prices.insertion, paths, members[before:count], longest, stop)
        mark_open(palette, matching, is_open)
        new_tree = prices.component if trees_left > 0 else np.inf
        vertex, starts_tree, saving = _best_step(
            palette, prices, option_vertices, paths, is_open, longest, new_tree
        )
        saved += saving
    return members[:best_count]


@helper
def _best_step(
    palette: Palette,
    prices: Prices,
    option_vertices: Array,
    paths: Paths,
    is_open: Array,
    longest: int,
    new_tree: float,
) -> tuple[int, bool, float]:
    """The vertex to match next, whether it starts a tree of its own, and what that saves."""
    best, starts_tree, most, shortest = NO_PARENT, False, -np.inf, 0
    for option in range(len(option_vertices)):
        vertex, color = option_vertices[option], palette.colors[option]
        length = paths.length[vertex]
        if is_open[color] and length > 0:
            path = paths.cost[vertex] if length <= longest else np.inf
            saving = prices.deletion[color] - prices.match[option] - min(path, new_tree)
            if saving > most or (saving == most and length < shortest):
                best, starts_tree, most, shortest = vertex, new_tree < path, saving, length
    return best, starts_tree, most

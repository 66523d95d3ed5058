"""Choosing the edges that the programme should get next."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.cheapest.linear.duals import Gains, Spread
from graphmotif.solvers.cheapest.linear.programme import ABSENT, Programme
from graphmotif.solvers.kernel.types import Array

LEAST_GAIN = 1e-8  # in the programme's units
NEW_VERTICES = 30  # arcs to missing vertices in one round
NEW_ARCS = 2  # into each vertex in one round


def first_edges(programme: Programme) -> list[tuple[int, int]]:
    """The lightest few from each vertex of the programme to the others."""
    graph, edges = programme.question.instance.graph, []
    for vertex in programme.vertices:
        arcs = np.arange(graph.start[vertex], graph.start[vertex + 1])
        arcs = arcs[programme.used[graph.heads[arcs]] != ABSENT]
        arcs = arcs[np.argsort(graph.weights[arcs], kind="stable")[:NEW_ARCS]]
        edges += [(vertex, head) for head in graph.heads[arcs].tolist()]
    return edges


def gainful_edges(programme: Programme, gains: Gains) -> list[tuple[int, int]]:
    """The arcs of greatest gain, and the paths by which they lead back into the programme."""
    tails, heads, amounts, spreads = gains
    best = np.lexsort((-amounts, heads))
    place_at_head = np.arange(len(best)) - heads[best].searchsorted(heads[best])
    best = best[(place_at_head < NEW_ARCS) & (amounts[best] > LEAST_GAIN)]
    leaves_programme = programme.used[heads[best]] == ABSENT
    leaving = best[leaves_programme]
    # Of equals, hubs come first: they are likelier to serve again.
    degrees = np.diff(programme.question.instance.graph.start)[heads[leaving]]
    leaving = leaving[np.lexsort((-degrees, -amounts[leaving]))[:NEW_VERTICES]]
    chosen = np.append(best[~leaves_programme], leaving)
    edges = list(zip(tails[chosen].tolist(), heads[chosen].tolist(), strict=True))
    return edges + _paths_back(heads[leaving], spreads, len(programme.used))


def _paths_back(starts: Array, spreads: list[Spread], order: int) -> list[tuple[int, int]]:
    """The edges along which any worth was spread to these vertices."""
    is_start, onward = np.zeros(order, np.bool_), np.full(order, ABSENT)
    is_start[starts] = True
    edges = []
    for spread in spreads:
        onward[spread.reached] = spread.onward
        for vertex in spread.reached[is_start[spread.reached]].tolist():
            while (following := int(onward[vertex])) != ABSENT:
                edges.append((vertex, following))
                vertex = following
    return edges

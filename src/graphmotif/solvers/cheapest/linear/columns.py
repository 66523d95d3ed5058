"""Choosing the edges that the programme should get next."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.cheapest.linear.duals import Dual
from graphmotif.solvers.cheapest.linear.programme import ABSENT, Programme
from graphmotif.solvers.kernel.types import Array

LEAST_GAIN = 1e-8  # in the programme's units
NEW_VERTICES = 30  # in one round
NEW_ARCS = 2  # into each vertex in one round


def gainful_edges(programme: Programme, dual: Dual, barred: list[int]) -> list[tuple[int, int]]:
    """The best of the missing arcs that keep the bound below the programme's optimum."""
    graph, least = programme.question.instance.graph, LEAST_GAIN / programme.scale
    arcs = np.flatnonzero((dual.gains > least) & (programme.arc_column == ABSENT))
    tails, heads = graph.heads[arcs], graph.start.searchsorted(arcs, "right") - 1
    profits = dual.income - dual.upkeep
    is_useful = (profits[tails] > least) & ~np.isin(heads, barred)
    tails, heads, gains = tails[is_useful], heads[is_useful], dual.gains[arcs[is_useful]]

    is_missing = programme.used == ABSENT
    merits = np.where(is_missing[tails], profits[tails], gains)
    # Of equals, hubs come first: they are likelier to serve again.
    best = np.lexsort((-np.diff(graph.start)[tails], -merits, heads))
    best = best[np.arange(len(best)) - heads[best].searchsorted(heads[best]) < NEW_ARCS]
    brings_vertex = is_missing[tails[best]] | is_missing[heads[best]]
    new = best[brings_vertex]
    new = new[np.argsort(-merits[new], kind="stable")[:NEW_VERTICES]]
    newcomers = np.unique(tails[new][is_missing[tails[new]]])
    from_newcomers = np.flatnonzero(np.isin(tails, newcomers) & ~is_missing[heads])
    chosen = np.hstack((best[~brings_vertex], new, from_newcomers))
    edges = list(zip(tails[chosen].tolist(), heads[chosen].tolist(), strict=True))
    return edges + lightest_edges_at(programme, newcomers)


def lightest_edges_at(programme: Programme, vertices: Array) -> list[tuple[int, int]]:
    """A few edges from each of these vertices to those of the programme."""
    graph, edges = programme.question.instance.graph, []
    for vertex in vertices.tolist():
        arcs = np.arange(graph.start[vertex], graph.start[vertex + 1])
        arcs = arcs[programme.used[graph.heads[arcs]] != ABSENT]
        arcs = arcs[np.argsort(graph.weights[arcs], kind="stable")[:NEW_ARCS]]
        edges += [(vertex, head) for head in graph.heads[arcs].tolist()]
    return edges

"""Finding the edges and vertices that the programme lacks, and what they could save at most.

The dual values say what an arc into each vertex of the programme is worth. A missing arc gains that
worth less its weight. A missing vertex gains what its arcs do, less its insertion and the lightest
edge by which it could be reached itself. Without any gain, the programme's optimum is that of the
whole graph; before that, the optimum less all gains is a lower bound.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from graphmotif.solvers.cheapest.linear.programme import ABSENT, Programme
from graphmotif.solvers.cheapest.linear.simplex import Optimum
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.types import Array, Graph

LEAST_GAIN = 1e-8  # in the programme's units
NEW_VERTICES = 20  # in one round, or a quarter of those added before
NEW_ARCS = 2  # into each vertex in one round


class Additions(NamedTuple):
    vertices: list[int]
    edges: list[tuple[int, int]]
    saving: float  # no solution on the whole graph undercuts the programme by more


def gainful_columns(programme: Programme, optimum: Optimum, barred: list[int]) -> Additions:
    """`barred` are the vertices that the current branch may not use."""
    question, graph = programme.question, programme.question.instance.graph
    worth = _entry_worth(programme, optimum)
    worth[barred] = 0
    cuts = programme.binding_cuts(optimum)
    members = np.array([member for cut in cuts for member in cut.members], np.int64)
    ends = np.cumsum([0] + [len(cut.members) for cut in cuts])
    cut_duals = optimum.duals[[programme.cuts[cut] for cut in cuts]]
    scaled = graph._replace(weights=programme.weights)
    gains = _arc_gains(scaled, worth, members, ends, cut_duals)

    # An arc listed at v with head u stands here for the step from u to v.
    arcs = np.flatnonzero(gains > LEAST_GAIN)
    arcs = arcs[(programme.arc_column[arcs] == ABSENT) & ~np.isin(graph.heads[arcs], barred)]
    tails, heads, gains = (
        graph.heads[arcs],
        graph.start.searchsorted(arcs, "right") - 1,
        gains[arcs],
    )
    is_missing = programme.used == ABSENT
    upkeep = (programme.prices.insertion + question.lightest_edges) * programme.scale
    upkeep = np.where(is_missing, upkeep - optimum.duals[programme.insertion_row], 0)
    profits = np.maximum(np.bincount(tails, gains, len(upkeep)) - upkeep, 0)
    # Alternatively, each vertex has only one arc coming in.
    best_gains = np.zeros(len(upkeep))
    np.maximum.at(best_gains, heads, np.where(profits[tails] > 0, gains, 0))
    saving = float(min(profits.sum(), best_gains.sum()))

    wanted = np.flatnonzero(is_missing & (profits > LEAST_GAIN))
    count = max(NEW_VERTICES, (len(programme.vertices) - len(question.candidates)) // 4)
    degrees = np.diff(graph.start)[wanted]
    vertices = wanted[np.lexsort((-degrees, -profits[wanted]))[:count]]
    is_new = np.isin(tails, vertices)
    old = np.flatnonzero(~is_missing[tails])
    old = old[np.lexsort((-gains[old], heads[old]))]
    chosen = np.append(old[_first_few(heads[old])], np.flatnonzero(is_new))
    edges = list(zip(tails[chosen].tolist(), heads[chosen].tolist(), strict=True))
    return Additions(vertices.tolist(), edges + lightest_edges_at(programme, vertices), saving)


def lightest_edges_at(programme: Programme, vertices: Array) -> list[tuple[int, int]]:
    """A few edges from each of these vertices to those of the programme."""
    graph, edges = programme.question.instance.graph, []
    for vertex in vertices.tolist():
        arcs = np.arange(graph.start[vertex], graph.start[vertex + 1])
        arcs = arcs[programme.used[graph.heads[arcs]] != ABSENT]
        arcs = arcs[np.argsort(graph.weights[arcs], kind="stable")[:NEW_ARCS]]
        edges += [(vertex, head) for head in graph.heads[arcs].tolist()]
    return edges


def _first_few(rising: Array) -> Array:
    return np.arange(len(rising)) - rising.searchsorted(rising) < NEW_ARCS


def _entry_worth(programme: Programme, optimum: Optimum) -> Array:
    """The dual value of entering each vertex, less what it would then lose by being used."""
    vertices, reduced = np.array(programme.vertices), optimum.reduced_costs
    cheapest_role = np.zeros(len(programme.used))
    cheapest_role[vertices] = reduced[programme.inserted[vertices]]
    np.minimum.at(cheapest_role, programme.question.option_vertices, reduced[programme.taken])
    loss = np.maximum(reduced[programme.used[vertices]] + cheapest_role[vertices], 0)
    is_unused = optimum.values[programme.used[vertices]] == 0
    worth = np.zeros(len(programme.used))
    worth[vertices] = optimum.duals[programme.entry_row[vertices]] - loss * is_unused
    return worth


@kernel
def _arc_gains(graph: Graph, worth: Array, members: Array, ends: Array, cut_duals: Array) -> Array:
    """An arc within a cut does not enter it, and so forgoes the cut's share of the worth."""
    gains, last_cut = np.zeros(len(graph.heads)), np.zeros(len(worth), np.int64)
    for vertex in range(len(worth)):
        for arc in range(graph.start[vertex], graph.start[vertex + 1] if worth[vertex] > 0 else 0):
            gains[arc] = worth[vertex] - graph.weights[arc]
    for cut in range(len(cut_duals)):
        for vertex in members[ends[cut] : ends[cut + 1]]:
            last_cut[vertex] = cut + 1
        for vertex in members[ends[cut] : ends[cut + 1]]:
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                if last_cut[graph.heads[arc]] == cut + 1:
                    gains[arc] -= cut_duals[cut]
    return gains

"""Lower bounds for the whole graph, from the dual values of a programme on a part of it.

The dual values say what each arc is worth. Its gain is that worth less its weight and the insertion
of its head, and every match costs at least the programme's optimum less the gains of its arcs.
Dual values leap from one round to the next, so blends of them give far better bounds.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from graphmotif.solvers.cheapest.linear.programme import ABSENT, Programme
from graphmotif.solvers.cheapest.linear.simplex import Optimum
from graphmotif.solvers.cheapest.question import Question
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.types import Array, Graph

NEW_SHARES = (0.6, 0.35, 0.2, 0.1, 0.04)  # of the newer dual values, that a blend tries


class Dual(NamedTuple):
    """An arc listed at v with head u stands here for the step from u to v."""

    cost: float
    gains: Array  # for each arc
    income: Array  # for each vertex, the positive gains of the arcs out of it
    upkeep: Array  # for each vertex, the least that is lost on reaching it
    bound: float


def read_dual(programme: Programme, optimum: Optimum, barred: list[int]) -> Dual:
    """`barred` are the vertices that the current branch may not use."""
    graph, cuts = programme.question.instance.graph, programme.binding_cuts(optimum)
    members = np.hstack([np.empty(0, np.int64), *(cut.members for cut in cuts.values())])
    shares = np.hstack([[], *(cut.depths * optimum.duals[row] for row, cut in cuts.items())])
    ends = np.cumsum([0, *(len(cut.members) for cut in cuts.values())])
    worth = optimum.duals[programme.insertion_row] - programme.prices.insertion * programme.scale
    worth[programme.vertices] = _entry_worth(programme, optimum)
    gains = _arc_gains(graph._replace(weights=programme.weights), worth, members, shares, ends)
    # The programme has already weighed its own arcs.
    np.minimum(gains, 0, out=gains, where=programme.arc_column != ABSENT)
    return _with_bound(
        programme.question, optimum.cost / programme.scale, gains / programme.scale, barred
    )


def best_blend(question: Question, old: Dual, new: Dual, barred: list[int]) -> Dual:
    """The bound is concave in the share of each, so the search stops once it falls."""
    best = new
    for share in NEW_SHARES:
        blend = blended(question, old, new, share, barred)
        if blend.bound <= best.bound:
            break
        best = blend
    return best if best.bound > old.bound else old


def blended(question: Question, old: Dual, new: Dual, share: float, barred: list[int]) -> Dual:
    cost = old.cost + share * (new.cost - old.cost)
    return _with_bound(question, cost, old.gains + share * (new.gains - old.gains), barred)


def _with_bound(question: Question, cost: float, gains: Array, barred: list[int]) -> Dual:
    is_open = np.ones(question.instance.order, np.bool_)
    is_open[barred] = False
    income, best_entry = _sum_gains(question.instance.graph, gains, is_open)
    upkeep = np.maximum(-best_entry, 0)
    upkeep[question.candidates] = 0  # a root needs no arc
    # No match gains more than all vertices that pay their way, nor than one arc into each vertex.
    saving = min(np.maximum(income - upkeep, 0).sum(), np.maximum(best_entry, 0).sum())
    return Dual(cost, gains, income, upkeep, cost - float(saving))


def _entry_worth(programme: Programme, optimum: Optimum) -> Array:
    """The dual value of entering each vertex, less what it would then lose by being used."""
    vertices, reduced = np.array(programme.vertices), optimum.reduced_costs
    cheapest_role = np.zeros(len(programme.used))
    cheapest_role[vertices] = reduced[programme.inserted[vertices]]
    np.minimum.at(cheapest_role, programme.question.option_vertices, reduced[programme.taken])
    loss = np.maximum(reduced[programme.used[vertices]] + cheapest_role[vertices], 0)
    is_unused = optimum.values[programme.used[vertices]] == 0
    return np.asarray(optimum.duals[programme.entry_row[vertices]] - loss * is_unused)


@kernel
def _arc_gains(graph: Graph, worth: Array, members: Array, shares: Array, ends: Array) -> Array:
    gains, share_of = np.empty(len(graph.heads)), np.zeros(len(worth))
    for vertex in range(len(worth)):
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            gains[arc] = worth[vertex] - graph.weights[arc]
    for cut in range(len(ends) - 1):
        for place in range(ends[cut], ends[cut + 1]):
            share_of[members[place]] = shares[place]
        for vertex in members[ends[cut] : ends[cut + 1]]:
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                gains[arc] += max(share_of[vertex] - share_of[graph.heads[arc]], 0.0)
        for vertex in members[ends[cut] : ends[cut + 1]]:
            share_of[vertex] = 0
    return gains


@kernel
def _sum_gains(graph: Graph, gains: Array, is_open: Array) -> tuple[Array, Array]:
    """For each vertex, the positive gains on the way out, and the greatest gain on the way in."""
    income, best_entry = np.zeros(len(is_open)), np.empty(len(is_open))
    for vertex in range(len(is_open)):
        best = -np.inf
        for arc in range(graph.start[vertex], graph.start[vertex + 1] if is_open[vertex] else 0):
            if (gains[arc] > best or gains[arc] > 0) and is_open[graph.heads[arc]]:
                best = max(best, gains[arc])
                income[graph.heads[arc]] += max(gains[arc], 0.0)
        best_entry[vertex] = best
    return income, best_entry

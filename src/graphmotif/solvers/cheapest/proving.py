"""The policy: split the graph, grow a first match, and choose the engine that proves it."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from graphmotif.errors import SearchTimeout
from graphmotif.solvers.cheapest.growth import grow_match, promising_seeds
from graphmotif.solvers.cheapest.priced_match import (
    CHEAPEST,
    TOLERANCE,
    Incumbent,
    PricedSolution,
    Target,
    verify,
)
from graphmotif.solvers.cheapest.priced_question import Question, assignment_bound
from graphmotif.solvers.cheapest.steiner_trees import is_steiner_like, solve_as_steiner_tree
from graphmotif.solvers.control import Control
from graphmotif.solvers.kernel.graphs import breadth_first
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.reduce import useful_vertices

FIRST_SEEDS = 2  # matches that are grown before an engine starts


def cheapest_solution(
    question: Question, control: Control, target: Target = CHEAPEST
) -> PricedSolution | None:
    """A verified cheapest match, or None if there is none.

    A SearchTimeout carries the best solution so far and a lower bound.
    """
    best: PricedSolution | None = None
    waiting_bound = 0.0  # for the regions that have not been started
    current: Incumbent | None = None
    try:
        control.check("searching")
        tight = _tightened(question)
        regions = _regions(tight, control)
        for position, (bound, vertices) in enumerate(regions):
            if bound >= target.below or (best is not None and best.cost <= target.enough):
                break
            current = Incumbent(tight.restrict(vertices), target)
            current.raise_bound(bound)
            waiting_bound = regions[position + 1][0] if position + 1 < len(regions) else math.inf
            try:
                _settle(current, control)
            finally:
                if current.solution is not None:
                    best = _renumbered(current.solution, vertices.tolist())
                    verify(question, best)
                    target = target._replace(below=best.cost)
    except SearchTimeout as timeout:
        bound = min(waiting_bound, 0.0 if current is None else current.lower_bound)
        timeout.best, timeout.lower_bound = best, bound * (1 - TOLERANCE)
        raise
    return best


def _tightened(question: Question) -> Question:
    """The same question, with budgets that can be reached and prices that agree with them."""
    instance, prices = question.instance, question.prices
    deletable = int(instance.multiplicity[prices.deletion < np.inf].sum())
    instance = replace(
        instance,
        insertions=min(instance.insertions, int(np.count_nonzero(prices.insertion < np.inf))),
        deletions=min(instance.deletions, instance.size - 1, deletable),
        components=min(instance.components, instance.size),
    )
    if instance.insertions == 0:
        prices = prices._replace(insertion=np.full_like(prices.insertion, np.inf))
    if instance.deletions == 0:
        prices = prices._replace(deletion=np.full_like(prices.deletion, np.inf))
    return Question(instance, prices)


def _regions(question: Question, control: Control) -> list[tuple[float, Array]]:
    """Vertex sets of which one holds a cheapest match, each with a lower bound, lowest first."""
    instance = question.instance
    usable = np.flatnonzero((question.prices.insertion < np.inf) | (instance.list_lengths > 0))
    usable = usable[useful_vertices(instance.restrict(usable))]
    part = question.restrict(usable)
    pieces = [np.arange(len(usable))]
    if instance.components == 1:
        queue, bounds = breadth_first(part.instance.graph, len(usable))
        pieces = [np.sort(piece) for piece in np.split(queue, bounds[1:-1])]
    regions = []
    for piece in pieces:
        control.check("searching")
        if (bound := assignment_bound(part.restrict(piece))) < math.inf:
            regions.append((bound, usable[piece]))
    return sorted(regions, key=lambda region: (region[0], -len(region[1])))


def _settle(best: Incumbent, control: Control) -> None:
    for seed in promising_seeds(best.question, FIRST_SEEDS):
        if not best.is_settled:
            best.offer(grow_match(best.question, seed, control))
    if not best.is_settled and is_steiner_like(best.question):
        solve_as_steiner_tree(best, control)
    if not best.is_settled:
        # Imported late: loading the LP solver takes longer than most Steiner trees.
        from graphmotif.solvers.cheapest.branch_and_cut import branch_and_cut

        branch_and_cut(best, control)


def _renumbered(solution: PricedSolution, name: list[int]) -> PricedSolution:
    return replace(
        solution,
        vertices=[name[vertex] for vertex in solution.vertices],
        assignment={name[vertex]: color for vertex, color in solution.assignment.items()},
        edges=[(name[tail], name[head]) for tail, head in solution.edges],
    )

"""The general engine: branch and cut on a linear programme that grows as it is needed.

An `Incumbent` goes in, and comes out improved and proven. The programme of one branch is tightened
by rounds of new edges and new cuts, and its solutions are rounded to matches. Where it still uses a
vertex in part, both ways are tried.
"""

from __future__ import annotations

import heapq
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from graphmotif.errors import LimitError
from graphmotif.solvers.cheapest.cuts_and_edges import (
    broken_cuts,
    find_gains,
    first_edges,
    gainful_edges,
    overused_edges,
)
from graphmotif.solvers.cheapest.growth import grow_match
from graphmotif.solvers.cheapest.linear_programme import INCUMBENT_COST, Optimum, Programme
from graphmotif.solvers.cheapest.priced_match import Incumbent
from graphmotif.solvers.cheapest.priced_question import Question
from graphmotif.solvers.control import Control
from graphmotif.solvers.kernel.types import Array

MAX_OPTIONS = 200_000  # pairs of a vertex and a colour, each of which is a column
MAX_WAITING = 200_000  # branches; beyond these the search goes depth first, which needs no memory
MOST_DOUBTFUL = 0.6  # degree of use; above a half, since barring such a vertex tells more

MAX_ENTRIES = 10_000_000  # of the programme
SPARE_ENTRIES = 50_000  # that may pile up in idle cuts, however small the programme is
WHOLE = 1e-6  # a degree of use this close to 0 or 1 counts as whole
# Branching follows when so many rounds have closed less than this share of the gap.
PATIENCE, LEAST_PROGRESS = 5, 0.01

DISCOUNT = 0.7  # in rounding, on what the programme uses in full


class _Branch(NamedTuple):
    bound: float
    negated_depth: int  # of equal bounds, the deepest goes first
    decisions: tuple[tuple[int, bool], ...]  # a vertex, and whether it is used


def branch_and_cut(best: Incumbent, control: Control) -> None:
    if len(best.question.prices.match) > MAX_OPTIONS:
        raise LimitError(f"at most {MAX_OPTIONS:,} pairs of a vertex and a colour can be priced")
    relaxation = Relaxation(best, control)
    waiting, stack = [_Branch(best.lower_bound, 0, ())], list[_Branch]()
    while (waiting or stack) and not best.is_settled:
        branch = stack.pop() if stack else heapq.heappop(waiting)
        elsewhere = min((other.bound for other in waiting[:1] + stack), default=math.inf)
        bound, degrees = relaxation.tighten(dict(branch.decisions), branch.bound, elsewhere)
        if bound >= best.cutoff or not degrees:
            continue
        vertex = min(degrees, key=lambda vertex: abs(degrees[vertex] - MOST_DOUBTFUL))
        for is_used in (False, True):
            half = _Branch(bound, branch.negated_depth - 1, (*branch.decisions, (vertex, is_used)))
            if len(waiting) < MAX_WAITING:
                heapq.heappush(waiting, half)
            else:
                stack.append(half)
    best.raise_bound(best.cost)


class Relaxation:
    def __init__(self, best: Incumbent, control: Control) -> None:
        self.best, self.control = best, control
        self.programme = Programme(best.question, best.cost, control)
        self.decisions: dict[int, bool] = {}
        self.entries_when_built = 0
        self.programme.add_vertices(best.question.candidates.tolist())
        self.programme.add_edges([] if best.solution is None else best.solution.edges)
        self.programme.add_edges(first_edges(self.programme))

    def tighten(
        self, decisions: dict[int, bool], bound: float, elsewhere: float
    ) -> tuple[float, dict[int, float]]:
        """A better bound for a branch, and how far each undecided vertex is used in the end.

        `elsewhere` is the bound for all other branches.
        """
        best = self.best
        self._decide(decisions)
        barred = [vertex for vertex, is_used in decisions.items() if not is_used]
        bounds: list[float] = []  # after each round in which no edge was missing
        while bound < best.cutoff:
            programme = self.programme
            optimum = programme.simplex.solve()
            gains = find_gains(programme, optimum, barred)
            bound = max(bound, (optimum.cost - gains.most_for_one_match()) / programme.scale)
            best.raise_bound(min(bound, elsewhere))
            if bound < best.cutoff:
                _round_solution(best, programme, optimum.values)
            if bound >= best.cutoff or self._rebuild_if_stale(optimum):
                continue

            edges = gainful_edges(programme, gains)
            bounds += [] if edges else [bound]
            used = optimum.values[programme.used[programme.vertices]]
            is_stalled = self._is_stalled(bounds) and np.any(np.abs(used - np.rint(used)) > WHOLE)
            if (is_stalled and not edges) or not self._extend(optimum, edges):
                pairs = zip(programme.vertices, used.tolist(), strict=True)
                return bound, {
                    vertex: degree for vertex, degree in pairs if vertex not in decisions
                }
        return bound, {}

    def _is_stalled(self, bounds: list[float]) -> bool:
        if len(bounds) <= PATIENCE:
            return False
        return bounds[-1] - bounds[-1 - PATIENCE] < LEAST_PROGRESS * (self.best.cost - bounds[-1])

    def _extend(self, optimum: Optimum, edges: list[tuple[int, int]]) -> bool:
        """Add these edges and the rows that the optimum breaks. False if there are none."""
        programme, values = self.programme, optimum.values
        overused = overused_edges(programme, values)
        cuts = broken_cuts(programme, values)
        programme.add_edges(edges)
        for end, other in overused:
            programme.tie_edge(end, other)
        for cut in cuts:
            programme.add_cut(cut)
        return bool(edges or overused or cuts)

    def _decide(self, decisions: dict[int, bool]) -> None:
        simplex, columns = self.programme.simplex, self.programme.used
        for vertex in self.decisions.keys() - decisions.keys():
            simplex.set_range(columns[vertex], 0, 1)
        for vertex, is_used in decisions.items():
            simplex.set_range(columns[vertex], int(is_used), int(is_used))
        self.decisions = decisions

    def _rebuild_if_stale(self, optimum: Optimum) -> bool:
        """Start afresh with the cuts that bind, if idle ones pile up or the scale is off."""
        old = self.programme
        is_bloated = old.simplex.entries > 3 * self.entries_when_built + SPARE_ENTRIES
        if not is_bloated and self.best.cost * old.scale > INCUMBENT_COST / 10:
            return False
        if self.entries_when_built > MAX_ENTRIES / 3:
            raise LimitError("the proof of the cheapest match would not fit in memory")
        self.programme = new = Programme(self.best.question, self.best.cost, self.control)
        new.add_vertices(old.vertices)
        new.add_edges([(tail, head) for tail, head, _ in old.arcs])
        for end, other in old.ties:
            new.tie_edge(end, other)
        for cut in old.binding_cuts(optimum).values():
            new.add_cut(cut)
        self._decide(self.decisions)
        self.entries_when_built = new.simplex.entries
        return True


def _round_solution(best: Incumbent, programme: Programme, values: Array) -> None:
    """Offer the vertices that are mostly used, and a match grown with a discount on those."""
    vertices = np.sort(programme.vertices)
    used, taken = values[programme.used[vertices]], values[programme.taken]
    best.offer(vertices[used > 0.5])
    if best.is_settled:
        return
    part = best.question.restrict(vertices)
    graph, share = part.instance.graph, 1 - DISCOUNT * used
    graph = graph._replace(weights=graph.weights * share[graph.heads])
    prices = part.prices._replace(
        match=part.prices.match * (1 - DISCOUNT * taken), insertion=part.prices.insertion * share
    )
    guided = Question(replace(part.instance, graph=graph), prices)
    seed = int(part.option_vertices[np.argmax(taken)])
    best.offer(vertices[grow_match(guided, seed, programme.control)])

"""Tightening the programme for one branch, by rounds of new edges and new cuts."""

from __future__ import annotations

import numpy as np

from graphmotif.errors import LimitError
from graphmotif.solvers.cheapest.incumbent import Incumbent
from graphmotif.solvers.cheapest.linear.columns import first_edges, gainful_edges
from graphmotif.solvers.cheapest.linear.cuts import broken_cuts, overused_edges
from graphmotif.solvers.cheapest.linear.duals import find_gains
from graphmotif.solvers.cheapest.linear.programme import INCUMBENT_COST, Programme
from graphmotif.solvers.cheapest.linear.rounding import round_solution
from graphmotif.solvers.cheapest.linear.simplex import Optimum
from graphmotif.solvers.control import Control

MAX_ENTRIES = 10_000_000  # of the programme
SPARE_ENTRIES = 50_000  # that may pile up in idle cuts, however small the programme is
WHOLE = 1e-6  # a degree of use this close to 0 or 1 counts as whole
# Branching follows when so many rounds have closed less than this share of the gap.
PATIENCE, LEAST_PROGRESS = 5, 0.01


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
                round_solution(best, programme, optimum.values)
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

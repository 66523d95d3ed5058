"""Branch and cut: tighten the programme, and where it still uses a vertex in part, try both ways."""

from __future__ import annotations

import heapq
import math
from typing import NamedTuple

import numpy as np

from graphmotif.errors import LimitError
from graphmotif.solvers.cheapest.growth import grow_within
from graphmotif.solvers.cheapest.incumbent import Incumbent
from graphmotif.solvers.cheapest.linear.columns import gainful_columns, lightest_edges_at
from graphmotif.solvers.cheapest.linear.cuts import broken_cuts
from graphmotif.solvers.cheapest.linear.programme import INCUMBENT_COST, Programme
from graphmotif.solvers.cheapest.linear.simplex import Optimum
from graphmotif.solvers.control import Control
from graphmotif.solvers.kernel.types import Array

MAX_OPTIONS = 200_000  # pairs of a vertex and a colour, each of which is a column
MAX_ENTRIES = 10_000_000  # of the programme: about 1.5 GiB
MAX_WAITING = 200_000  # branches; beyond these the search goes depth first
WHOLE = 1e-6  # a degree of use this close to 0 or 1 counts as whole
PATIENCE = 5  # rounds of cuts that hardly raise the bound, before branching
DEBUG = False


class _Branch(NamedTuple):
    bound: float
    negated_depth: int  # of equal bounds, the deepest goes first
    decisions: tuple[tuple[int, int], ...]  # a vertex, and whether it is used


def branch_and_cut(best: Incumbent, control: Control) -> None:
    if len(best.question.prices.match) > MAX_OPTIONS:
        raise LimitError(f"at most {MAX_OPTIONS:,} pairs of a vertex and a colour can be priced")
    search = _Search(best, control)
    waiting, stack = [_Branch(best.lower_bound, 0, ())], list[_Branch]()
    while (waiting or stack) and not best.is_proven:
        branch = stack.pop() if stack else heapq.heappop(waiting)
        elsewhere = min((other.bound for other in waiting[:1] + stack), default=math.inf)
        for child in search.split(branch, elsewhere):
            if len(waiting) < MAX_WAITING:
                heapq.heappush(waiting, child)
            else:
                stack.append(child)
    best.raise_bound(best.cost)


class _Search:
    def __init__(self, best: Incumbent, control: Control) -> None:
        self.best, self.control = best, control
        self.programme = Programme(best.question, best.cost)
        self.decided: dict[int, int] = {}
        self.entries_when_built = 0
        self.rounded: set[bytes] = set()
        self.programme.add_vertices(best.question.candidates.tolist(), control)
        self._add_incumbent()
        edges = lightest_edges_at(self.programme, best.question.candidates)
        self.programme.add_edges(edges, control)

    def split(self, branch: _Branch, elsewhere: float) -> list[_Branch]:
        """The two halves of a branch, or none if it holds nothing cheaper than the incumbent."""
        best, bound = self.best, branch.bound
        self._decide(dict(branch.decisions))
        barred = [vertex for vertex, is_used in branch.decisions if not is_used]
        costs: list[float] = []
        while bound < best.cutoff:
            programme = self.programme
            optimum = programme.simplex.solve(self.control)
            used = optimum.values[programme.used[programme.vertices]]
            self._round(used)
            additions = gainful_columns(programme, optimum, barred)
            bound = max(bound, (optimum.cost - additions.saving) / programme.scale)
            best.raise_bound(min(bound, elsewhere))
            if DEBUG:
                print(
                    len(branch.decisions),
                    len(programme.vertices),
                    len(programme.arcs),
                    len(programme.cuts),
                    programme.simplex.entries,
                    programme.simplex._solver.iterations(),
                    "lp %.4f b %.4f ub %.4f" % (optimum.cost / programme.scale, bound, best.cost),
                    len(additions.vertices),
                    len(additions.edges),
                    round(self.control.remaining, 3),
                )
            if bound >= best.cutoff:
                break
            if self._rebuild_if_stale(optimum):
                continue
            if additions.edges:
                programme.add_vertices(additions.vertices, self.control)
                programme.add_edges(additions.edges, self.control)
                continue
            costs.append(optimum.cost / programme.scale)
            is_whole = np.all(np.minimum(used, 1 - used) < WHOLE)
            gain = costs[-1] - costs[-1 - PATIENCE] if len(costs) > PATIENCE else math.inf
            is_stalled = not is_whole and gain < 0.01 * (best.cost - bound)
            cuts = [] if is_stalled else broken_cuts(programme, optimum.values, self.control)
            if not cuts:
                return self._halves(branch, bound, used)
            for cut in cuts:
                programme.add_cut(cut)
        return []

    def _halves(self, branch: _Branch, bound: float, used: Array) -> list[_Branch]:
        doubts = {
            vertex: abs(degree - 0.6)
            for vertex, degree in zip(self.programme.vertices, used.tolist(), strict=True)
            if vertex not in self.decided
        }
        if not doubts:  # rounding has tried the one vertex set that is left
            return []
        vertex = min(doubts, key=doubts.__getitem__)
        return [
            _Branch(bound, branch.negated_depth - 1, (*branch.decisions, (vertex, is_used)))
            for is_used in (0, 1)
        ]

    def _decide(self, decisions: dict[int, int]) -> None:
        simplex, columns = self.programme.simplex, self.programme.used
        for vertex in self.decided.keys() - decisions.keys():
            simplex.set_range(columns[vertex], 0, 1)
        for vertex, is_used in decisions.items():
            simplex.set_range(columns[vertex], is_used, is_used)
        self.decided = decisions

    def _round(self, used: Array) -> None:
        """Look for matches among the vertices that the programme uses."""
        vertices = np.array(self.programme.vertices)
        support, likely = np.sort(vertices[used > WHOLE]), np.sort(vertices[used > 0.5])
        if len(self.rounded) > 1000:
            self.rounded.clear()
        if (key := support.tobytes() + likely.tobytes()) not in self.rounded and len(support):
            self.rounded.add(key)
            self.best.offer(likely)
            grow_within(self.best, support, 1, self.control)

    def _add_incumbent(self) -> None:
        if (solution := self.best.solution) is not None:
            missing = set(solution.vertices).difference(self.programme.vertices)
            self.programme.add_vertices(sorted(missing), self.control)
            self.programme.add_edges(solution.edges, self.control)

    def _rebuild_if_stale(self, optimum: Optimum) -> bool:
        """Start afresh with the cuts that bind, if the others weigh too much or the scale is off."""
        old = self.programme
        is_bloated = old.simplex.entries > 3 * self.entries_when_built + 50_000
        if not is_bloated and self.best.cost * old.scale > INCUMBENT_COST / 10:
            return False
        if self.entries_when_built > MAX_ENTRIES / 3:
            raise LimitError("the proof of the cheapest match would not fit in memory")
        self.programme = new = Programme(self.best.question, self.best.cost)
        new.add_vertices(old.vertices, self.control)
        new.add_edges([(tail, head) for tail, head, _ in old.arcs], self.control)
        for cut in old.binding_cuts(optimum):
            new.add_cut(cut)
        self._decide(self.decided)
        self.entries_when_built = new.simplex.entries
        return True

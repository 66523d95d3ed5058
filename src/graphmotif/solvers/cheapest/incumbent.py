"""What is known so far about the cheapest match: one match, and a lower bound."""

from __future__ import annotations

import math
from typing import NamedTuple

from graphmotif.solvers.cheapest.completion import PricedSolution, complete
from graphmotif.solvers.cheapest.question import Question
from graphmotif.solvers.kernel.types import Array

# Sums of real costs are rounded, so a match that is cheaper by less than this share is not sought.
TOLERANCE = 1e-9


class Target(NamedTuple):
    """Which matches are sought."""

    below: float = math.inf  # only those that cost less
    enough: float = 0.0  # the search may stop at one that costs no more
    tolerance: float = TOLERANCE


CHEAPEST = Target()


class Incumbent:
    def __init__(self, question: Question, target: Target = CHEAPEST) -> None:
        self.question, self.target = question, target
        self.solution: PricedSolution | None = None
        self.cost = min(target.below, question.ceiling)
        self.lower_bound = 0.0

    @property
    def cutoff(self) -> float:
        """Whatever is sure to cost this much or more need not be searched."""
        if self.solution is not None and self.cost <= self.target.enough:
            return 0.0
        slack, unit = self.target.tolerance * self.cost, self.question.unit
        if unit <= 2 * slack:
            return self.cost - slack
        next_cheaper = unit * (math.ceil((self.cost - slack) / unit) - 1)
        return min(next_cheaper + slack, self.cost - slack)

    @property
    def is_settled(self) -> bool:
        return self.lower_bound >= self.cutoff

    def offer(self, vertices: Array) -> None:
        """Keep the best match on these vertices, if there is one and it is cheaper."""
        self.keep(complete(self.question, vertices))

    def keep(self, solution: PricedSolution | None) -> None:
        if solution is not None and solution.cost < self.cost:
            self.solution, self.cost = solution, solution.cost

    def raise_bound(self, bound: float) -> None:
        """Take note that no match cheaper than the incumbent costs less than `bound`."""
        self.lower_bound = max(self.lower_bound, min(bound, self.cost))

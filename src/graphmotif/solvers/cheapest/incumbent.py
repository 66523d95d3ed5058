"""What is known so far about the cheapest match: one match, and a lower bound."""

from __future__ import annotations

import math

from graphmotif.solvers.cheapest.completion import PricedSolution, complete
from graphmotif.solvers.cheapest.question import Question
from graphmotif.solvers.kernel.types import Array

# Sums of real costs are rounded, so a match that is cheaper by less than this share is not sought.
TOLERANCE = 1e-9


class Incumbent:
    """`to_beat` is the cost of a match that is known from elsewhere, if any."""

    def __init__(
        self, question: Question, to_beat: float = math.inf, tolerance: float = TOLERANCE
    ) -> None:
        self.question, self.tolerance = question, tolerance
        self.solution: PricedSolution | None = None
        self.cost = min(to_beat, question.ceiling)
        self.lower_bound = 0.0

    @property
    def cutoff(self) -> float:
        """Whatever is sure to cost this much or more cannot improve on the incumbent."""
        slack = self.tolerance * self.cost
        if self.solution is None:  # the cost to beat need not be a multiple of the unit
            return self.cost - slack
        return self.cost - max(slack, self.question.unit - slack)

    @property
    def is_proven(self) -> bool:
        return self.lower_bound >= self.cost * (1 - self.tolerance) or (
            self.lower_bound >= self.cutoff
        )

    def offer(self, vertices: Array) -> None:
        """Keep the best match on these vertices, if there is one and it is cheaper."""
        self.keep(complete(self.question, vertices))

    def keep(self, solution: PricedSolution | None) -> None:
        if solution is not None and solution.cost < self.cost:
            self.solution, self.cost = solution, solution.cost

    def raise_bound(self, bound: float) -> None:
        """Take note that no match cheaper than the incumbent costs less than `bound`."""
        self.lower_bound = max(self.lower_bound, min(bound, self.cost))

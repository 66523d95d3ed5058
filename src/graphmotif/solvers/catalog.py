"""The built-in solvers of the comparison."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

REIMPLEMENTATION = "reimplementation"


@dataclass(frozen=True)
class Solver:
    """A function of an instance and a `Control` that returns a bool, a count, or vertices or None.

    It is named and not imported, so that tables can be written without loading any solver.
    """

    function: str
    origin: str

    def load(self) -> Callable[..., Any]:
        module, name = self.function.rsplit(".", 1)
        function: Callable[..., Any] = getattr(import_module(f"graphmotif.solvers.{module}"), name)
        return function


SOLVERS = {
    "mld-decide": Solver("paper.mld_decide", "Proposition 1"),
    "mld-count": Solver("paper.mld_count", "Proposition 5"),
    "gramofone-pb": Solver("baselines.gramofone.best_match", REIMPLEMENTATION),
    "torque-dp": Solver("baselines.torque.best_match", REIMPLEMENTATION),
    "auto": Solver("search.improving.best_match", "graphmotif"),
    "auto-count": Solver("counting.counts.count_trees", "graphmotif"),
}


def origin_of(solver: str) -> str:
    return SOLVERS[solver].origin if solver in SOLVERS else "external"

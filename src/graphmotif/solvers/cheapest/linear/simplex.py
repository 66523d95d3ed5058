"""A linear programme on numbered rows and columns. GLOP solves it, each time from the last basis."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from graphmotif.errors import VerificationError
from graphmotif.solvers.control import Control
from graphmotif.solvers.kernel.types import Array

ACTIVITY = "proving the best match"
SLICE_MILLISECONDS = 500  # between looks at the clock
# Presolving and scaling would discard the basis. All coefficients are 1 or -1 anyway.
SETTINGS = "use_preprocessing: false use_scaling: false use_dual_simplex: {}"

Terms = Iterable[tuple[int, float]]


class Optimum(NamedTuple):
    cost: float
    values: Array
    reduced_costs: Array
    duals: Array


class Simplex:
    def __init__(self) -> None:
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._objective = self._solver.Objective()
        self._columns: list[Any] = []
        self._rows: list[Any] = []
        self._has_new_columns = True
        self.entries = 0

    def add_column(self, cost: float, terms: Terms, most: float = np.inf) -> int:
        column = self._solver.NumVar(0, most, "")
        self._objective.SetCoefficient(column, cost)
        for row, coefficient in terms:
            self._rows[row].SetCoefficient(column, coefficient)
            self.entries += 1
        self._columns.append(column)
        self._has_new_columns = True
        return len(self._columns) - 1

    def add_row(self, least: float, most: float, terms: Terms = ()) -> int:
        row = self._solver.Constraint(least, most)
        for column, coefficient in terms:
            row.SetCoefficient(self._columns[column], coefficient)
            self.entries += 1
        self._rows.append(row)
        return len(self._rows) - 1

    def set_range(self, column: int, least: float, most: float) -> None:
        self._columns[column].SetBounds(least, most)

    def solve(self, control: Control) -> Optimum:
        """The programme must be feasible and bounded."""
        solver = self._solver
        dual = "false" if self._has_new_columns else "true"
        solver.SetSolverSpecificParametersAsString(SETTINGS.format(dual))
        self._has_new_columns = False
        solver.SetTimeLimit(SLICE_MILLISECONDS)
        while True:
            control.check(ACTIVITY)
            status = solver.Solve()
            if status == solver.OPTIMAL:
                break
            if status not in (solver.FEASIBLE, solver.NOT_SOLVED):
                raise VerificationError(f"the linear programme failed with status {status}")
        answer = linear_solver_pb2.MPSolutionResponse()
        solver.FillSolutionResponseProto(answer)
        lists = (answer.variable_value, answer.reduced_cost, answer.dual_value)
        return Optimum(answer.objective_value, *map(np.array, lists))

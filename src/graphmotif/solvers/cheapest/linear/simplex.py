"""A linear programme on numbered rows and columns. GLOP solves it from the last basis."""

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
# Presolving and scaling would discard the basis. No coefficient exceeds 1 anyway.
SETTINGS = "use_preprocessing: false use_scaling: false use_dual_simplex: {}"

Terms = Iterable[tuple[int, float]]


class Optimum(NamedTuple):
    cost: float
    values: Array
    reduced_costs: Array
    duals: Array


class Simplex:
    """GLOP keeps its basis after new rows or new columns but not both, so it solves in between."""

    def __init__(self, control: Control) -> None:
        self._control = control
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._objective = self._solver.Objective()
        self._columns: list[Any] = []
        self._rows: list[Any] = []
        self._has_basis = self._has_new_rows = self._has_new_columns = False
        self.entries = 0

    def add_column(self, cost: float, terms: Terms, most: float = np.inf) -> int:
        if self._has_basis and self._has_new_rows:
            self._run()
        column = self._solver.NumVar(0, most, "")
        self._objective.SetCoefficient(column, cost)
        for row, coefficient in terms:
            self._rows[row].SetCoefficient(column, coefficient)
            self.entries += 1
        self._columns.append(column)
        self._has_new_columns = True
        return len(self._columns) - 1

    def add_row(self, least: float, most: float, terms: Terms = ()) -> int:
        if self._has_basis and self._has_new_columns:
            self._run()
        row = self._solver.Constraint(least, most)
        for column, coefficient in terms:
            row.SetCoefficient(self._columns[column], coefficient)
            self.entries += 1
        self._rows.append(row)
        self._has_new_rows = True
        return len(self._rows) - 1

    def set_range(self, column: int, least: float, most: float) -> None:
        self._columns[column].SetBounds(least, most)

    def solve(self) -> Optimum:
        """The programme must be feasible and bounded."""
        self._run()
        answer = linear_solver_pb2.MPSolutionResponse()
        self._solver.FillSolutionResponseProto(answer)
        lists = (answer.variable_value, answer.reduced_cost, answer.dual_value)
        return Optimum(answer.objective_value, *map(np.array, lists))

    def _run(self) -> None:
        solver = self._solver
        dual = "false" if self._has_new_columns and self._has_basis else "true"
        solver.SetSolverSpecificParametersAsString(SETTINGS.format(dual))
        solver.SetTimeLimit(SLICE_MILLISECONDS)
        self._has_basis, self._has_new_rows, self._has_new_columns = True, False, False
        while True:
            self._control.check(ACTIVITY)
            status = solver.Solve()
            if status == solver.OPTIMAL:
                return
            if status not in (solver.FEASIBLE, solver.NOT_SOLVED):
                raise VerificationError(f"the linear programme failed with status {status}")

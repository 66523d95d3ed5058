"""The linear programme of a match, on those vertices and edges that have been added to it.

Edges point away from the root of their tree. Each vertex is used to some degree from 0 to 1. To
that degree it is a root or has an arc coming in, and it is inserted or takes a colour. Cuts keep
the arcs from closing cycles. Whatever is forbidden, or beyond a budget, is merely dearer than the
incumbent, so the programme always has a solution however few edges it holds. `Simplex` holds its
numbered rows and columns, and GLOP solves it from the last basis.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from graphmotif.errors import VerificationError
from graphmotif.solvers.cheapest.priced_question import Question
from graphmotif.solvers.control import Control
from graphmotif.solvers.kernel.types import Array

ACTIVITY = "proving the best match"
SLICE_MILLISECONDS = 500  # between looks at the clock
# Presolving and scaling would discard the basis. No coefficient exceeds 1 anyway.
SETTINGS = "use_preprocessing: false use_scaling: false use_dual_simplex: {}"

Terms = Iterable[tuple[int, float]]

ABSENT = -1
INCUMBENT_COST = 1e3  # in the programme's units, which keeps it far above GLOP's tolerances
PENALTY = 4 * INCUMBENT_COST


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


class Cut(NamedTuple):
    """If the target is met in a set of vertices, an arc enters the set or the root lies in it."""

    members: Array
    target: int  # a vertex that is used, or ~colour for a colour that is taken


class Programme:
    def __init__(self, question: Question, incumbent_cost: float, control: Control) -> None:
        self.control = control
        self.question, instance = question, question.instance
        self.scale = INCUMBENT_COST / incumbent_cost
        self.prices = question.prices.capped(PENALTY / self.scale)
        self.weights = np.minimum(instance.graph.weights, PENALTY / self.scale) * self.scale
        self.rank, self.color_rank = _root_order(question)
        self.simplex = Simplex(control)
        self.vertices: list[int] = []
        self.ties: list[tuple[int, int]] = []
        self.cuts: dict[int, Cut] = {}  # by row
        self._cuts_around: dict[int, set[int]] = {}  # the rows of those that hold a vertex
        self._arcs_into: dict[int, dict[int, int]] = {}  # the column for each tail
        # Columns and rows by vertex and by option.
        self.used, self.root, self.inserted, self.entry_row = np.full((4, instance.order), ABSENT)
        self.taken = np.full(len(self.prices.match), ABSENT)
        self.has_arc = np.zeros(len(self.weights), np.bool_)
        self.arcs: list[tuple[int, int, int]] = []  # tail, head and column

        self.insertion_row = self._add_budget(instance.insertions)
        deletion_row = self._add_budget(instance.deletions)
        self._tree_row = self._add_budget(1)
        more_trees = self.prices.component * self.scale
        self.simplex.add_column(more_trees, [(self._tree_row, -1)], instance.components - 1)
        self._color_rows = [self.simplex.add_row(n, n) for n in instance.multiplicity.tolist()]
        for row, cost in zip(self._color_rows, self.prices.deletion * self.scale, strict=True):
            self.simplex.add_column(cost, [(row, 1), (deletion_row, 1)])

    def arc_table(self) -> Array:
        """The tails, heads and columns of the arcs. An edge's two directions lie side by side."""
        return np.array(self.arcs, np.int64).reshape(-1, 3).T

    def _add_budget(self, most: int) -> int:
        row = self.simplex.add_row(-np.inf, most)
        self.simplex.add_column(PENALTY, [(row, -1)])
        return row

    def add_vertices(self, vertices: Iterable[int]) -> None:
        """Those that the programme has already are passed over."""
        new = [vertex for vertex in dict.fromkeys(vertices) if self.used[vertex] == ABSENT]
        rows = [(self.simplex.add_row(0, 0), self.simplex.add_row(0, 0)) for _ in new]
        for vertex, (entry_row, role_row) in zip(new, rows, strict=True):
            self.control.check(ACTIVITY)
            self._add_vertex(vertex, entry_row, role_row)

    def _add_vertex(self, vertex: int, entry_row: int, role_row: int) -> None:
        add_column, palette = self.simplex.add_column, self.question.instance.palette
        options = range(palette.start[vertex], palette.start[vertex + 1])
        self.used[vertex] = add_column(0, [(entry_row, -1), (role_row, -1)], most=1)
        root_cost = 0 if options else PENALTY
        self.root[vertex] = add_column(root_cost, [(entry_row, 1), (self._tree_row, 1)])
        insertion_cost = self.prices.insertion[vertex] * self.scale
        self.inserted[vertex] = add_column(insertion_cost, [(role_row, 1), (self.insertion_row, 1)])
        for option in options:
            terms = [(role_row, 1), (self._color_rows[palette.colors[option]], 1)]
            self.taken[option] = add_column(self.prices.match[option] * self.scale, terms)
        self.entry_row[vertex] = entry_row
        self._arcs_into[vertex], self._cuts_around[vertex] = {}, set()
        self.vertices.append(vertex)

    def add_edges(self, edges: list[tuple[int, int]]) -> None:
        """Both directions of each, and its ends."""
        graph = self.question.instance.graph
        self.add_vertices(end for edge in edges for end in edge)
        for one, other in edges:
            if other in self._arcs_into[one]:
                continue
            self.control.check(ACTIVITY)
            for tail, head in ((one, other), (other, one)):
                entered = sorted(self._cuts_around[head] - self._cuts_around[tail])
                first, last = graph.start[tail : tail + 2]
                arc = first + graph.heads[first:last].searchsorted(head)
                terms = [(row, 1) for row in (self.entry_row[head], *entered)]
                column = self.simplex.add_column(self.weights[arc], terms)
                self.has_arc[arc], self._arcs_into[head][tail] = True, column
                self.arcs.append((tail, head, column))

    def tie_edge(self, one: int, other: int) -> None:
        """An edge is used no more than its first end, in both directions together."""
        arcs = (self._arcs_into[one][other], self._arcs_into[other][one])
        self.simplex.add_row(0, np.inf, [(self.used[one], 1), (arcs[0], -1), (arcs[1], -1)])
        self.ties.append((one, other))

    def add_cut(self, cut: Cut) -> None:
        self.control.check(ACTIVITY)
        members, target = cut
        inside, ranks = set(members.tolist()), self.rank[members]
        may_be_root = (ranks != ABSENT) & (ranks <= self.last_root(target)) | (members == target)
        ways_in = self.root[members[may_be_root]].tolist()
        for head in members.tolist():
            ways_in += [
                column for tail, column in self._arcs_into[head].items() if tail not in inside
            ]
        if target >= 0:
            needs = [self.used[target]]
        else:
            options = self.question.options_of(members)[0]
            is_target = self.question.instance.palette.colors[options] == ~target
            needs = self.taken[options[is_target]].tolist()
        terms = [(column, 1) for column in ways_in] + [(column, -1) for column in needs]
        row = self.simplex.add_row(0, np.inf, terms)
        self.cuts[row] = cut
        for member in inside:
            self._cuts_around[member].add(row)

    def last_root(self, target: int) -> float:
        """The highest rank that the root of the target's tree can have."""
        if target < 0:
            return float(self.color_rank[~target])
        return np.inf if self.rank[target] == ABSENT else float(self.rank[target])

    def binding_cuts(self, optimum: Optimum) -> dict[int, Cut]:
        duals = optimum.duals.tolist()
        return {row: cut for row, cut in self.cuts.items() if duals[row] > 0}


def _root_order(question: Question) -> tuple[Array, Array]:
    """A rank for each coloured vertex, and for each colour the last rank among its vertices.

    A tree is rooted at its vertex of lowest rank, so that it has one orientation and not many.
    The order is most telling if the first vertices are likely to be used.
    """
    colors, holders = question.instance.palette.colors, question.option_vertices
    options = np.lexsort((colors, -question.prices.deletion[colors], question.supply[colors]))
    rank = np.full(question.instance.order, ABSENT)
    vertices, first_places = np.unique(holders[options], return_index=True)
    rank[vertices] = first_places
    color_rank = np.full(len(question.supply), ABSENT)
    np.maximum.at(color_rank, colors, rank[holders])
    return rank, color_rank

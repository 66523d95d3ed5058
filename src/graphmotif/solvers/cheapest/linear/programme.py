"""The linear programme of a match, on those vertices and edges that have been added to it.

Edges point away from the root of their tree. Each vertex is used to some degree from 0 to 1. To
that degree it is a root or has an arc coming in, and it is inserted or takes a colour. Cuts keep
the arcs from closing cycles. Whatever is forbidden, or beyond a budget, is merely dearer than the
incumbent, so the programme always has a solution however few edges it holds.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.cheapest.linear.simplex import ACTIVITY, Optimum, Simplex
from graphmotif.solvers.cheapest.question import Question
from graphmotif.solvers.control import Control
from graphmotif.solvers.kernel.types import Array

ABSENT = -1
INCUMBENT_COST = 1e3  # in the programme's units, which keeps it far above GLOP's tolerances
PENALTY = 4 * INCUMBENT_COST


class Cut(NamedTuple):
    """If the target is met within `members`, an arc enters them or one of them is the root."""

    members: tuple[int, ...]
    target: int  # a vertex that is used, or ~colour for a colour that is taken


class Programme:
    def __init__(self, question: Question, incumbent_cost: float) -> None:
        self.question, instance = question, question.instance
        self.scale = INCUMBENT_COST / incumbent_cost
        self.prices = question.prices.capped(PENALTY / self.scale)
        self.weights = np.minimum(instance.graph.weights, PENALTY / self.scale) * self.scale
        self.rank, self.color_rank = _root_order(question)
        self.simplex = Simplex()
        self.vertices: list[int] = []
        self.cuts: dict[Cut, int] = {}  # and their rows
        self._cuts_around: dict[int, set[int]] = {}
        self._arcs_from: dict[int, dict[int, int]] = {}  # the column for each head
        # Columns and rows by vertex, by option and by arc of the graph.
        self.used, self.root, self.inserted, self.entry_row = np.full((4, instance.order), ABSENT)
        self.taken = np.full(len(self.prices.match), ABSENT)
        self.arc_column = np.full(len(self.weights), ABSENT)
        self.arcs: list[tuple[int, int, int]] = []  # tail, head and column

        self.insertion_row = self._add_budget(instance.insertions)
        deletion_row = self._add_budget(instance.deletions)
        self._tree_row = self._add_budget(1)
        more_trees = self.prices.component * self.scale
        self.simplex.add_column(more_trees, [(self._tree_row, -1)], instance.components - 1)
        self._color_rows = [self.simplex.add_row(n, n) for n in instance.multiplicity.tolist()]
        for row, cost in zip(self._color_rows, self.prices.deletion * self.scale, strict=True):
            self.simplex.add_column(cost, [(row, 1), (deletion_row, 1)])

    def _add_budget(self, most: int) -> int:
        row = self.simplex.add_row(-np.inf, most)
        self.simplex.add_column(PENALTY, [(row, -1)])
        return row

    def add_vertices(self, vertices: Iterable[int], control: Control) -> None:
        simplex, palette = self.simplex, self.question.instance.palette
        for vertex in vertices:
            control.check(ACTIVITY)
            entry, role = simplex.add_row(0, 0), simplex.add_row(0, 0)
            options = range(palette.start[vertex], palette.start[vertex + 1])
            self.entry_row[vertex] = entry
            self.used[vertex] = simplex.add_column(0, [(entry, -1), (role, -1)], most=1)
            root_cost = 0 if options else PENALTY
            self.root[vertex] = simplex.add_column(root_cost, [(entry, 1), (self._tree_row, 1)])
            self.inserted[vertex] = simplex.add_column(
                self.prices.insertion[vertex] * self.scale, [(role, 1), (self.insertion_row, 1)]
            )
            for option in options:
                terms = [(role, 1), (self._color_rows[palette.colors[option]], 1)]
                self.taken[option] = simplex.add_column(
                    self.prices.match[option] * self.scale, terms
                )
            self.vertices.append(vertex)
            self._cuts_around[vertex], self._arcs_from[vertex] = set(), {}

    def add_edges(self, edges: Iterable[tuple[int, int]], control: Control) -> None:
        """Both directions of each. Their ends must have been added."""
        graph = self.question.instance.graph
        for one, other in edges:
            if other in self._arcs_from[one]:
                continue
            control.check(ACTIVITY)
            inside = [(row, -1) for row in self._cuts_around[one] & self._cuts_around[other]]
            for tail, head in ((one, other), (other, one)):
                first, last = graph.start[tail : tail + 2]
                arc = first + graph.heads[first:last].searchsorted(head)
                terms = [(self.entry_row[head], 1), *inside]
                column = self.simplex.add_column(self.weights[arc], terms)
                self.arc_column[arc] = self._arcs_from[tail][head] = column
                self.arcs.append((tail, head, column))

    def add_cut(self, cut: Cut) -> None:
        """What enters the members is what they use less the arcs among them, which are fewer."""
        members, inside = np.array(cut.members), set(cut.members)
        if cut.target >= 0:
            last_root = self.rank[cut.target] if self.rank[cut.target] >= 0 else np.inf
            counted, demands = members[members != cut.target], np.empty(0, int)
        else:
            last_root = self.color_rank[~cut.target]
            options = self.question.options_of(members)[0]
            options = options[self.question.instance.palette.colors[options] == ~cut.target]
            counted, demands = members, self.taken[options]
        negative = demands.tolist() + self.root[members[self.rank[members] > last_root]].tolist()
        for tail in cut.members:
            columns = self._arcs_from[tail]
            negative += [columns[head] for head in inside.intersection(columns)]
        terms = [(column, 1) for column in self.used[counted].tolist()]
        row = self.simplex.add_row(0, np.inf, terms + [(column, -1) for column in negative])
        self.cuts[cut] = row
        for member in cut.members:
            self._cuts_around[member].add(row)

    def binding_cuts(self, optimum: Optimum) -> list[Cut]:
        duals = optimum.duals.tolist()
        return [cut for cut, row in self.cuts.items() if row < len(duals) and duals[row] > 0]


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

"""An instance together with its prices, and its cheapest colours whatever the edges."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from graphmotif.errors import LimitError
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.types import Array

FINEST_UNIT = 1e-6  # costs with more decimals count as having no common unit

MAX_TABLE_CELLS = 50_000_000


class Prices(NamedTuple):
    """None is negative. An infinite price of an insertion or deletion forbids it."""

    match: Array  # for each option: a vertex with one of its colours, as in `Palette.colors`
    insertion: Array  # for each vertex
    deletion: Array  # for each colour
    component: float  # for each tree after the first

    def capped(self, most: float) -> Prices:
        match, insertion, deletion = (np.minimum(costs, most) for costs in self[:3])
        return Prices(match, insertion, deletion, min(self.component, most))


@dataclass(frozen=True)
class Question:
    """The instance gives the budgets. Its graph has weights, and its `size` is the motif's."""

    instance: Instance
    prices: Prices

    @cached_property
    def option_vertices(self) -> Array:
        return np.repeat(np.arange(self.instance.order), self.instance.list_lengths)

    @cached_property
    def candidates(self) -> Array:
        """The vertices that have a colour."""
        return np.flatnonzero(self.instance.list_lengths)

    @cached_property
    def supply(self) -> Array:
        """How many vertices have each colour."""
        return np.bincount(self.instance.palette.colors, minlength=len(self.prices.deletion))

    @cached_property
    def lightest_edges(self) -> Array:
        """For each vertex; infinite if it has no edge."""
        lightest = np.full(self.instance.order, np.inf)
        np.minimum.at(lightest, self.instance.graph.heads, self.instance.graph.weights)
        return lightest

    @cached_property
    def ceiling(self) -> float:
        """More than any match costs."""
        instance, prices = self.instance, self.prices
        per_vertex = instance.graph.weights.max(initial=0) + prices.component
        gaps = np.concatenate((prices.insertion, prices.deletion * instance.multiplicity))
        total = instance.order * per_vertex + prices.match.sum() + gaps[gaps < np.inf].sum()
        return 2 * float(total) or 1.0

    @cached_property
    def unit(self) -> float:
        """A number of which every cost is a multiple, or 0. Bounds can be rounded up to it."""
        costs = np.unique(np.hstack((self.instance.graph.weights, *self.prices)))
        steps = costs[costs < np.inf] / FINEST_UNIT
        whole = np.rint(steps)
        if steps.max(initial=0) > 2**53 or np.any(np.abs(steps - whole) > 2e-13 * steps):
            return 0.0
        return float(np.gcd.reduce(whole.astype(np.int64))) * FINEST_UNIT

    def options_of(self, vertices: Array) -> tuple[Array, Array]:
        """The options of these vertices, and for each the position of its vertex among them."""
        start = self.instance.palette.start
        lengths = start[vertices + 1] - start[vertices]
        positions = np.repeat(np.arange(len(vertices)), lengths)
        shifts = start[vertices + 1] - np.cumsum(lengths)
        return np.arange(len(positions)) + shifts[positions], positions

    def restrict(self, vertices: Array) -> Question:
        """The same question on a rising list of vertices, which are renumbered by position."""
        if len(vertices) == self.instance.order:
            return self
        prices = self.prices._replace(
            match=self.prices.match[self.options_of(vertices)[0]],
            insertion=self.prices.insertion[vertices],
        )
        return Question(self.instance.restrict(vertices), prices)


def assign_colors(question: Question, members: Array) -> dict[int, int] | None:
    """The cheapest colours for a match on exactly these vertices; None if the budgets forbid it."""
    instance, prices = question.instance, question.prices
    start = instance.palette.start
    colored = members[start[members + 1] > start[members]]
    least = max(instance.least_matched, len(members) - instance.insertions)
    if least > min(len(colored), instance.size):
        return None
    options, positions = question.options_of(colored)
    table = _table(question, options, positions, prices.match[options], least, len(colored) - least)
    table[instance.size :, : len(colored)] = prices.insertion[colored]
    try:
        columns = linear_sum_assignment(table)[1][: instance.size]
    except ValueError:  # no assignment has a finite cost
        return None
    pairs = sorted(zip(columns.tolist(), _slot_colors(question).tolist(), strict=True))
    return {int(colored[column]): color for column, color in pairs if column < len(colored)}


def assignment_bound(question: Question) -> float:
    """The least that a match could cost if each matched vertex only needed its lightest edge."""
    instance, prices = question.instance, question.prices
    if len(question.candidates) < instance.least_matched:
        return math.inf
    links = question.lightest_edges[question.option_vertices]
    if instance.components > 1:
        links = np.minimum(links, prices.component)
    links[links == np.inf] = 0
    # The root of the first tree needs no link.
    return max(0.0, _fill_motif(question, prices.match + links) - float(links.max()))


def _fill_motif(question: Question, costs: Array) -> float:
    """The least total of these costs of options and of deletions."""
    instance = question.instance
    # The other colours take fewer than `size` vertices, so a colour needs only its cheapest few.
    options = np.lexsort((costs, instance.palette.colors))
    colors = instance.palette.colors[options]
    options = options[np.arange(len(colors)) - np.searchsorted(colors, colors) < instance.size]
    positions = np.unique(question.option_vertices[options], return_inverse=True)[1]
    table = _table(question, options, positions, costs[options], instance.least_matched, 0)
    try:
        return float(table[linear_sum_assignment(table)].sum())
    except ValueError:
        return math.inf


def _slot_colors(question: Question) -> Array:
    multiplicity = question.instance.multiplicity
    return np.repeat(np.arange(len(multiplicity)), multiplicity)


def _table(
    question: Question, options: Array, positions: Array, costs: Array, least: int, spare_rows: int
) -> Array:
    """A row for each slot of the motif, a column for each vertex and each possible deletion."""
    size, vertices = question.instance.size, int(positions.max()) + 1
    shape = (size + spare_rows, vertices + size - least)
    if math.prod(shape) > MAX_TABLE_CELLS:
        raise LimitError(f"a motif of {size:,} is too large to price on {vertices:,} vertices")
    by_color = np.full((len(question.prices.deletion), shape[1]), np.inf)
    by_color[question.instance.palette.colors[options], positions] = costs
    by_color[:, vertices:] = question.prices.deletion[:, None]
    table = np.zeros(shape)
    table[:size] = by_color[_slot_colors(question)]
    return table

"""An instance together with its prices."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.types import Array

FINEST_UNIT = 1e-6  # costs with more decimals count as having no common unit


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

"""Giving colours to vertices at the least cost, whatever the edges between them."""

from __future__ import annotations

import math

import numpy as np
from scipy.optimize import linear_sum_assignment

from graphmotif.errors import LimitError
from graphmotif.solvers.cheapest.question import Question
from graphmotif.solvers.kernel.types import Array

MAX_TABLE_CELLS = 50_000_000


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

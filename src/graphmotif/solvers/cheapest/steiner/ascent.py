"""Wong's dual ascent: a lower bound for a Steiner tree whose arcs point away from a root.

The tree must enter every set of vertices that holds a terminal but not the root. Around each
terminal such a set grows. It is charged the cost of the cheapest arc into it, that amount is taken
off all arcs into it, and the arcs that are now free bring in more vertices. A tree costs at least
the sum of the charges plus what is left on its own arcs.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.types import Array, Graph

OUTSIDE = np.inf


class Ascent(NamedTuple):
    """Arcs are read backwards: an arc listed at v with head u stands for the step from u to v."""

    terminals: Array  # the root is the last
    left: Array  # of each arc's cost
    charged: Array  # for each terminal but the root, the total charge of its sets
    joined: Array  # [terminal, vertex]: that total when the vertex came in, or OUTSIDE

    @property
    def bound(self) -> float:
        return float(self.charged.sum())

    def charges_around(self) -> Array:
        """[vertex, terminal]: the charge of those sets of the terminal that hold the vertex."""
        return np.ascontiguousarray(np.maximum(self.charged - self.joined.T, 0))


def ascend(inward: Graph, terminals: Array, stop: Array) -> Ascent:
    """An arc of `inward` weighs what the step from its head to the vertex that lists it costs."""
    others, order = len(terminals) - 1, len(inward.start) - 1
    joined = np.full((others, order), OUTSIDE)
    ascent = Ascent(terminals, inward.weights.copy(), np.zeros(others), joined)
    borders = np.empty((others, len(inward.heads)), np.int32)
    _ascend(inward, ascent, borders, np.zeros(others, np.int64), np.ones(others, np.bool_), stop)
    return ascent


@kernel
def _ascend(
    inward: Graph, ascent: Ascent, borders: Array, sizes: Array, active: Array, stop: Array
) -> None:
    """`borders[t, :sizes[t]]` are the arcs into the set of terminal t."""
    terminals, left, charged, joined = ascent
    for index in range(len(sizes)):
        sizes[index] = _take_in(inward, ascent, index, terminals[index], borders[index], 0)
    while not is_set(stop):
        # Charging the set with the fewest arcs leaves most for the others.
        index = -1
        for other in range(len(sizes)):
            if active[other] and (index < 0 or sizes[other] < sizes[index]):
                index = other
        if index < 0:
            return
        border, before = borders[index], sizes[index]
        sizes[index] = _follow_free_arcs(inward, ascent, index, border, before)
        for other in range(len(terminals)):
            # The set of an active terminal inside this one will do for both.
            if other != index and (other == len(sizes) or active[other]):
                active[index] &= joined[index, terminals[other]] == OUTSIDE
        if not active[index] or sizes[index] > before:
            continue
        charge = np.inf
        for position in range(sizes[index]):
            charge = min(charge, left[border[position]])
        charged[index] += charge
        if charge == np.inf:  # the root cannot reach this terminal
            return
        for position in range(sizes[index]):
            left[border[position]] -= charge


@helper
def _take_in(
    inward: Graph, ascent: Ascent, index: int, vertex: int, border: Array, size: int
) -> int:
    ascent.joined[index, vertex] = ascent.charged[index]
    for arc in range(inward.start[vertex], inward.start[vertex + 1]):
        if ascent.joined[index, inward.heads[arc]] == OUTSIDE:
            border[size] = arc
            size += 1
    return size


@helper
def _follow_free_arcs(inward: Graph, ascent: Ascent, index: int, border: Array, size: int) -> int:
    """Take in every vertex with a free path into the set. Returns the size of the new border."""
    position = 0
    while position < size:
        arc = border[position]
        if ascent.left[arc] == 0 and ascent.joined[index, inward.heads[arc]] == OUTSIDE:
            size = _take_in(inward, ascent, index, inward.heads[arc], border, size)
        position += 1
    kept = 0
    for position in range(size):
        if ascent.joined[index, inward.heads[border[position]]] == OUTSIDE:
            border[kept] = border[position]
            kept += 1
    return kept

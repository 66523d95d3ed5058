"""Solving many random problems at once, to see how many edges the search finds by chance."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.assignment.descent import (
    EMPTY,
    Options,
    solve_each,
)
from graphmotif.solvers.kernel.arrays import empty, zeros
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.types import Array, Graph

PATIENCE = 2_000  # steps for one group; a problem that needs more keeps its best so far


@kernel
def draw_within_strata(items: Array, bounds: Array, strata: Array, uniform: Array) -> Array:
    """For each row of `uniform`, distinct random items: one from each of `strata`, in turn.

    Stratum s is `items[bounds[s]:bounds[s + 1]]`, which this shuffles in place.
    """
    drawn = empty(uniform.shape, np.int64)
    first_free = empty(len(bounds), np.int64)
    for row in range(len(drawn)):
        for stratum in strata:
            first_free[stratum] = bounds[stratum]
        for column in range(len(strata)):
            low, high = first_free[strata[column]], bounds[strata[column] + 1]
            pick = low + int(uniform[row, column] * (high - low))
            items[low], items[pick] = items[pick], items[low]
            drawn[row, column] = items[low]
            first_free[strata[column]] += 1
    return drawn


def assign_each(graph: Graph, lists: Options, problems: Array) -> Array:
    """Each row of `problems` names a list for each position. Returns their vertices, or EMPTY."""
    if len(problems) == 0:
        return np.empty(problems.shape, np.int64)
    return solve_each(graph, lists, problems, PATIENCE)[0]


@kernel
def edges_within(graph: Graph, strength: Array, sets: Array) -> tuple[Array, Array]:
    """For each row of vertices, the weight of the edges among them, and the weight expected.

    `strength` is scaled so that u and v are joined by chance with odds strength[u] * strength[v].
    """
    observed, expected = zeros(len(sets), np.float64), zeros(len(sets), np.float64)
    row_of = zeros(len(strength), np.int32)
    earlier = empty(sets.shape[1], np.float64)
    for row in range(len(sets)):
        count = 0
        for u in sets[row]:
            if u == EMPTY:
                continue
            for arc in range(graph.start[u], graph.start[u + 1]):
                if row_of[np.uint32(graph.heads[arc])] == row + 1:
                    observed[row] += graph.weights[arc]
            chance = 0.0
            for index in range(count):
                odds = strength[u] * earlier[index]
                chance += odds / (1 + odds)
            expected[row] += chance
            row_of[u], earlier[count] = row + 1, strength[u]
            count += 1
    return observed, expected

"""What the dual values of a programme say about the arcs that it lacks.

The dual values put a worth on entering each vertex and each cut. An arc's gain is the worth of what
it enters less its cost. Every match costs at least the programme's optimum less the gains of its
arcs, so only arcs with a gain need to be added.

Left at that, every missing neighbour would seem a free way in, although it must itself be reached.
So, as in dual ascent, each worth is spread backwards over the missing vertices until the costs of
the arcs have used it up. Only an arc that starts inside the programme can then have a gain.
"""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.cheapest.linear.programme import ABSENT, Programme
from graphmotif.solvers.cheapest.linear.simplex import ACTIVITY, Optimum
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.types import Array, Graph, int64

NO_WORTH = 1e-10  # in the programme's units


class Spread(NamedTuple):
    """How far the worth of one vertex or cut has come."""

    reached: Array
    onward: Array  # for each of those, the next vertex on its way in; ABSENT if it is inside


class Gains(NamedTuple):
    """The missing arcs that have a gain, in the programme's units."""

    tails: Array
    heads: Array
    amounts: Array
    spreads: list[Spread]

    def most_for_one_match(self) -> float:
        """A match has at most one arc into each vertex."""
        greatest = np.zeros(self.heads.max(initial=0) + 1)
        np.maximum.at(greatest, self.heads, self.amounts)
        return float(greatest.sum())


def find_gains(programme: Programme, optimum: Optimum, barred: list[int]) -> Gains:
    """`barred` are the vertices that the current branch may not use."""
    graph, is_missing = programme.question.instance.graph, programme.used == ABSENT
    worth = optimum.duals[programme.insertion_row] - programme.prices.insertion * programme.scale
    worth[programme.vertices] = _entry_worth(programme, optimum)
    worth[barred] = -np.inf
    # An arc listed at v with head u stands here for the step from u to v.
    gains = np.repeat(np.minimum(worth, 0), np.diff(graph.start)) - programme.weights

    sources = [(np.array([vertex]), worth[vertex]) for vertex in np.flatnonzero(worth > 0)]
    cuts = programme.binding_cuts(optimum)
    sources += [(cut.members, optimum.duals[row]) for row, cut in cuts.items()]
    sources.sort(key=lambda source: len(source[0]))  # small sets take least from the others
    worth_left, (reached, onward) = np.zeros(len(worth)), np.empty((2, len(worth)), np.int64)
    spreads = []
    for members, amount in sources:
        programme.control.check(ACTIVITY)
        count = _spread(graph, gains, is_missing, members, amount, worth_left, reached, onward)
        spreads.append(Spread(reached[:count].copy(), onward[reached[:count]]))

    arcs = np.flatnonzero((gains > 0) & ~programme.has_arc)
    arcs = arcs[~np.isin(graph.heads[arcs], barred)]
    return Gains(
        graph.heads[arcs], graph.start.searchsorted(arcs, "right") - 1, gains[arcs], spreads
    )


def _entry_worth(programme: Programme, optimum: Optimum) -> Array:
    """The dual value of entering each vertex, less what it would then lose by being used."""
    vertices, reduced = np.array(programme.vertices), optimum.reduced_costs
    cheapest_role = np.zeros(len(programme.used))
    cheapest_role[vertices] = reduced[programme.inserted[vertices]]
    np.minimum.at(cheapest_role, programme.question.option_vertices, reduced[programme.taken])
    loss = np.maximum(reduced[programme.used[vertices]] + cheapest_role[vertices], 0)
    is_unused = optimum.values[programme.used[vertices]] == 0
    return np.asarray(optimum.duals[programme.entry_row[vertices]] - loss * is_unused)


@kernel
def _spread(
    graph: Graph,
    gains: Array,
    is_missing: Array,
    members: Array,
    amount: float,
    worth_left: Array,
    reached: Array,
    onward: Array,
) -> int:
    """Dijkstra's algorithm by falling worth. Adds to `gains`, and counts the vertices reached.

    `worth_left` is zero before and after.
    """
    heap = [(-amount, int64(vertex)) for vertex in members]
    heapq.heapify(heap)
    for vertex in members:
        worth_left[vertex], onward[vertex] = amount, ABSENT
    count = 0
    while len(heap) > 0:
        negated, vertex = heapq.heappop(heap)
        if -negated < worth_left[vertex]:
            continue
        reached[count] = vertex
        count += 1
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            tail, left = graph.heads[arc], worth_left[vertex] + min(gains[arc], 0.0)
            if left > worth_left[tail] + NO_WORTH and is_missing[tail]:
                worth_left[tail], onward[tail] = left, vertex
                heapq.heappush(heap, (-left, int64(tail)))
    for vertex in reached[:count]:
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            gains[arc] += max(worth_left[vertex] - worth_left[graph.heads[arc]], 0.0)
    for vertex in reached[:count]:
        worth_left[vertex] = 0
    return count

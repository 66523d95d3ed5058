"""What the linear programme should get next: the cuts that its solution breaks, and gainful edges.

Cuts are found by maximum flows from the roots, and edges by the dual values.

The dual values put a worth on entering each vertex and each cut. An arc's gain is the worth of what
it enters less its cost. Every match costs at least the programme's optimum less the gains of its
arcs, so only arcs with a gain need to be added.

Left at that, every missing neighbour would seem a free way in, although it must itself be reached.
So, as in dual ascent, each worth is spread backwards over the missing vertices until the costs of
the arcs have used it up. Only an arc that starts inside the programme can then have a gain.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.cheapest.linear_programme import ABSENT, ACTIVITY, Cut, Optimum, Programme
from graphmotif.solvers.instance import offsets
from graphmotif.solvers.kernel.arrays import empty, zeros
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.types import Array, Graph, int64

LEAST_VIOLATION = 1e-5
NOTHING = 1e-9  # of a flow
MAX_FLOW_CUTS = 50  # in one round

NO_WORTH = 1e-10  # in the programme's units

LEAST_GAIN = 1e-8  # in the programme's units
NEW_VERTICES = 30  # arcs to missing vertices in one round
NEW_ARCS = 2  # into each vertex in one round


class FlowNetwork(NamedTuple):
    """The programme's arcs, listed at their heads. Vertices go by their order in the programme."""

    start: Array
    tails: Array
    reverse: Array


def overused_edges(programme: Programme, values: Array) -> list[tuple[int, int]]:
    """The edges that are used more than their first end."""
    tails, heads, columns = programme.arc_table()
    both_ways = np.repeat(values[columns].reshape(-1, 2).sum(axis=1), 2)
    is_overused = both_ways > values[programme.used[tails]] + LEAST_VIOLATION
    return list(zip(tails[is_overused].tolist(), heads[is_overused].tolist(), strict=True))


def broken_cuts(programme: Programme, values: Array) -> list[Cut]:
    vertices = np.array(programme.vertices)
    position = np.zeros(programme.question.instance.order, np.int64)
    position[vertices] = np.arange(len(vertices))
    tails, heads, columns = programme.arc_table()
    by_head = np.argsort(position[heads], kind="stable")
    start = offsets(np.bincount(position[heads], minlength=len(vertices)))
    network = FlowNetwork(start, position[tails[by_head]], np.argsort(by_head)[by_head ^ 1])
    flows, roots = values[columns[by_head]], values[programme.root[vertices]]
    ranks = programme.rank[vertices]
    is_covered = np.zeros(len(vertices), np.bool_)
    cuts: list[Cut] = []
    for target, demand in _targets(programme, values, position):
        if len(cuts) >= MAX_FLOW_CUTS:
            break
        if target >= 0 and is_covered[position[target]]:
            continue
        programme.control.check(ACTIVITY)
        supply = np.where(ranks <= programme.last_root(target), roots, 0.0)
        shortfall, inside = _starved(network, flows.copy(), supply.copy(), demand.copy())
        if shortfall > LEAST_VIOLATION:
            # A trickle on every arc picks a second cut, with few arcs to get round it by.
            trickle = shortfall / (len(flows) + 1)
            wider = _starved(network, flows + trickle, supply, demand)[1]
            is_covered |= inside
            cuts.append(Cut(vertices[wider], target))
            if np.any(wider != inside):
                cuts.append(Cut(vertices[inside], target))
    return cuts


def _targets(programme: Programme, values: Array, position: Array) -> Iterator[tuple[int, Array]]:
    """Each target and what it needs at each vertex."""
    question, count = programme.question, len(programme.vertices)
    colors, holders = question.instance.palette.colors, position[question.option_vertices]
    taken = values[programme.taken]
    for color in np.flatnonzero(question.instance.multiplicity == 1).tolist():
        options = np.flatnonzero((colors == color) & (taken > NOTHING))
        if len(options):
            yield ~color, np.bincount(holders[options], taken[options], count)
    used = values[programme.used[programme.vertices]]
    for index in np.argsort(-used, kind="stable")[: np.count_nonzero(used > NOTHING)].tolist():
        vertex, demand = programme.vertices[index], np.zeros(count)
        demand[index] = used[index]
        yield vertex, demand


@kernel
def _starved(
    network: FlowNetwork, room: Array, supply: Array, demand: Array
) -> tuple[float, Array]:
    """Meet as much demand as the arcs have room for, using up the three arrays.

    Returns what is not met, and the vertices from which more could still flow to it.
    """
    count = len(supply)
    queue, onward = empty(count, np.int64), empty(count, np.int64)
    inside = zeros(count, np.bool_)
    while True:
        head = tail = 0
        shortfall = 0.0
        for vertex in range(count):
            inside[vertex], onward[vertex] = demand[vertex] > NOTHING, -1
            if inside[vertex]:
                shortfall += demand[vertex]
                queue[tail] = vertex
                tail += 1
        while head < tail and supply[queue[head]] <= NOTHING:
            for arc in range(network.start[queue[head]], network.start[queue[head] + 1]):
                earlier = network.tails[arc]
                if room[arc] > NOTHING and not inside[earlier]:
                    inside[earlier], onward[earlier], queue[tail] = True, arc, earlier
                    tail += 1
            head += 1
        if head == tail:
            return shortfall, inside
        vertex, amount = queue[head], supply[queue[head]]
        while onward[vertex] >= 0:
            amount = min(amount, room[onward[vertex]])
            vertex = network.tails[network.reverse[onward[vertex]]]
        amount = min(amount, demand[vertex])
        demand[vertex] -= amount
        vertex = queue[head]
        supply[vertex] -= amount
        while onward[vertex] >= 0:
            room[onward[vertex]] -= amount
            room[network.reverse[onward[vertex]]] += amount
            vertex = network.tails[network.reverse[onward[vertex]]]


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


def first_edges(programme: Programme) -> list[tuple[int, int]]:
    """The lightest few from each vertex of the programme to the others."""
    graph, edges = programme.question.instance.graph, []
    for vertex in programme.vertices:
        arcs = np.arange(graph.start[vertex], graph.start[vertex + 1])
        arcs = arcs[programme.used[graph.heads[arcs]] != ABSENT]
        arcs = arcs[np.argsort(graph.weights[arcs], kind="stable")[:NEW_ARCS]]
        edges += [(vertex, head) for head in graph.heads[arcs].tolist()]
    return edges


def gainful_edges(programme: Programme, gains: Gains) -> list[tuple[int, int]]:
    """The arcs of greatest gain, and the paths by which they lead back into the programme."""
    tails, heads, amounts, spreads = gains
    best = np.lexsort((-amounts, heads))
    place_at_head = np.arange(len(best)) - heads[best].searchsorted(heads[best])
    best = best[(place_at_head < NEW_ARCS) & (amounts[best] > LEAST_GAIN)]
    leaves_programme = programme.used[heads[best]] == ABSENT
    leaving = best[leaves_programme]
    # Of equals, hubs come first: they are likelier to serve again.
    degrees = np.diff(programme.question.instance.graph.start)[heads[leaving]]
    leaving = leaving[np.lexsort((-degrees, -amounts[leaving]))[:NEW_VERTICES]]
    chosen = np.append(best[~leaves_programme], leaving)
    edges = list(zip(tails[chosen].tolist(), heads[chosen].tolist(), strict=True))
    return edges + _paths_back(heads[leaving], spreads, len(programme.used))


def _paths_back(starts: Array, spreads: list[Spread], order: int) -> list[tuple[int, int]]:
    """The edges along which any worth was spread to these vertices."""
    is_start, onward = np.zeros(order, np.bool_), np.full(order, ABSENT)
    is_start[starts] = True
    edges = []
    for spread in spreads:
        onward[spread.reached] = spread.onward
        for vertex in spread.reached[is_start[spread.reached]].tolist():
            while (following := int(onward[vertex])) != ABSENT:
                edges.append((vertex, following))
                vertex = following
    return edges

"""Finding cuts that a solution of the programme breaks, by maximum flows from the roots."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.cheapest.linear.programme import Cut, Programme
from graphmotif.solvers.cheapest.linear.simplex import ACTIVITY
from graphmotif.solvers.instance import offsets
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.types import Array

LEAST_VIOLATION = 1e-5
NOTHING = 1e-9  # of a flow
MAX_FLOW_CUTS = 50  # in one round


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
    queue, onward = np.empty(count, np.int64), np.empty(count, np.int64)
    inside = np.zeros(count, np.bool_)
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

"""What branch and bound remembers, and the scratch arrays of one node.

A node has decided some vertices: `CHOSEN` ones are in the match and `BARRED` ones are not. Of the
others, a vertex is *free* if it would raise the rank of the chosen set. Any other is *paid*: it
costs an insertion, whatever is chosen later. An *island* is a component of the chosen and free
vertices. Islands are crossed at no cost, and only paid vertices lead from one to another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from graphmotif.solvers.kernel.arrays import empty, zeros
from graphmotif.solvers.kernel.jit import allocating_helper, helper
from graphmotif.solvers.kernel.matching import Matching, new_matching
from graphmotif.solvers.kernel.types import Array, Graph, Palette

UNDECIDED, CHOSEN, BARRED = 0, 1, 2
NO_ISLAND, UNLABELLED = -1, -2

# Why a vertex is on the trail. A guess is undone by barring it.
IMPLIED, GUESS, SURE_GUESS = 0, 1, 2

# Positions in `Trail.counters`.
DEPTH, WORK, STAMP, BEST_SIZE = 0, 1, 2, 3

# What looking at a node can yield, besides a vertex to branch on.
DEAD_END, CHANGED, SOLVED, NO_VERDICT = -1, -2, -3, -4


class Goal(NamedTuple):
    matched: int
    insertions: int
    components: int
    weighted: bool  # weight has a limit, or is being minimised
    minimize: bool  # keep looking for lighter matches after the first
    greedy: bool  # a vertex that every largest matching uses may be added to any match beside it


class Trail(NamedTuple):
    """The state that lasts from one slice of work to the next."""

    status: Array
    vertices: Array  # decided vertices, in order
    reasons: Array
    counters: Array
    best: Array  # vertices of the last match found
    weight_limit: Array  # one number; it falls as matches are found


class Scratch(NamedTuple):
    colored: Array
    chosen: Array
    queue: Array
    seen: Array  # holds a stamp, so that it need not be cleared
    first_step: Array
    cost: Array  # zero without weights
    # Islands; those with a chosen vertex come first.
    island_of: Array
    members: Array
    labelled: Array  # one number: how many members there are
    island_start: Array
    island_gain: Array
    # Paid vertices beside each island, and what each would bring.
    contacts: Array
    contact_start: Array
    connectors: Array
    scores: Array
    share: Array
    next_in_family: Array
    largest: Array
    supply_of_others: Array
    # Per colour.
    free_color: Array
    wanted_color: Array
    family: Array
    family_head: Array
    family_rank: Array
    supply: Array
    # Matchings of the chosen vertices, of all that can be reached, and one for trying things.
    own: Matching
    whole: Matching
    trial: Matching


def new_trail(order: int, weight_limit: float) -> Trail:
    status, vertices, reasons, best = np.zeros((4, order), np.int32)
    return Trail(status, vertices, reasons, np.zeros(4, np.int64), best, np.array([weight_limit]))


@allocating_helper
def new_scratch(graph: Graph, palette: Palette) -> Scratch:
    order = len(graph.start) - 1
    rows = zeros((12, order + 1), np.int32)
    by_color = zeros((6, len(palette.slot_start) - 1), np.int32)
    island_of, colored = empty(order, np.int32), 0
    for vertex in range(order):
        island_of[vertex] = NO_ISLAND
        if palette.start[vertex] < palette.start[vertex + 1]:
            rows[0, colored] = vertex
            colored += 1
    return Scratch(
        colored=rows[0, :colored],
        chosen=rows[1],
        queue=rows[2],
        seen=zeros(order, np.int64),
        first_step=rows[3],
        cost=zeros(order, np.float64),
        island_of=island_of,
        members=rows[5],
        labelled=zeros(1, np.int64),
        island_start=rows[6],
        island_gain=rows[7],
        contacts=empty(len(graph.heads), np.int32),
        contact_start=rows[8],
        connectors=rows[9],
        scores=zeros((3, order), np.int32),
        share=rows[10],
        next_in_family=rows[11],
        largest=rows[4],
        supply_of_others=zeros(3, np.int64),
        free_color=by_color[0],
        wanted_color=by_color[1],
        family=by_color[2],
        family_head=by_color[3],
        family_rank=by_color[4],
        supply=by_color[5],
        own=new_matching(palette),
        whole=new_matching(palette),
        trial=new_matching(palette),
    )


@helper
def decide(trail: Trail, vertex: int, status: int, reason: int) -> None:
    depth = trail.counters[DEPTH]
    trail.status[vertex] = status
    trail.vertices[depth], trail.reasons[depth] = vertex, reason
    trail.counters[DEPTH] += 1


@helper
def new_stamp(trail: Trail) -> int:
    trail.counters[STAMP] += 1
    return int(trail.counters[STAMP])


@helper
def degree(graph: Graph, vertex: int) -> int:
    return int(graph.start[vertex + 1] - graph.start[vertex])

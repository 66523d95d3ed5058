"""Two reasons to drop a subtree: the rest would cost too much, or its terminals have a detour.

A detour for a set of terminals joins each of them to an anchor, a terminal outside the set. The
rest of any Steiner tree holds the anchors, so a subtree that costs more than a detour could be
swapped for it (Hougardy, Silvanus and Vygen). Each set's cheapest known detour is stored as a
label at the made-up vertex DETOUR.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from graphmotif.solvers.cheapest.steiner.tables import NONE, Tables, add_label, find_label
from graphmotif.solvers.instance import WEIGHT_TOLERANCE
from graphmotif.solvers.kernel.jit import helper
from graphmotif.solvers.kernel.types import Array

DETOUR = -1


class Guide(NamedTuple):
    """What the search knows beforehand. Terminals go by their position; the root is the last."""

    terminals: Array
    charges: Array  # [vertex, terminal], from `Ascent.charges_around`
    by_charge: Array  # [terminal]: all terminals, by falling charge of its sets around them
    from_root: Array  # the distance of each vertex, by what the ascent left of the costs
    tolls: Array  # what each vertex costs
    distance: Array  # [vertex, terminal], with the vertex's own toll
    by_distance: Array  # [vertex]: all terminals, nearest first


@helper
def _first_outside(ranking: Array, row: int, terminals: int) -> int:
    position = 0
    while terminals >> ranking[row, position] & 1:  # ends, since no set holds the root
        position += 1
    return int(ranking[row, position])


@helper
def rest_bound(guide: Guide, vertex: int, terminals: int) -> float:
    """The least that it costs to reach this vertex and all other terminals from the root."""
    total = float(guide.from_root[vertex])
    for index in range(guide.charges.shape[1]):
        innermost = guide.terminals[_first_outside(guide.by_charge, index, terminals)]
        total += max(guide.charges[vertex, index], guide.charges[innermost, index])
    return total


@helper
def has_cheaper_detour(tables: Tables, detour: int, cost: float) -> bool:
    return bool(detour != NONE and tables.labels[detour]["cost"] * (1 + WEIGHT_TOLERANCE) < cost)


@helper
def _offer_detour(tables: Tables, terminals: int, cost: float, anchors: int) -> None:
    detour = find_label(tables, DETOUR, terminals)
    if detour == NONE:
        detour = add_label(tables, DETOUR, terminals)
    if cost < tables.labels[detour]["cost"]:
        tables.labels[detour]["cost"], tables.anchors[detour] = cost, anchors


@helper
def note_detour(guide: Guide, tables: Tables, vertex: int, terminals: int, cost: float) -> None:
    """A subtree with a shortest path to another terminal is a detour."""
    anchor, shortest = 0, np.inf
    for index in range(len(guide.terminals)):
        # The root is in no set, so its turn goes to the subtree's own vertex.
        is_last = index == len(guide.terminals) - 1
        if is_last or terminals >> index & 1:
            start = vertex if is_last else guide.terminals[index]
            nearest = _first_outside(guide.by_distance, start, terminals)
            # The subtree needs its own vertex, whose toll its cost leaves out.
            toll = 0.0 if is_last else guide.tolls[vertex]
            if guide.distance[start, nearest] + toll < shortest:
                anchor, shortest = nearest, guide.distance[start, nearest] + toll
    _offer_detour(tables, terminals, cost + shortest, 1 << anchor)


@helper
def join_detours(tables: Tables, first: int, second: int) -> None:
    """Two detours make one for both sets, unless each leans on the other."""
    one, other = tables.labels[first], tables.labels[second]
    anchors, other_anchors = tables.anchors[first], tables.anchors[second]
    if not (anchors & other["terminals"] and other_anchors & one["terminals"]):
        both = one["terminals"] | other["terminals"]
        _offer_detour(tables, both, one["cost"] + other["cost"], (anchors | other_anchors) & ~both)

"""The recurrence of Dreyfus and Wagner for Steiner trees, as an A* search and as a full table.

A subtree hangs from a vertex. It grows by a step towards the root, or by joining another subtree at
the same vertex. Subtrees are settled in the order of their cost plus a bound on the rest, so the
first that hangs from the root and holds all other terminals is a cheapest Steiner tree.

A label stands for the cheapest known tree that hangs from a vertex and holds a set of terminals.
The tables of labels have a fixed size; the search gives up when they are full.

A subtree is dropped if the rest would cost too much, or if its terminals have a detour. A detour
for a set of terminals joins each of them to an anchor, a terminal outside the set. The rest of any
Steiner tree holds the anchors, so a subtree that costs more than a detour could be swapped for it
(Hougardy, Silvanus and Vygen). Each set's cheapest known detour is stored as a label at the made-up
vertex DETOUR.

The full table has every set of terminals at every vertex. It prunes nothing, but a step costs far
less than in the search. That wins on small graphs in which very many trees are nearly the cheapest.
"""

from __future__ import annotations

import heapq
import math
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.instance import WEIGHT_TOLERANCE
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.types import Array, Graph, int64, uint64

NONE = 0  # labels are numbered from 1, so that tables start as untouched zeros
LABEL = np.dtype(
    [
        ("terminals", np.int64),  # a bit for each
        ("cost", np.float64),  # without the toll of the vertex itself
        ("vertex", np.int32),
        ("next", np.int32),  # in its hash bucket
        ("first", np.int32),  # the label that it extends, or the two that it joins
        ("second", np.int32),
    ]
)
LABELS, SHELF_END = 0, 1  # positions in `Tables.used`

GAVE_UP = -1  # what the search returns when its tables are full
SCANS_PER_LABEL = 4000  # pairs of subtrees that may be looked at, for each place in the tables

DETOUR = -1  # in place of a vertex

MAX_CELLS = 2**26  # of the full table, 12 bytes each
JOINED = -1  # in the full table: no step led here, but two subtrees were joined


class Tables(NamedTuple):
    labels: Array
    buckets: Array
    is_settled: Array
    anchors: Array  # of the detours
    # The settled labels of each vertex lie side by side on a shelf, to be scanned quickly.
    shelf_start: Array
    shelf_size: Array
    shelved_terminals: Array
    shelved_labels: Array
    used: Array


def new_tables(capacity: int, order: int) -> Tables:
    """`capacity` is a power of two."""
    return Tables(
        labels=np.zeros(capacity, LABEL),
        buckets=np.zeros(capacity, np.int32),
        is_settled=np.zeros(capacity, np.bool_),
        anchors=np.zeros(capacity, np.int64),
        shelf_start=np.zeros(order, np.int64),
        shelf_size=np.zeros(order, np.int64),
        shelved_terminals=np.zeros(4 * capacity, np.int64),  # room for shelves that were outgrown
        shelved_labels=np.zeros(4 * capacity, np.int32),
        used=np.zeros(2, np.int64),
    )


@helper
def _bucket(tables: Tables, vertex: int, terminals: int) -> int:
    mixed = uint64(terminals) * uint64(0x9E3779B97F4A7C15)
    return int(np.int64((mixed >> uint64(32)) + uint64(vertex))) & (len(tables.buckets) - 1)


@helper
def _find_label(tables: Tables, vertex: int, terminals: int) -> int:
    label = int(tables.buckets[_bucket(tables, vertex, terminals)])
    while label != NONE:
        entry = tables.labels[label]
        if entry["terminals"] == terminals and entry["vertex"] == vertex:
            break
        label = entry["next"]
    return label


@helper
def _add_label(tables: Tables, vertex: int, terminals: int) -> int:
    tables.used[LABELS] += 1
    label, bucket = int(tables.used[LABELS]), _bucket(tables, vertex, terminals)
    entry = tables.labels[label]
    entry["terminals"], entry["vertex"], entry["cost"] = terminals, vertex, np.inf
    entry["next"], tables.buckets[bucket] = tables.buckets[bucket], label
    return label


@helper
def _shelve(tables: Tables, label: int) -> None:
    vertex = tables.labels[label]["vertex"]
    start, size = tables.shelf_start[vertex], tables.shelf_size[vertex]
    if size & (size - 1) == 0:  # the shelf is full: move to one of twice the size
        end = tables.used[SHELF_END]
        for offset in range(size):
            tables.shelved_terminals[end + offset] = tables.shelved_terminals[start + offset]
            tables.shelved_labels[end + offset] = tables.shelved_labels[start + offset]
        tables.shelf_start[vertex] = start = end
        tables.used[SHELF_END] += max(1, 2 * size)
    tables.shelved_terminals[start + size] = tables.labels[label]["terminals"]
    tables.shelved_labels[start + size] = label
    tables.shelf_size[vertex] += 1


def vertices_of(tables: Tables, label: int) -> Array:
    """The vertices of the tree that a label stands for."""
    parts = [label]
    for part in parts:
        entry = tables.labels[part]
        parts += [child for child in (entry["first"], entry["second"]) if child != NONE]
    return np.unique(tables.labels["vertex"][parts])


@kernel
def search_subtrees(
    inward: Graph, guide: Guide, tables: Tables, cutoff: float, bound: Array, stop: Array
) -> int:
    """The label of a cheapest tree, NONE if none costs less than `cutoff`, or GAVE_UP.

    `bound[0]` is kept at a lower bound on such a tree.
    """
    others, capacity = len(guide.terminals) - 1, len(tables.labels)
    heap = [(0.0, int64(0)) for _ in range(0)]
    for index in range(others):
        key, label = _offer(guide, tables, cutoff, guide.terminals[index], 1 << index, 0.0, 0, 0)
        if label != NONE:
            heapq.heappush(heap, (key, -label))  # on a tie the newest goes first
    scans = 0
    while len(heap) > 0:
        bound[0], label = heapq.heappop(heap)
        label = -label
        entry = tables.labels[label]
        vertex, terminals, cost = entry["vertex"], entry["terminals"], entry["cost"]
        if vertex == guide.terminals[others] and terminals == (1 << others) - 1:
            return label
        detour = _find_label(tables, DETOUR, terminals)
        if tables.is_settled[label] or _has_cheaper_detour(tables, detour, cost):
            continue
        tables.is_settled[label] = True

        first_arc, shelf = inward.start[vertex], tables.shelf_start[vertex]
        arcs, shelved = inward.start[vertex + 1] - first_arc, tables.shelf_size[vertex]
        scans += shelved
        is_full = max(tables.used[LABELS], len(heap)) + 2 * (arcs + shelved) >= capacity
        if is_full or scans > SCANS_PER_LABEL * capacity or is_set(stop):
            return GAVE_UP
        for arc in range(first_arc, first_arc + arcs):
            total = cost + inward.weights[arc]
            if not _has_cheaper_detour(tables, detour, total):
                key, new = _offer(
                    guide, tables, cutoff, inward.heads[arc], terminals, total, label, NONE
                )
                if new != NONE:
                    heapq.heappush(heap, (key, -new))
        for place in range(shelf, shelf + shelved):
            if tables.shelved_terminals[np.uint64(place)] & terminals == 0:
                key, new = _join(guide, tables, cutoff, label, tables.shelved_labels[place], detour)
                if new != NONE:
                    heapq.heappush(heap, (key, -new))
        _shelve(tables, label)
    return NONE


@helper
def _offer(
    guide: Guide,
    tables: Tables,
    cutoff: float,
    vertex: int,
    terminals: int,
    cost: float,
    first: int,
    second: int,
) -> tuple[float, int]:
    """Store a subtree unless it is of no use. Returns its key in the heap and its label."""
    label = _find_label(tables, vertex, terminals)
    if label != NONE and (tables.labels[label]["cost"] <= cost or tables.is_settled[label]):
        return 0.0, NONE
    key = cost + _rest_bound(guide, vertex, terminals)
    if key >= cutoff:
        return 0.0, NONE
    if label == NONE:
        label = _add_label(tables, vertex, terminals)
    entry = tables.labels[label]
    entry["cost"], entry["first"], entry["second"] = cost, first, second
    _note_detour(guide, tables, vertex, terminals, cost)
    return key, label


@helper
def _join(
    guide: Guide, tables: Tables, cutoff: float, label: int, other: int, detour: int
) -> tuple[float, int]:
    one, two = tables.labels[label], tables.labels[other]
    terminals, cost = one["terminals"] | two["terminals"], one["cost"] + two["cost"]
    if _has_cheaper_detour(tables, _find_label(tables, DETOUR, terminals), cost):
        return 0.0, NONE
    key, new = _offer(guide, tables, cutoff, one["vertex"], terminals, cost, label, other)
    if new != NONE:
        _join_detours(tables, detour, _find_label(tables, DETOUR, two["terminals"]))
    return key, new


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
def _rest_bound(guide: Guide, vertex: int, terminals: int) -> float:
    """The least that it costs to reach this vertex and all other terminals from the root."""
    total = float(guide.from_root[vertex])
    for index in range(guide.charges.shape[1]):
        innermost = guide.terminals[_first_outside(guide.by_charge, index, terminals)]
        total += max(guide.charges[vertex, index], guide.charges[innermost, index])
    return total


@helper
def _has_cheaper_detour(tables: Tables, detour: int, cost: float) -> bool:
    return bool(detour != NONE and tables.labels[detour]["cost"] * (1 + WEIGHT_TOLERANCE) < cost)


@helper
def _offer_detour(tables: Tables, terminals: int, cost: float, anchors: int) -> None:
    detour = _find_label(tables, DETOUR, terminals)
    if detour == NONE:
        detour = _add_label(tables, DETOUR, terminals)
    if cost < tables.labels[detour]["cost"]:
        tables.labels[detour]["cost"], tables.anchors[detour] = cost, anchors


@helper
def _note_detour(guide: Guide, tables: Tables, vertex: int, terminals: int, cost: float) -> None:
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
def _join_detours(tables: Tables, first: int, second: int) -> None:
    """Two detours make one for both sets, unless each leans on the other."""
    one, other = tables.labels[first], tables.labels[second]
    anchors, other_anchors = tables.anchors[first], tables.anchors[second]
    if not (anchors & other["terminals"] and other_anchors & one["terminals"]):
        both = one["terminals"] | other["terminals"]
        _offer_detour(tables, both, one["cost"] + other["cost"], (anchors | other_anchors) & ~both)


def table_work(inward: Graph, terminals: int) -> float:
    """In steps of about a nanosecond; infinite if the table is too large."""
    order, sets = int(np.count_nonzero(np.diff(inward.start))), 2 ** (terminals - 1)
    if sets * order > MAX_CELLS:
        return math.inf
    return float(3 ** (terminals - 1) * order / 4 + sets * (100 * order + 2 * len(inward.heads)))


def cheapest_tree(inward: Graph, terminals: Array, stop: Array) -> Array:
    """Its vertices, or none if there is no tree. `inward` is as for `ascent.ascend`."""
    vertices = np.union1d(np.flatnonzero(np.diff(inward.start)), terminals)
    start = np.append(inward.start[vertices], len(inward.heads))
    compact = Graph(start, vertices.searchsorted(inward.heads).astype(np.int32), inward.weights)
    *others, root = vertices.searchsorted(terminals).tolist()
    costs = np.full((2 ** len(others), len(vertices)), np.inf)
    costs[1 << np.arange(len(others)), others] = 0
    below = np.full(costs.shape, JOINED, np.int32)  # the vertex from which a subtree stepped here
    _fill(compact, costs, below, stop)
    if costs[-1, root] == np.inf:
        return vertices[:0]

    parts = [(len(costs) - 1, root)]
    for members, vertex in parts:
        if below[members, vertex] != JOINED:
            parts.append((members, int(below[members, vertex])))
        elif members.bit_count() > 1:
            halves = np.flatnonzero(np.arange(members) & ~members == 0)[1:]
            half = int(halves[np.argmin(costs[halves, vertex] + costs[members - halves, vertex])])
            parts += [(half, vertex), (members - half, vertex)]
    return np.asarray(vertices[[vertex for _, vertex in parts]])


@kernel
def _fill(inward: Graph, costs: Array, below: Array, stop: Array) -> None:
    for members in range(1, len(costs)):
        if is_set(stop):
            return
        row = costs[members]
        but_first = half = members & (members - 1)
        while half > 0:
            one, other = costs[half], costs[members - half]
            for vertex in range(len(row)):
                joined = one[vertex] + other[vertex]
                row[vertex] = joined if joined < row[vertex] else row[vertex]
            half = (half - 1) & but_first
        heap = [(row[vertex], int64(vertex)) for vertex in range(len(row))]
        heapq.heapify(heap)
        while len(heap) > 0:
            cost, vertex = heapq.heappop(heap)
            if cost > row[vertex]:
                continue
            for arc in range(inward.start[vertex], inward.start[vertex + 1]):
                head, total = inward.heads[arc], cost + inward.weights[arc]
                if total < row[head]:
                    row[head], below[members, head] = total, vertex
                    heapq.heappush(heap, (total, int64(head)))

"""The recurrence of Dreyfus and Wagner as an A* search over subtrees.

A subtree hangs from a vertex. It grows by a step towards the root, or by joining another subtree
at the same vertex. Subtrees are settled in the order of their cost plus a bound on the rest, so the
first that hangs from the root and holds all other terminals is a cheapest Steiner tree.
"""

from __future__ import annotations

import heapq

import numpy as np

from graphmotif.solvers.cheapest.steiner.pruning import (
    DETOUR,
    Guide,
    has_cheaper_detour,
    join_detours,
    note_detour,
    rest_bound,
)
from graphmotif.solvers.cheapest.steiner.tables import (
    LABELS,
    NONE,
    Tables,
    add_label,
    find_label,
    shelve,
)
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.types import Array, Graph, int64

GAVE_UP = -1
SCANS_PER_LABEL = 4000  # pairs of subtrees that may be looked at, for each place in the tables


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
        detour = find_label(tables, DETOUR, terminals)
        if tables.is_settled[label] or has_cheaper_detour(tables, detour, cost):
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
            if not has_cheaper_detour(tables, detour, total):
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
        shelve(tables, label)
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
    label = find_label(tables, vertex, terminals)
    if label != NONE and (tables.labels[label]["cost"] <= cost or tables.is_settled[label]):
        return 0.0, NONE
    key = cost + rest_bound(guide, vertex, terminals)
    if key >= cutoff:
        return 0.0, NONE
    if label == NONE:
        label = add_label(tables, vertex, terminals)
    entry = tables.labels[label]
    entry["cost"], entry["first"], entry["second"] = cost, first, second
    note_detour(guide, tables, vertex, terminals, cost)
    return key, label


@helper
def _join(
    guide: Guide, tables: Tables, cutoff: float, label: int, other: int, detour: int
) -> tuple[float, int]:
    one, two = tables.labels[label], tables.labels[other]
    terminals, cost = one["terminals"] | two["terminals"], one["cost"] + two["cost"]
    if has_cheaper_detour(tables, find_label(tables, DETOUR, terminals), cost):
        return 0.0, NONE
    key, new = _offer(guide, tables, cutoff, one["vertex"], terminals, cost, label, other)
    if new != NONE:
        join_detours(tables, detour, find_label(tables, DETOUR, two["terminals"]))
    return key, new

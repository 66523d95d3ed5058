"""The memory of the search over subtrees. It has a fixed size; the search gives up when it is full.

A label stands for the cheapest known tree that hangs from a vertex and holds a set of terminals.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from graphmotif.solvers.kernel.jit import helper
from graphmotif.solvers.kernel.types import Array, uint64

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


class Tables(NamedTuple):
    labels: Array
    buckets: Array
    is_settled: Array
    anchors: Array  # see `pruning.py`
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
def find_label(tables: Tables, vertex: int, terminals: int) -> int:
    label = int(tables.buckets[_bucket(tables, vertex, terminals)])
    while label != NONE:
        entry = tables.labels[label]
        if entry["terminals"] == terminals and entry["vertex"] == vertex:
            break
        label = entry["next"]
    return label


@helper
def add_label(tables: Tables, vertex: int, terminals: int) -> int:
    tables.used[LABELS] += 1
    label, bucket = int(tables.used[LABELS]), _bucket(tables, vertex, terminals)
    entry = tables.labels[label]
    entry["terminals"], entry["vertex"], entry["cost"] = terminals, vertex, np.inf
    entry["next"], tables.buckets[bucket] = tables.buckets[bucket], label
    return label


@helper
def shelve(tables: Tables, label: int) -> None:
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

"""Listing each vertex set that matches the whole motif, once and lazily, and counting its trees.

A set grows from a root along a queue of neighbours. Passing over a neighbour bars it for the rest
of that branch, so no set is reached twice. Its spanning trees are counted by Kirchhoff's theorem.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.control import Control
from graphmotif.solvers.counting.modular import recombine
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.arrays import empty
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.matching import (
    Matching,
    augment,
    clear,
    copy_into,
    has_any,
    mark_open,
    new_matching,
)
from graphmotif.solvers.kernel.types import Array, Graph, Palette

SLICE_WORK = 2_000_000  # steps between looks at the clock
LOOK_AHEAD_FROM = 3  # with fewer vertices to go, trying is cheaper than checking
DEPTH, NEXT_ROOT, WORK = 0, 1, 2


class Cursor(NamedTuple):
    """Where the enumeration stands. `position`, `end` and `is_open` have a row for each depth."""

    roots: Array
    queue: Array
    queued: Array
    members: Array
    position: Array
    end: Array
    is_open: Array
    counters: Array


class Enumeration:
    def __init__(self, instance: Instance, control: Control) -> None:
        self._instance, self._control = instance, control
        palette, order, depths = instance.palette, instance.order, instance.size + 1
        supply = np.bincount(palette.colors, minlength=len(instance.multiplicity))
        owners = np.repeat(np.arange(order), instance.list_lengths)
        self._cursor = Cursor(
            owners[palette.colors == supply.argmin()],  # every match has the rarest colour
            np.empty(order, np.int64),
            np.zeros(order, np.bool_),
            np.empty(depths, np.int64),
            np.zeros(depths, np.int64),
            np.zeros(depths, np.int64),
            np.ones((depths, len(supply)), np.int32),
            np.zeros(3, np.int64),
        )

    @property
    def work(self) -> int:
        return int(self._cursor.counters[WORK])

    def batches(self, rows: int) -> Iterator[Array]:
        """Arrays with one vertex set in each of up to `rows` rows; some may be empty."""
        out = np.empty((rows, self._instance.size), np.int64)
        for found in self._slices(out):
            yield out[:found]

    def count(self) -> int:
        return sum(self._slices(np.empty((0, self._instance.size), np.int64)))

    def _slices(self, out: Array) -> Iterator[int]:
        graph, palette, cursor = self._instance.graph, self._instance.palette, self._cursor
        while cursor.counters[DEPTH] > 0 or cursor.counters[NEXT_ROOT] < len(cursor.roots):
            self._control.check("listing", cursor.counters[NEXT_ROOT] / (len(cursor.roots) + 1))
            yield _advance(graph, palette, cursor, out, self.work + SLICE_WORK)


@helper
def _can_complete(
    graph: Graph, palette: Palette, cursor: Cursor, depth: int, matching: Matching
) -> bool:
    """Whether enough colours lie within reach of a set of `depth` vertices. Spoils the matching."""
    queue, queued = cursor.queue, cursor.queued
    missing = steps = len(cursor.members) - 1 - depth
    head, tail = cursor.position[depth], cursor.end[depth]
    ring_end = tail
    while head < tail and missing > 0:
        if head == ring_end:
            steps, ring_end = steps - 1, tail
        vertex = queue[head]
        head += 1
        if not has_any(palette, vertex, cursor.is_open[depth]):
            continue
        missing -= augment(palette, matching, vertex)
        for arc in range(graph.start[vertex], graph.start[vertex + (steps > 1)]):
            cursor.counters[WORK] += 1
            if not queued[graph.heads[arc]]:
                queued[graph.heads[arc]], queue[tail] = True, graph.heads[arc]
                tail += 1
    cursor.counters[WORK] += head - cursor.position[depth]
    for vertex in queue[cursor.end[depth] : tail]:
        queued[vertex] = False
    return missing == 0


@kernel
def _advance(graph: Graph, palette: Palette, cursor: Cursor, out: Array, work_limit: int) -> int:
    """Find further sets until `out` is full, or just count them if it has no rows."""
    roots, queue, queued, members, position, end, is_open, counters = cursor
    size, depth, found = len(members) - 1, counters[DEPTH], 0
    matching, trial = new_matching(palette), new_matching(palette)
    matched = -1  # how many members `matching` holds
    while counters[WORK] < work_limit and (len(out) == 0 or found < len(out)):
        counters[WORK] += 2
        if depth == 0:
            if counters[NEXT_ROOT] == len(roots):
                break
            vertex = roots[counters[NEXT_ROOT]]
            counters[NEXT_ROOT] += 1
            queued[vertex] = True  # for good: later sets may not hold an earlier root
        elif position[depth] == end[depth]:
            for vertex in queue[end[depth - 1] : end[depth]]:
                queued[vertex] = False
            depth -= 1
            continue
        else:
            vertex = queue[position[depth]]
            position[depth] += 1
            if not has_any(palette, vertex, is_open[depth]):
                continue
        members[depth] = vertex
        if depth == size - 1:
            for column in range(size if len(out) else 0):
                out[found, column] = members[column]
            found += 1
            continue

        if matched != depth:
            clear(matching)
            for member in members[:depth]:
                augment(palette, matching, member)
        augment(palette, matching, vertex)
        depth = matched = depth + 1
        mark_open(palette, matching, is_open[depth])
        position[depth], end[depth] = position[depth - 1], end[depth - 1]
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbor = graph.heads[arc]
            if not queued[neighbor] and has_any(palette, neighbor, is_open[depth]):
                queued[neighbor], queue[end[depth]] = True, neighbor
                end[depth] += 1
        counters[WORK] += 8 * size + graph.start[vertex + 1] - graph.start[vertex]
        if size - depth >= LOOK_AHEAD_FROM:
            copy_into(trial, matching)
            if not _can_complete(graph, palette, cursor, depth, trial):
                position[depth] = end[depth]
    counters[DEPTH] = depth
    return found


def set_work(size: int) -> int:
    return size**3 + 200


def spanning_trees(graph: Graph, vertex_sets: Array, control: Control) -> int:
    """The total over connected vertex sets, one in each row."""
    rows, size = vertex_sets.shape

    def residue(prime: int) -> int:
        run = partial(_add_determinants, graph, vertex_sets, prime)
        totals = control.spread(
            "counting", rows, set_work(size), run, lambda: np.zeros(1, np.int64)
        )
        return sum(int(total[0]) for total in totals)

    return recombine(rows * _most_trees(graph, vertex_sets), residue) if rows else 0


def _most_trees(graph: Graph, vertex_sets: Array) -> int:
    """Cayley's formula, or one choice of parent for each vertex but the root."""
    size = vertex_sets.shape[1]
    degree = int((graph.start[vertex_sets + 1] - graph.start[vertex_sets]).max())
    return int(min(size ** max(0, size - 2), degree ** (size - 1)))


@helper
def _are_adjacent(graph: Graph, tail: int, head: int) -> bool:
    low, high = graph.start[tail], graph.start[tail + 1]
    while low < high:
        middle = (low + high) >> 1
        if graph.heads[middle] == head:
            return True
        low, high = (middle + 1, high) if graph.heads[middle] < head else (low, middle)
    return False


@helper
def _determinant(matrix: Array, size: int, prime: int) -> int:
    """Of the leading size x size block. Rows are scaled, not divided, so one inverse is enough."""
    determinant = scale = 1
    for column in range(size):
        pivot = column
        while pivot < size and matrix[pivot, column] % prime == 0:
            pivot += 1
        if pivot == size:
            return 0
        for entry in range(column, size if pivot != column else 0):
            matrix[column, entry] += matrix[pivot, entry]
        lead = matrix[column, column] % prime
        determinant = determinant * lead % prime
        for row in range(column + 1, size):
            factor = matrix[row, column]
            if factor == 0:
                continue
            scale = scale * lead % prime
            for entry in range(column + 1, size):
                value = matrix[row, entry] * lead - matrix[column, entry] * factor
                matrix[row, entry] = value % prime
    exponent = prime - 2
    while exponent:
        if exponent & 1:
            determinant = determinant * scale % prime
        scale, exponent = scale * scale % prime, exponent >> 1
    return determinant


@kernel
def _add_determinants(
    graph: Graph, vertex_sets: Array, prime: int, total: Array, first: int, last: int
) -> None:
    size = vertex_sets.shape[1]
    laplacian = empty((size, size), np.int64)
    for number in range(first, last):
        members, edges = vertex_sets[number], 0
        for row in range(size):
            for column in range(row + 1):
                laplacian[row, column] = laplacian[column, row] = 0
            for column in range(row):
                if _are_adjacent(graph, members[row], members[column]):
                    laplacian[row, column] = laplacian[column, row] = -1
                    laplacian[row, row] += 1
                    laplacian[column, column] += 1
                    edges += 1
        trees = 1 if edges == size - 1 else _determinant(laplacian, size - 1, prime)
        total[0] = (total[0] + trees) % prime

"""The plain recurrence of Dreyfus and Wagner, for every set of terminals at every vertex.

It prunes nothing, but a step costs far less than in `subtrees.py`. That wins on small graphs in
which very many trees are nearly the cheapest.
"""

from __future__ import annotations

import heapq
import math

import numpy as np

from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.types import Array, Graph, int64

MAX_CELLS = 2**26  # of 12 bytes
JOINED = -1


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

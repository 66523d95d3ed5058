"""Sums over the neighbours of a vertex: the loops over arcs, where the sieve spends most time."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.kernel.jit import helper, inline_helper
from graphmotif.solvers.kernel.lanes import load, prefetch, store
from graphmotif.solvers.kernel.types import Array, Graph, uint64
from graphmotif.solvers.sieve.field import (
    add_product,
    empty_sum,
    in_all_lanes,
    multiply,
    plus,
    random_element,
    reduced,
)

LOOK_AHEAD = 16  # arcs between asking for a neighbour's row and using it
SLOT_STRIDE = 64  # more than the slots of any arc


@inline_helper
def sum_neighbors(
    graph: Graph, vertex: int, key: int, values: Array, slots: int, out: Array
) -> None:
    """out[s] = sum over the arcs (u, v) of y(s, u, v) values[v], with y = 1 in the last slot.

    The coefficient y keeps trees from cancelling: it names a child's parent and slot. In a tree
    rooted at a centroid, only the root has room for a child in the last slot of its size. So a
    child without a coefficient is placed just as surely, as long as the values of different roots
    are not added up and no arc is listed twice.
    """
    first, last = uint64(graph.start[uint64(vertex)]), uint64(graph.start[uint64(vertex + 1)])
    final_arc = uint64(len(graph.heads) - 1)
    plain = in_all_lanes(uint64(0))
    for arc in range(first, last):
        prefetch(values, graph.heads[min(arc + uint64(LOOK_AHEAD), final_arc)])
        plain = plus(plain, load(values, graph.heads[arc]))
    store(out, slots - 1, plain)
    for slot in range(slots - 1):
        total = empty_sum()
        for arc in range(first, last):
            coefficient = random_element(key, arc * SLOT_STRIDE + slot)
            total = add_product(total, load(values, graph.heads[arc]), coefficient)
        store(out, slot, reduced(total))


@helper
def sum_active_neighbors(
    graph: Graph,
    vertex: int,
    key: int,
    scales: Array,
    values: Array,
    active: Array,
    arcs: Array,
    out: Array,
) -> None:
    """out[s] = sum over the arcs (u, v) to active vertices of y(s, u, v) scales[arc] values[v].

    Here every slot has coefficients, so any vertex can be the root. `scales` is empty if there
    are no weights, and `arcs` is room to work in.
    """
    count, final_arc = 0, len(graph.heads) - 1
    for arc in range(graph.start[vertex], graph.start[vertex + 1]):
        prefetch(values, graph.heads[uint64(min(arc + LOOK_AHEAD, final_arc))])
        arcs[uint64(count)] = arc
        count += active[np.uint32(graph.heads[uint64(arc)])]
    for slot in range(len(out)):
        total = empty_sum()
        for arc in arcs[:count]:
            coefficient = random_element(key, arc * SLOT_STRIDE + slot)
            if len(scales):
                coefficient = multiply(coefficient, scales[arc])
            total = add_product(total, load(values, graph.heads[uint64(arc)]), coefficient)
        store(out, slot, reduced(total))

"""What both sieve kernels share: vertex variables, and their sums over subsets and neighbours.

A subset of the k labels is a number. Its low three bits select the lane and the rest the block. The
sums over neighbours are the loops over arcs, where the sieve spends most time.
"""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.kernel.jit import helper, in_place_kernel, inline_helper
from graphmotif.solvers.kernel.lanes import Vector, load, prefetch, store
from graphmotif.solvers.kernel.types import Array, Graph, Palette, uint64
from graphmotif.solvers.sieve.field import (
    add_product,
    empty_sum,
    in_all_lanes,
    lane_sum,
    multiply,
    plus,
    random_element,
    reduced,
    subset_sums,
)

LANE_BITS = 3

LOOK_AHEAD = 16  # arcs between asking for a neighbour's row and using it
SLOT_STRIDE = 64  # more than the slots of any arc


def block_count(labels: int) -> int:
    return 1 << max(0, labels - LANE_BITS)


@in_place_kernel
def vertex_forms(
    palette: Palette, labels: int, keys: Array, forms: Array, _: None, first: int, last: int
) -> None:
    """z(u, j) = sum of v(u, d) w(d, j) over the shades d that u may take.

    A shade is a slot of the motif. Terms that use a vertex or a shade twice cancel in pairs. With
    as many shades as labels, w is the identity, and many vertices vanish from each block.
    """
    shades = palette.slot_start[-1]
    for vertex in range(first, last):
        for entry in range(palette.start[vertex], palette.start[vertex + 1]):
            color = palette.colors[entry]
            # No tree uses more shades of one colour than it has labels.
            lowest = palette.slot_start[color]
            for shade in range(lowest, min(palette.slot_start[color + 1], lowest + labels)):
                takes = random_element(keys[0], vertex * shades + shade)
                if shades == labels:
                    forms[vertex, shade] = takes
                    continue
                for label in range(labels):
                    carries = random_element(keys[1], shade * labels + label)
                    forms[vertex, label] ^= multiply(takes, carries)


@helper
def present_labels(labels: int, block: int, out: Array) -> int:
    """List and count the labels that all subsets of a block contain."""
    count = 0
    for label in range(LANE_BITS, labels):
        if block >> (label - LANE_BITS) & 1:
            out[count] = label
            count += 1
    return count


@inline_helper
def evaluate_form(forms: Array, vertex: int, present: Array) -> Vector:
    """x_u, a linear form in the labels, at the subsets of a block."""
    form, base = forms[uint64(vertex)], uint64(0)
    for label in present:
        base ^= form[label]
    return plus(in_all_lanes(base), subset_sums(form[0], form[1], form[2]))


@inline_helper
def sum_subsets(values: Vector, labels: int) -> int:
    """The sum over a block's subsets. With under three labels, the later lanes are repeats."""
    return lane_sum(values, 1 << min(labels, LANE_BITS))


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

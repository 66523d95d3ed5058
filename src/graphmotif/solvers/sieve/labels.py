"""What both sieve kernels share: vertex variables, blocks of subsets, and sums over neighbours.

A subset of the k labels is a number. Its low three bits select the lane and the rest the block.
"""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.lanes import FIELD_LANES, load, prefetch, store
from graphmotif.solvers.kernel.types import Array, Graph, Palette, uint64
from graphmotif.solvers.sieve.field import (
    add_product,
    empty_sum,
    lane_sum,
    multiply,
    random_element,
    reduced,
)

LANE_BITS = 3
LOOK_AHEAD = 16  # arcs between asking for a neighbour's row and using it
SLOT_STRIDE = 64  # more than the slots of any arc


def block_count(labels: int) -> int:
    return 1 << max(0, labels - LANE_BITS)


@kernel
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


@helper
def _spread_over_lanes(base: int, first: int, second: int, third: int, lanes: Array) -> None:
    for lane in range(FIELD_LANES):
        value = base
        if lane & 1:
            value ^= first
        if lane & 2:
            value ^= second
        if lane & 4:
            value ^= third
        lanes[lane] = value


@helper
def evaluate_linear(form: Array, present: Array, lanes: Array) -> bool:
    """A linear form in the labels at the subsets of a block. False if it vanishes at all."""
    base = uint64(0)
    for label in present:
        base ^= form[label]
    _spread_over_lanes(base, form[0], form[1], form[2], lanes)
    return bool(base | form[0] | form[1] | form[2])


@helper
def evaluate_bilinear(form: Array, present: Array, lanes: Array) -> None:
    """The same for a form whose coefficient of labels i < j stands at j (j - 1) / 2 + i."""
    base = first = second = third = uint64(0)
    for position in range(len(present)):
        high = np.int64(present[position])
        row = form[high * (high - 1) >> 1 :]
        first, second, third = first ^ row[0], second ^ row[1], third ^ row[2]
        for label in present[:position]:
            base ^= row[label]
    _spread_over_lanes(base, first, second, third, lanes)
    lanes[3] ^= form[0]
    lanes[5] ^= form[1]
    lanes[6] ^= form[2]
    lanes[7] ^= form[0] ^ form[1] ^ form[2]


@helper
def sum_subsets(rows: Array, labels: int) -> int:
    """The sum over the lanes of `rows[0]`."""
    for lane in range(1 << min(labels, LANE_BITS), FIELD_LANES):
        rows[0, lane] = 0  # with under three labels these repeat the others, and would cancel them
    return lane_sum(load(rows, 0))


@helper
def list_arcs(graph: Graph, vertex: int, active: Array, values: Array, out: Array) -> int:
    """List and count the arcs to active neighbours, and prefetch the rows needed next."""
    count, last = 0, len(graph.heads) - 1
    for arc in range(graph.start[vertex], graph.start[vertex + 1]):
        prefetch(values, graph.heads[uint64(min(arc + LOOK_AHEAD, last))])
        out[uint64(count)] = arc
        count += active[np.uint32(graph.heads[uint64(arc)])]
    return count


@helper
def gather(
    graph: Graph, arcs: Array, key: int, scales: Array | None, values: Array, out: Array
) -> None:
    """out[s] = sum over the arcs (u, v) of y(s, u, v) scales[arc] values[v].

    Children of equal size take different slots s. With one y for all, two of them could swap and
    cancel in characteristic 2.
    """
    for slot in range(len(out)):
        total = empty_sum()
        for arc in arcs:
            coefficient = random_element(key, arc * SLOT_STRIDE + slot)
            if scales is not None:
                coefficient = multiply(coefficient, scales[arc])
            total = add_product(total, load(values, graph.heads[uint64(arc)]), coefficient)
        store(out, slot, reduced(total))

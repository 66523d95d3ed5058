"""What both sieve kernels share: vertex variables and blocks of subsets.

A subset of the k labels is a number. Its low three bits select the lane and the rest the block.
"""

from __future__ import annotations

from graphmotif.solvers.kernel.jit import helper, in_place_kernel, inline_helper
from graphmotif.solvers.kernel.lanes import Vector
from graphmotif.solvers.kernel.types import Array, Palette, uint64
from graphmotif.solvers.sieve.field import (
    in_all_lanes,
    lane_sum,
    multiply,
    plus,
    random_element,
    subset_sums,
)

LANE_BITS = 3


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

"""Blocks of sixteen colour subsets. The low four bits of a subset select the lane."""

from __future__ import annotations

from graphmotif.solvers.kernel.jit import helper
from graphmotif.solvers.kernel.lanes import REAL_LANES
from graphmotif.solvers.kernel.types import Array

LANE_BITS = 4


def block_count(colors: int) -> int:
    return 1 << max(0, colors - LANE_BITS)


@helper
def fill_block(block: int, variables: Array) -> None:
    """Row c becomes x_c, which is 1 if c is in the subset; the last row its Moebius sign."""
    colors = len(variables) - 1
    for lane in range(REAL_LANES):
        subset = block << LANE_BITS | lane
        sign = 0.0 if subset >> colors else 1.0
        for color in range(colors):
            variables[color, lane] = subset >> color & 1
            sign *= 2 * (subset >> color & 1) - 1
        variables[colors, lane] = sign

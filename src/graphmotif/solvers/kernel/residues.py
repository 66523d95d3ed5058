"""Exact arithmetic modulo a prime on sixteen lanes of doubles, one for each of a block of subsets.

Doubles have the widest vector products of any type. Residues are kept between -p/2 and p/2 with
p < 2^25, so that 31 products can be added before the sum could lose a bit. The low four bits of a
colour subset select the lane, and the rest the block.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import types

from graphmotif.solvers.kernel.jit import helper
from graphmotif.solvers.kernel.lanes import REAL_LANES, REALS, call, operation, splat
from graphmotif.solvers.kernel.types import Array

PRIME_LIMIT = 2**25
MAX_TERMS = 31
DOUBLE = ir.DoubleType()
_SUFFIX = f"v{REAL_LANES}f64"

LANE_BITS = 4


def _multiply_add(builder: Any, left: Any, right: Any, total: Any) -> Any:
    return call(builder, f"llvm.fmuladd.{_SUFFIX}", REALS.llvm_type, left, right, total)


@operation(REALS)
def constant(builder: Any, value: Any) -> Any:
    return splat(builder, value, REAL_LANES)


@operation(REALS)
def add(builder: Any, left: Any, right: Any) -> Any:
    return builder.fadd(left, right)


@operation(REALS)
def times(builder: Any, left: Any, right: Any) -> Any:
    return builder.fmul(left, right)


@operation(REALS)
def add_product(builder: Any, total: Any, left: Any, right: Any) -> Any:
    return _multiply_add(builder, left, right, total)


@operation(REALS)
def modulo(builder: Any, value: Any, prime: Any) -> Any:
    scaled = builder.fmul(value, splat(builder, builder.fdiv(DOUBLE(1.0), prime), REAL_LANES))
    quotient = call(builder, f"llvm.rint.{_SUFFIX}", REALS.llvm_type, scaled)
    return _multiply_add(builder, quotient, splat(builder, builder.fneg(prime), REAL_LANES), value)


@operation(types.float64)
def lane_sum(builder: Any, lanes: Any) -> Any:
    return call(builder, f"llvm.vector.reduce.fadd.{_SUFFIX}", DOUBLE, DOUBLE(0.0), lanes)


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

"""Kernels that align one sequence with many, which lie side by side in the lanes of a vector.

Sequences are arrays of letter numbers. A block of subjects has a row for each position and a column
for each lane, and the shorter ones are filled up with `PADDING`.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from graphmotif.solvers.kernel.arrays import empty, zeros
from graphmotif.solvers.kernel.jit import inline_helper, kernel
from graphmotif.solvers.kernel.lanes import (
    BYTE_LANES,
    BYTES,
    REAL_LANES,
    SINGLES,
    Vector,
    call,
    load,
    operation,
    splat,
    store,
)
from graphmotif.solvers.kernel.types import Array

LETTERS = "ACDEFGHIKLMNPQRSTVWYX"
PADDING = len(LETTERS)
ROWS_AT_ONCE = 4  # of a block; its number of rows is a multiple of this
ZERO = -128  # a byte counts from here, so that no score falls below it and 255 is the highest


@operation(BYTES)
def _saturated_sum(builder: Any, left: Any, right: Any) -> Any:
    return call(builder, f"llvm.sadd.sat.v{BYTE_LANES}i8", left.type, left, right)


@operation(BYTES)
def _larger(builder: Any, left: Any, right: Any) -> Any:
    return call(builder, f"llvm.smax.v{BYTE_LANES}i8", left.type, left, right)


@operation(lambda _: BYTES(types.int64))
def _bytes(builder: Any, value: Any) -> Any:
    return splat(builder, builder.trunc(value, ir.IntType(8)), BYTE_LANES)


@operation(SINGLES)
def _plus(builder: Any, left: Any, right: Any) -> Any:
    return builder.fadd(left, right)


@operation(SINGLES)
def _times(builder: Any, left: Any, right: Any) -> Any:
    return builder.fmul(left, right)


@operation(lambda _: SINGLES(types.float32))
def _singles(builder: Any, value: Any) -> Any:
    return splat(builder, value, REAL_LANES)


@inline_helper
def _cell(diagonal: Vector, score: Vector, above: Vector, before: Vector, gap: Vector) -> Vector:
    return _larger(_saturated_sum(diagonal, score), _saturated_sum(_larger(above, before), gap))


@kernel
def best_scores(queries: Array, spans: Array, block: Array, scores: Array, gap: int) -> Array:
    """Smith-Waterman scores by query and lane, counted from `ZERO`.

    Each row of `spans` is the start and end of one query in `queries`. `scores` has a column for
    `PADDING`. Each residue in a gap costs `gap`, which takes half the time of affine costs.
    """
    steps = len(block) // ROWS_AT_ONCE
    profile = empty((steps, PADDING, ROWS_AT_ONCE, BYTE_LANES), np.int8)
    for row in range(len(block)):
        for letter in range(PADDING):
            for lane in range(BYTE_LANES):
                score = scores[letter, block[row, lane]]
                profile[row // ROWS_AT_ONCE, letter, row % ROWS_AT_ONCE, lane] = score
    found = empty((len(spans), BYTE_LANES), np.int8)
    zero, cost = _bytes(ZERO), _bytes(-gap)
    for number in range(len(spans)):
        query = queries[spans[number, 0] : spans[number, 1]]
        last_row = empty((len(query), BYTE_LANES), np.int8)
        for place in range(len(query)):
            store(last_row, place, zero)
        best = zero
        for step in range(steps):
            corner = h0 = h1 = h2 = h3 = zero  # the column before, from the last row down
            for place in range(len(query)):
                letter, above = query[place], load(last_row, place)
                n0 = _cell(corner, load(profile, (step, letter, 0)), above, h0, cost)
                n1 = _cell(h0, load(profile, (step, letter, 1)), n0, h1, cost)
                n2 = _cell(h1, load(profile, (step, letter, 2)), n1, h2, cost)
                n3 = _cell(h2, load(profile, (step, letter, 3)), n2, h3, cost)
                store(last_row, place, n3)
                best = _larger(best, _larger(_larger(n0, n1), _larger(n2, n3)))
                corner, h0, h1, h2, h3 = above, n0, n1, n2, n3
        store(found, number, best)
    return found


@kernel
def summed_odds(query: Array, block: Array, odds: Array, opening: float, extension: float) -> Array:
    """The Forward algorithm: by row and lane, the sum of the odds of all local alignments that end
    there. A sum beyond 3e38 is infinite.

    `odds` is by lane, the query's letter and the subject's. The gaps' arguments are probabilities.
    """
    sums = empty(block.shape, np.float32)
    profile = empty((PADDING, REAL_LANES), np.float32)
    # For each place in the query: the odds that go on to a pair, and those that go on in a gap.
    last_row = zeros((len(query), 2, REAL_LANES), np.float32)
    opens, extends = _singles(opening), _singles(extension)
    stays, closes, start = _singles(1 - 2 * opening), _singles(1 - extension), _singles(1.0)
    for row in range(len(block)):
        for lane in range(REAL_LANES):
            for letter in range(PADDING):
                profile[letter, lane] = odds[lane, letter, min(block[row, lane], PADDING - 1)]
        diagonal = along = total = _singles(0.0)
        for place in range(len(query)):
            paired = _times(load(profile, query[place]), _plus(start, diagonal))
            diagonal, across = load(last_row, (place, 0)), load(last_row, (place, 1))
            onward = _plus(_times(stays, paired), _times(closes, _plus(across, along)))
            opened = _times(opens, paired)
            store(last_row, (place, 0), onward)
            store(last_row, (place, 1), _plus(opened, _times(extends, across)))
            along, total = _plus(opened, _times(extends, along)), _plus(total, paired)
        store(sums, row, total)
    return sums

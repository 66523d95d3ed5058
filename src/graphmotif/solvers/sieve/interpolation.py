"""Weights by evaluation and interpolation.

An arc of weight w carries the factor z^w, so the sieved value is a polynomial in z whose lowest
power is the least weight. Evaluating it at D + 1 points takes the memory of one sieve and D + 1
times its time, where the paper's table takes r times the memory and r^2 times the time.
"""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.sieve.field import multiply


@helper
def _power(base: np.uint64, exponent: np.uint64) -> np.uint64:
    result = np.uint64(1)
    while exponent:
        if exponent & np.uint64(1):
            result = multiply(result, base)
        base, exponent = multiply(base, base), exponent >> np.uint64(1)
    return result


@kernel
def arc_scales(point: int, weights: Array) -> Array:
    """point^weight for each arc, and zero where the weight is negative."""
    scales = np.zeros(len(weights), np.uint64)
    for arc, weight in enumerate(weights):
        if weight >= 0:
            scales[arc] = _power(np.uint64(point), np.uint64(weight))
    return scales


@kernel
def vanishing_polynomial(points: int) -> Array:
    """The product of (z + p) over the field elements p = 0, 1, ..., points - 1."""
    product = np.zeros(points + 1, np.uint64)
    product[0] = 1
    for point in range(points):
        for degree in range(point + 1, 0, -1):
            product[degree] = product[degree - 1] ^ multiply(product[degree], np.uint64(point))
        product[0] = multiply(product[0], np.uint64(point))
    return product


@kernel
def lagrange_polynomial(vanishing: Array, point: int) -> Array:
    """The polynomial that is one at this point and zero at the others."""
    quotient = np.zeros(len(vanishing) - 1, np.uint64)
    carry = value = np.uint64(0)
    for degree in range(len(quotient) - 1, -1, -1):
        carry = vanishing[degree + 1] ^ multiply(carry, np.uint64(point))
        quotient[degree] = carry
        value = carry ^ multiply(value, np.uint64(point))
    inverse = _power(value, ~np.uint64(1))  # the multiplicative group has order 2^64 - 1
    for degree in range(len(quotient)):
        quotient[degree] = multiply(quotient[degree], inverse)
    return quotient


@kernel
def add_outer_product(total: Array, left: Array, right: Array) -> None:
    for row in range(len(left)):
        for column in range(len(right)):
            total[row, column] ^= multiply(left[row], right[column])

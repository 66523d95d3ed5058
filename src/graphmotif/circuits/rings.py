"""Rings to evaluate circuits over."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Hashable

from graphmotif.circuits.circuit import Circuit, Ring

Monomial = tuple[Hashable, ...]
FIELD_MODULUS = 1 << 64 | 0b11011  # x^64 + x^4 + x^3 + x + 1, as in the sieve


def _field_product(left: int, right: int) -> int:
    product = 0
    while left and right:
        product ^= left * (right & 1)
        left, right = left << 1 ^ FIELD_MODULUS * (left >> 63), right >> 1
    return product


def _polynomial_product(left: Counter[Monomial], right: Counter[Monomial]) -> Counter[Monomial]:
    product: Counter[Monomial] = Counter()
    for first, times in left.items():
        for second, more_times in right.items():
            product[tuple(sorted(first + second, key=repr))] += times * more_times
    return product


INTEGERS = Ring(0, 1, operator.add, operator.mul)
GF2_64 = Ring(0, 1, operator.xor, _field_product)
POLYNOMIALS = Ring(Counter(), Counter({(): 1}), operator.add, _polynomial_product)


def expand(circuit: Circuit) -> Counter[Monomial]:
    """The symbolic evaluation: the coefficient of each monomial, a tuple of variable names."""
    values = {name: Counter({(name,): 1}) for name in circuit.variables}
    return Counter(circuit.evaluate(POLYNOMIALS, values))

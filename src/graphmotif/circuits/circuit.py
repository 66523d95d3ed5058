"""Building circuits, and evaluating them over the integers, a finite field or polynomials."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

SUM, PRODUCT, VARIABLE = "+", "*", "x"

Monomial = tuple[Hashable, ...]
FIELD_MODULUS = 1 << 64 | 0b11011  # x^64 + x^4 + x^3 + x + 1, as in the sieve


@dataclass(frozen=True)
class Ring:
    """A commutative ring with a one.

    `INTEGERS` is the whole numbers. `GF2_64` is the field of 2^64 elements, each an integer of 64
    bits. `POLYNOMIALS` holds polynomials as `expand` gives them.

    Attributes:
        zero, one: the elements that leave a sum and a product unchanged.
        add, multiply: functions of two elements.
    """

    zero: Any
    one: Any
    add: Callable[[Any, Any], Any]
    multiply: Callable[[Any, Any], Any]


@dataclass(frozen=True, eq=False, repr=False)
class Gate:
    """A node of a circuit. `a + b` and `a * b` make new gates; using a gate twice shares it.

    There are no constants but the empty sum, 0, and the empty product, 1.

    Attributes:
        kind: "+" for a sum, "*" for a product and "x" for a variable.
        children: the gates that it adds or multiplies.
        name: the name of a variable; None for other gates.
    """

    kind: str
    children: tuple[Gate, ...] = ()
    name: Hashable = None

    @staticmethod
    def variable(name: Hashable) -> Gate:
        """Make a variable.

        Args:
            name: anything hashable. Gates with equal names are the same variable.

        Returns:
            A gate without children.
        """
        return Gate(VARIABLE, name=name)

    @staticmethod
    def sum(children: Iterable[Gate] = ()) -> Gate:
        """Add any number of gates.

        Args:
            children: the terms.

        Returns:
            A gate for their sum, which is 0 if there are none.
        """
        return Gate(SUM, tuple(children))

    @staticmethod
    def product(children: Iterable[Gate] = ()) -> Gate:
        """Multiply any number of gates.

        Args:
            children: the factors.

        Returns:
            A gate for their product, which is 1 if there are none.
        """
        return Gate(PRODUCT, tuple(children))

    def __add__(self, other: Gate) -> Gate:
        return Gate.sum((self, other))

    def __mul__(self, other: Gate) -> Gate:
        return Gate.product((self, other))


@dataclass(frozen=True)
class Circuit:
    """An arithmetic circuit: a gate and all the gates below it.

    Attributes:
        root: the gate whose value is that of the circuit.
    """

    root: Gate

    @cached_property
    def gates(self) -> list[Gate]:
        """Each gate once, after its children."""
        done: dict[Gate, None] = {}
        stack = [(self.root, False)]
        while stack:
            gate, children_done = stack.pop()
            if children_done:
                done[gate] = None
            elif gate not in done:
                stack.append((gate, True))
                stack += [(child, False) for child in reversed(gate.children)]
        return list(done)

    @property
    def variables(self) -> list[Hashable]:
        """The name of each variable, once."""
        return list(dict.fromkeys(gate.name for gate in self.gates if gate.kind == VARIABLE))

    @property
    def size(self) -> int:
        """T(C), the number of arcs."""
        return sum(len(gate.children) for gate in self.gates)

    def evaluate(self, ring: Ring, values: Mapping[Hashable, Any]) -> Any:
        """Evaluate the circuit over a ring.

        Args:
            ring: how to add and multiply.
            values: an element of the ring for the name of each variable.

        Returns:
            The value of the root.

        Raises:
            KeyError: a variable has no value.
        """
        value: dict[Gate, Any] = {}
        for gate in self.gates:
            below = (value[child] for child in gate.children)
            if gate.kind == VARIABLE:
                value[gate] = values[gate.name]
            elif gate.kind == SUM:
                value[gate] = reduce(ring.add, below, ring.zero)
            else:
                value[gate] = reduce(ring.multiply, below, ring.one)
        return value[self.root]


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
    """Evaluate a circuit symbolically.

    Args:
        circuit: a small circuit, as the number of monomials can grow exponentially.

    Returns:
        The coefficient of each monomial, which is a tuple of variable names.
    """
    values = {name: Counter({(name,): 1}) for name in circuit.variables}
    return Counter(circuit.evaluate(POLYNOMIALS, values))

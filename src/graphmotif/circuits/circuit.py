"""Building circuits and evaluating them over a ring."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

SUM, PRODUCT, VARIABLE = "+", "*", "x"


@dataclass(frozen=True)
class Ring:
    """A commutative ring with a one."""

    zero: Any
    one: Any
    add: Callable[[Any, Any], Any]
    multiply: Callable[[Any, Any], Any]


@dataclass(frozen=True, eq=False, repr=False)
class Gate:
    """A node of a circuit. `a + b` and `a * b` make new gates; using a gate twice shares it.

    There are no constants but the empty sum, 0, and the empty product, 1.
    """

    kind: str
    children: tuple[Gate, ...] = ()
    name: Hashable = None

    @staticmethod
    def variable(name: Hashable) -> Gate:
        return Gate(VARIABLE, name=name)

    @staticmethod
    def sum(children: Iterable[Gate] = ()) -> Gate:
        return Gate(SUM, tuple(children))

    @staticmethod
    def product(children: Iterable[Gate] = ()) -> Gate:
        return Gate(PRODUCT, tuple(children))

    def __add__(self, other: Gate) -> Gate:
        return Gate.sum((self, other))

    def __mul__(self, other: Gate) -> Gate:
        return Gate.product((self, other))


@dataclass(frozen=True)
class Circuit:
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
        return list(dict.fromkeys(gate.name for gate in self.gates if gate.kind == VARIABLE))

    @property
    def size(self) -> int:
        """T(C), the number of arcs."""
        return sum(len(gate.children) for gate in self.gates)

    def evaluate(self, ring: Ring, values: Mapping[Hashable, Any]) -> Any:
        """The value of the root when each variable has the value given for its name."""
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

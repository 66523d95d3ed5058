"""Detecting (Theorem 1) and counting (Proposition 4) the multilinear monomials of a circuit."""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import reduce
from itertools import combinations
from operator import xor

from graphmotif.circuits.circuit import GF2_64, INTEGERS, PRODUCT, SUM, VARIABLE, Circuit, Gate
from graphmotif.errors import InputError, LimitError

MAX_EVALUATIONS = 2**24

Graded = dict[int, Gate]  # the part of each degree, where it is not zero


def bounded(circuit: Circuit, k: int) -> Circuit:
    """Make a circuit k-bounded.

    Args:
        circuit: any circuit.
        k: the degree to keep.

    Returns:
        A circuit with exactly the monomials of degree k, and their coefficients.

    Raises:
        InputError: k is negative.
    """
    if k < 0:
        raise InputError(f"a degree cannot be {k}")
    parts: dict[Gate, Graded] = {}
    for gate in circuit.gates:
        below = [parts[child] for child in gate.children]
        if gate.kind == VARIABLE:
            parts[gate] = {1: gate}
        elif gate.kind == SUM:
            parts[gate] = _collect(item for graded in below for item in graded.items())
        elif below:
            parts[gate] = reduce(lambda left, right: _collect(_products(left, right, k)), below)
        else:
            parts[gate] = {0: gate}
    return Circuit(parts[circuit.root].get(k, Gate.sum()))


def _products(left: Graded, right: Graded, k: int) -> Iterator[tuple[int, Gate]]:
    return ((i + j, a * b) for i, a in left.items() for j, b in right.items() if i + j <= k)


def _collect(terms: Iterator[tuple[int, Gate]]) -> Graded:
    by_degree = defaultdict(list)
    for degree, gate in terms:
        by_degree[degree].append(gate)
    return {i: gates[0] if len(gates) == 1 else Gate.sum(gates) for i, gates in by_degree.items()}


def count_multilinear(circuit: Circuit, k: int | None = None) -> int:
    """Count the multilinear monomials of degree k, exactly.

    With k variables this is Proposition 4, and takes 2^k evaluations; with more variables, one
    evaluation for each set of at most k.

    Args:
        circuit: any circuit.
        k: the degree; by default the number of variables.

    Returns:
        The sum of the coefficients of those monomials.

    Raises:
        InputError: k is negative.
        LimitError: it would take more than 2^24 evaluations.
    """
    k = len(circuit.variables) if k is None else k
    circuit = bounded(circuit, k)
    names = circuit.variables
    if len(names) < k:
        return 0
    _check_limit(sum(math.comb(len(names), size) for size in range(k + 1)))
    total = 0
    for size in range(k + 1):
        # Moebius inversion, over all the sets of k variables that hold a set of this size.
        factor = (-1) ** (k - size) * math.comb(len(names) - size, k - size)
        for chosen in combinations(names, size):
            total += factor * circuit.evaluate(INTEGERS, {n: int(n in chosen) for n in names})
    return total


def has_multilinear(circuit: Circuit, k: int, seed: int | None = None) -> bool:
    """Detect a multilinear monomial of degree k in 2^k evaluations (Theorem 1).

    Args:
        circuit: any circuit.
        k: the degree.
        seed: makes the result repeatable.

    Returns:
        True if there is one, which is always right. False is wrong with probability at most the
        circuit's depth times about k, over 2^64.

    Raises:
        InputError: k is negative.
        LimitError: it would take more than 2^24 evaluations.
    """
    _check_limit(2**k)
    circuit = bounded(circuit, k)
    if k == 0:
        return bool(circuit.evaluate(INTEGERS, {}))
    names = circuit.variables
    source = random.Random(seed)
    circuit = _with_coefficients(circuit, k)
    values = {name: source.getrandbits(64) for name in circuit.variables}
    forms = {name: [source.getrandbits(64) for _ in range(k)] for name in names}
    total = 0
    for subset in range(2**k):
        for name, form in forms.items():
            values["variable", name] = reduce(
                xor, (z for j, z in enumerate(form) if subset >> j & 1), 0
            )
        total ^= circuit.evaluate(GF2_64, values)
    return total != 0


def _with_coefficients(circuit: Circuit, k: int) -> Circuit:
    """Give every way of forming a monomial its own coefficient, so that no two cancel.

    A coefficient on each arc is not enough when one monomial uses a gate twice: with g = x + y,
    g * g becomes (ax + by)^2, which has no xy in characteristic 2. So a gate gets a copy for each
    position at which its variables can start within the monomial, and no copy is used twice.
    """
    degree: dict[Gate, int] = {}
    copies: dict[Gate, list[Gate]] = {}
    for number, gate in enumerate(circuit.gates):
        below = [degree[child] for child in gate.children]
        degree[gate] = sum(below) if gate.kind == PRODUCT else max(below, default=1)
        starts = range(k - degree[gate] + 1)
        if gate.kind == VARIABLE:
            copies[gate] = [Gate.variable(("variable", gate.name))] * len(starts)
        elif degree[gate] == 0:  # a positive constant, which might be even
            copies[gate] = [Gate.product()] * len(starts)
        elif gate.kind == PRODUCT:
            left, right = gate.children
            copies[gate] = [copies[left][s] * copies[right][s + degree[left]] for s in starts]
        else:
            copies[gate] = [
                Gate.sum(
                    _coefficient(number, arc, start) * copies[child][start]
                    for arc, child in enumerate(gate.children)
                )
                for start in starts
            ]
    return Circuit(copies[circuit.root][0])


def _coefficient(*place: Hashable) -> Gate:
    return Gate.variable(("coefficient", *place))


def _check_limit(evaluations: int) -> None:
    if evaluations > MAX_EVALUATIONS:
        raise LimitError(
            f"this takes {evaluations:,} evaluations of the circuit and the limit is "
            f"{MAX_EVALUATIONS:,}; for motifs use find or count_subtrees"
        )

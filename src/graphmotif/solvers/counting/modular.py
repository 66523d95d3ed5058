"""Exact big counts from their residues: enough primes for a proven bound, then recombination."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

import numpy as np

from graphmotif.errors import InputError, LimitError
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.arrays import fill, zeros
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.residues import MAX_TERMS, PRIME_LIMIT
from graphmotif.solvers.kernel.types import Array, Graph
from graphmotif.solvers.reduce import colored_part

MAX_COLORS = MAX_TERMS - 1


@functools.cache
def _prime_below(limit: int) -> int:
    return next(
        number
        for number in range(limit - 1, 2, -1)
        if all(number % divisor for divisor in range(2, math.isqrt(number) + 1))
    )


def primes_for(bound: int) -> list[int]:
    """Primes whose product exceeds the bound."""
    primes = [_prime_below(PRIME_LIMIT)]
    while math.prod(primes) <= bound:
        primes.append(_prime_below(primes[-1]))
    return primes


def recombine(bound: int, residue: Callable[[int], int]) -> int:
    """The number from 0 to `bound` that has these residues (Chinese remainder theorem)."""
    value, modulus = 0, 1
    for prime in primes_for(bound):
        value += modulus * ((residue(prime) - value) * pow(modulus, -1, prime) % prime)
        modulus *= prime
    return value


def for_subsets(instance: Instance, method: str) -> Instance:
    """The coloured part of an instance that a method over colour subsets can take."""
    if not (instance.is_colorful and instance.is_exact):
        raise InputError(f"{method} takes exact motifs of distinct colours, one colour a vertex")
    if instance.size > MAX_COLORS:
        raise LimitError(
            f"{method} takes 2^k steps and at most {MAX_COLORS} colours, not {instance.size}; "
            "use auto or auto-count"
        )
    return colored_part(instance)


def tree_bound(instance: Instance) -> int:
    """At least the number of colourful subtrees, in an instance from `for_subsets`.

    A tree is fixed by its vertex of one colour and, for each other colour, by the colour of the
    parent and by which of the parent's neighbours is taken.
    """
    sizes, choices = _color_statistics(instance.graph, instance.palette.colors, instance.size)
    sizes, choices = sizes.tolist(), choices.tolist()
    root = min(range(instance.size), key=lambda color: sizes[color] / max(1, choices[color]))
    by_parents = sizes[root] * math.prod(choices[:root] + choices[root + 1 :])
    return int(min(by_parents, math.prod(sizes) * instance.size ** max(0, instance.size - 2)))


@kernel
def _color_statistics(graph: Graph, color_of: Array, colors: int) -> tuple[Array, Array]:
    sizes, choices = zeros(colors, np.int64), zeros(colors, np.int64)
    most, here = zeros((colors, colors), np.int64), zeros(colors, np.int64)
    for vertex, own in enumerate(color_of):
        sizes[own] += 1
        fill(here, 0)
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            other = color_of[graph.heads[arc]]
            here[other] += 1
            if other != own and here[other] > most[own, other]:
                most[own, other] += 1
                choices[other] += 1
    return sizes, choices

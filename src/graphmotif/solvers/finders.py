"""The two general methods, `auto` and `sieve`, behind one interface with verified answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from graphmotif.errors import InputError, SearchTimeout
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.search import improving as search
from graphmotif.solvers.sieve import witness as sieve
from graphmotif.solvers.solution import Solution, certify

Finder = Callable[[Instance, Control], Array | None]
FINDERS: dict[str, Finder] = {"auto": search.best_match, "sieve": sieve.best_match}


def find_solution(instance: Instance, control: Control, method: str = "auto") -> Solution | None:
    """A best match. A SearchTimeout carries the best solution so far."""
    finder = _finder(method)
    best = None
    try:
        question = instance
        while (vertices := finder(question, control)) is not None:
            best = certify(instance, vertices)
            if best.trees == 1 or instance.weighted:
                break
            # Min-CC: with no weights to break the tie, prefer fewer components.
            question = replace(
                instance,
                size=best.matched,
                deletions=0,
                insertions=best.insertions,
                components=best.trees - 1,
            )
    except SearchTimeout as timeout:
        timeout.best = best if timeout.best is None else certify(instance, timeout.best)
        raise
    return best


def lightest_solution(instance: Instance, control: Control, known: Solution) -> Solution:
    """`find_solution` with weights, given a solution that is known to have the fewest gaps."""
    try:
        return certify(instance, search.lightest_match(instance, control, np.array(known.vertices)))
    except SearchTimeout as timeout:
        timeout.best = certify(instance, timeout.best)
        raise


def has_solution(instance: Instance, control: Control, method: str = "auto") -> bool:
    if _finder(method) is sieve.best_match:
        return sieve.has_match(instance, control)
    vertices = search.best_match(instance, control, any_match=True)
    return vertices is not None and certify(instance, vertices) is not None


def _finder(method: str) -> Finder:
    if method not in FINDERS:
        raise InputError(f"method must be {' or '.join(map(repr, FINDERS))}, not {method!r}")
    return FINDERS[method]

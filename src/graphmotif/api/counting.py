"""Counting and listing the exact matches of a motif."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from graphmotif.api.match import Match
from graphmotif.api.problem import encode
from graphmotif.solvers.control import Control, Progress
from graphmotif.solvers.counting.counts import (
    Estimate,
    count_trees,
    count_vertex_sets,
    estimate_trees,
    vertex_sets,
)
from graphmotif.solvers.solution import certify


def occurrences(
    graph: Any,
    colors: Any,
    motif: Iterable[Hashable],
    *,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Iterator[Match]:
    """Each connected vertex set that takes the motif's colours, once and lazily.

    Args:
        graph, colors, motif: as for `find`.
        timeout: seconds from this call, including the time that you spend between two matches.
        progress: as for `find`.

    Yields:
        A verified `Match` for each vertex set, with one of its trees.

    Raises:
        InputError: an argument is unusable.
        SearchTimeout: time ran out before the last match.
    """
    control = Control(timeout, progress=progress)
    problem = encode(graph, colors, motif, control)
    found = vertex_sets(problem.instance, control)
    return (problem.decode(certify(problem.instance, vertices)) for vertices in found)


def count_occurrences(
    graph: Any,
    colors: Any,
    motif: Iterable[Hashable],
    *,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> int:
    """Count the vertex sets that `occurrences` yields. Time grows with their number.

    Args:
        graph, colors, motif: as for `find`.
        timeout, progress: as for `find`.

    Returns:
        The exact number of vertex sets.

    Raises:
        InputError: an argument is unusable.
        SearchTimeout: time ran out.
    """
    control = Control(timeout, progress=progress)
    return count_vertex_sets(encode(graph, colors, motif, control).instance, control)


def count_subtrees(
    graph: Any,
    colors: Any,
    motif: Iterable[Hashable],
    *,
    timeout: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> int:
    """Count the edge sets that form a tree with the motif's colours.

    With up to 30 distinct colours and one colour a vertex, time is at most 2^k times a polynomial.
    Otherwise it grows with the number of occurrences; see `estimate_subtrees`.

    Args:
        graph, colors, motif: as for `find`.
        timeout, progress: as for `find`.
        threads: how many to count with; all usable cores by default.

    Returns:
        The exact number of subtrees, however large.

    Raises:
        InputError: an argument is unusable.
        LimitError: the tables would not fit in memory.
        SearchTimeout: time ran out.
    """
    control = Control(timeout, threads, progress=progress)
    return count_trees(encode(graph, colors, motif, control).instance, control)


def estimate_subtrees(
    graph: Any,
    colors: Any,
    motif: Iterable[Hashable],
    *,
    trials: int | None = None,
    confidence: float = 0.95,
    timeout: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Estimate:
    """Estimate `count_subtrees` without bias, for a motif that repeats colours.

    Args:
        graph, colors, motif: as for `find`, but each vertex may have only one colour.
        trials: how many random trials to average. By default there are enough for each subtree to
            be seen about 50 times, and at least 200.
        confidence: how often the interval should hold the true count, between 0 and 1.
        timeout, seed, progress: as for `find`.
        threads: how many to count with; all usable cores by default.

    Returns:
        An `Estimate` with its confidence interval. Without repeated colours it is the exact count.

    Raises:
        InputError: an argument is unusable, or a vertex has several colours.
        LimitError: it would take more than a million trials, or too much memory.
        SearchTimeout: time ran out.
    """
    control = Control(timeout, threads, seed, progress)
    problem = encode(graph, colors, motif, control)
    return estimate_trees(problem.instance, control, trials, confidence)

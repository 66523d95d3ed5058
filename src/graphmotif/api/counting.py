"""Counting and listing the exact matches of a motif.

`graph`, `colors`, `motif`, `timeout`, `threads` and `progress` are as for `find`, and so are the
errors raised.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from graphmotif.api.match import Match
from graphmotif.api.problem import encode
from graphmotif.solvers.control import Control, Progress
from graphmotif.solvers.counting.estimate import Estimate, estimate_trees
from graphmotif.solvers.counting.solve import count_trees, count_vertex_sets, vertex_sets
from graphmotif.solvers.solution import certify


def occurrences(
    graph: Any,
    colors: Any,
    motif: Iterable[Hashable],
    *,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Iterator[Match]:
    """Each connected vertex set that takes the motif's colours, once and lazily."""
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
    """The number of vertex sets that `occurrences` yields. Time grows with that number."""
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
    """The exact number of edge sets that form a tree with the motif's colours.

    With up to 30 distinct colours and one colour a vertex, time is at most 2^k times a polynomial.
    Otherwise it grows with the number of occurrences; see `estimate_subtrees`.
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
    """An unbiased estimate of `count_subtrees` for a multiset, with a confidence interval.

    Each vertex may have only one colour. By default there are enough trials for each subtree to
    be seen about 50 times, and at least 200.
    """
    control = Control(timeout, threads, seed, progress)
    problem = encode(graph, colors, motif, control)
    return estimate_trees(problem.instance, control, trials, confidence)

"""Finding a motif in a graph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from graphmotif.api.match import Match
from graphmotif.api.problem import encode
from graphmotif.errors import SearchTimeout
from graphmotif.solvers.control import Control, Progress
from graphmotif.solvers.finders import find_solution, has_solution


def find(
    graph: Any,
    colors: Any,
    motif: Iterable[Hashable],
    *,
    size: int | None = None,
    insertions: int = 0,
    deletions: int = 0,
    weight: Any = None,
    max_weight: float | None = None,
    components: int = 1,
    method: str = "auto",
    timeout: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Match | None:
    """The best match of a motif.

    Best means fewest deletions, then fewest insertions, then least weight or, without weights,
    fewest components.

    Args:
        graph: an undirected networkx graph, or an (m, 2) integer array of edges. Loops are
            ignored, and repeated edges count once, at their least weight.
        colors: maps a vertex to a colour or to a list or set of colours; vertices left out have
            none. With an array of edges it may be an array with one colour for each vertex.
        motif: colours, repeated for a multiset.
        size: match exactly this many vertices, whose colours fit within the motif.
        insertions: at most this many vertices may take no colour.
        deletions: at most this many fewer vertices may be matched; at least one always is.
        weight: the edge attribute to minimise; with an array of edges, an array of weights.
        max_weight: the most that the match's edges may weigh together.
        components: the match may fall into at most this many trees.
        method: "auto", or "sieve" for the bare algebraic algorithm.
        timeout: seconds, not counting the compilation of kernels on first use.
        seed: makes the result repeatable, whatever the number of threads.
        threads: for the sieve; all usable cores by default.
        progress: called now and then with an activity and the share of it done, or None.

    Returns:
        A verified `Match`, or None if there is no match. None from the sieve is wrong with
        probability below 2^-40.

    Raises:
        InputError: an argument is unusable. It is a ValueError.
        LimitError: the request is beyond the sieve's limits. It is an InputError.
        SearchTimeout: time ran out. Its `best` is the best match so far, or None.
    """
    control = Control(timeout, threads, seed, progress)
    problem = encode(
        graph,
        colors,
        motif,
        control,
        size=size,
        weight=weight,
        whole_graph=method == "sieve",
        insertions=insertions,
        deletions=deletions,
        components=components,
        max_weight=max_weight,
    )
    try:
        solution = find_solution(problem.instance, control, method)
    except SearchTimeout as timeout_error:
        if timeout_error.best is not None:
            timeout_error.best = problem.decode(timeout_error.best)
        raise
    return None if solution is None else problem.decode(solution)


def exists(
    graph: Any,
    colors: Any,
    motif: Iterable[Hashable],
    *,
    size: int | None = None,
    insertions: int = 0,
    deletions: int = 0,
    weight: Any = None,
    max_weight: float | None = None,
    components: int = 1,
    method: str = "auto",
    timeout: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> bool:
    """Whether `find`, given the same arguments, would return a match.

    Args:
        graph, colors, motif: as for `find`.
        size, insertions, deletions, weight, max_weight, components: as for `find`.
        method, timeout, seed, threads, progress: as for `find`.

    Returns:
        True if there is a match, which is always right. False from the sieve is wrong with
        probability below 2^-40.

    Raises:
        InputError: an argument is unusable.
        LimitError: the request is beyond the sieve's limits.
        SearchTimeout: time ran out.
    """
    control = Control(timeout, threads, seed, progress)
    problem = encode(
        graph,
        colors,
        motif,
        control,
        size=size,
        weight=weight,
        whole_graph=method == "sieve",
        insertions=insertions,
        deletions=deletions,
        components=components,
        max_weight=max_weight,
    )
    return has_solution(problem.instance, control, method)

"""Finding the cheapest match of a motif."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from graphmotif.api.match import Match
from graphmotif.api.problem import Problem, encode
from graphmotif.errors import InputError, SearchTimeout
from graphmotif.solvers.cheapest.priced_match import PricedSolution
from graphmotif.solvers.cheapest.priced_question import Prices, Question
from graphmotif.solvers.cheapest.proving import cheapest_solution
from graphmotif.solvers.control import Control, Progress
from graphmotif.solvers.instance import MAX_VERTICES
from graphmotif.solvers.kernel.types import Array

MAX_COST = 1e100  # keeps every sum of costs far from overflowing


def find_cheapest(
    graph: Any,
    colors: Any,
    motif: Iterable[Hashable],
    *,
    weight: Any = None,
    match_cost: float | Mapping[Any, float] | None = None,
    insertion_cost: float | Mapping[Any, float | None] | None = 0,
    deletion_cost: float | Mapping[Any, float | None] | None = None,
    component_cost: float | None = None,
    insertions: int | None = None,
    deletions: int | None = None,
    components: int | None = None,
    timeout: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Match | None:
    """The match of least cost.

    The cost is the sum of the edges' weights and of the four prices below, none of them negative.
    At least one vertex is matched, and none twice. A key that a mapping lacks gets the argument's
    default. A match that is cheaper by less than one part in 10^9 may be passed over.

    Args:
        graph, colors, motif, weight: as for `find`. Without `weight`, edges are free.
        match_cost: for each matched vertex; a number, or a mapping by (vertex, colour).
        insertion_cost: for each other vertex; a number, or a mapping by vertex. None or infinity
            forbids the insertion.
        deletion_cost: for each unmatched position of the motif; a number, or a mapping by colour.
            None or infinity forbids the deletion.
        component_cost: for each tree after the first. With None there is one tree, unless
            `components` allows more, which are then free.
        insertions, deletions, components: the most that a match may have; unlimited by default.
        timeout: seconds, not counting the compilation of kernels on first use.
        seed, threads: accepted as for `find`. The search makes no random choice and uses one core.
        progress: called now and then with an activity and the share of it done, or None.

    Returns:
        A verified `Match` with its `cost`, or None if there is no match.

    Raises:
        InputError: an argument is unusable. It is a ValueError.
        LimitError: the question would not fit in memory. It is an InputError.
        SearchTimeout: time ran out. Its `best` is the best match so far, or None, and no match
            costs less than its `lower_bound`.
    """
    control = Control(timeout, threads, seed, progress)
    tree_cost = _checked("component_cost", component_cost, forbids=True)
    if components is None:
        components = 1 if tree_cost == math.inf else MAX_VERTICES
    try:
        problem = encode(
            graph,
            colors,
            motif,
            control,
            weight=weight,
            insertions=MAX_VERTICES if insertions is None else insertions,
            deletions=MAX_VERTICES if deletions is None else deletions,
            components=components,
        )
        instance = problem.instance
        if tree_cost == math.inf:
            tree_cost = 0.0
            instance = instance if component_cost is None else replace(instance, components=1)
        if weight is None:
            free_edges = instance.graph._replace(weights=np.zeros(len(instance.graph.heads)))
            instance = replace(instance, graph=free_edges, weighted=True)
        _checked("an edge's weight", float(instance.graph.weights.max(initial=0)))
        prices = Prices(
            _match_costs(problem, 0 if match_cost is None else match_cost),
            _costs("insertion_cost", insertion_cost, problem.vertices, 0, forbids=True),
            _costs("deletion_cost", deletion_cost, problem.colors, None, forbids=True),
            tree_cost,
        )
        return _decode(problem, cheapest_solution(Question(instance, prices), control))
    except SearchTimeout as timeout_error:
        if timeout_error.best is not None:
            timeout_error.best = _decode(problem, timeout_error.best)
        timeout_error.lower_bound = timeout_error.lower_bound or 0.0
        raise


def _match_costs(problem: Problem, given: Any) -> Array:
    instance = problem.instance
    if not isinstance(given, Mapping):
        return np.full(len(instance.palette.colors), _checked("match_cost", given))
    for key in given:
        if not (isinstance(key, tuple) and len(key) == 2):
            raise InputError(f"match_cost must have (vertex, colour) pairs as keys, not {key!r}")
    holders = np.repeat(np.arange(instance.order), instance.list_lengths).tolist()
    pairs = [
        (problem.vertices[vertex], problem.colors[color])
        for vertex, color in zip(holders, instance.palette.colors.tolist(), strict=True)
    ]
    return _costs("match_cost", given, pairs, 0)


def _costs(
    name: str, given: Any, keys: Sequence[Hashable], default: float | None, *, forbids: bool = False
) -> Array:
    if not isinstance(given, Mapping):
        return np.full(len(keys), _checked(name, given, forbids=forbids))
    costs = np.empty(len(keys))
    for position, key in enumerate(keys):
        try:
            value = given[key]  # not `get`, which would pass over the default of a defaultdict
        except KeyError:
            value = default
        is_plain = type(value) in (int, float) and 0 <= value <= MAX_COST
        costs[position] = (
            value if is_plain else _checked(f"{name}[{key!r}]", value, forbids=forbids)
        )
    return costs


def _checked(name: str, value: Any, *, forbids: bool = False) -> float:
    """If the price `forbids`, None and infinity are accepted, and both become infinity."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if forbids and (value is None or (is_number and value == math.inf)):
        return math.inf
    if not (is_number and 0 <= value < math.inf and float(value) <= MAX_COST):
        raise InputError(f"{name} must be a number from 0 to {MAX_COST:g}, not {value!r}")
    return float(value)


def _decode(problem: Problem, solution: PricedSolution | None) -> Match | None:
    if solution is None:
        return None
    match = problem.decode(solution)
    return replace(
        match,
        weight=match.weight if problem.instance.weighted else None,
        cost=int(solution.cost) if solution.cost.is_integer() else solution.cost,
    )

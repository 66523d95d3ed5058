"""The engines of `find_cheapest` on real complexes and networks.

    python -m benchmarks.cheapest FOLDER [prices] [weights]

FOLDER holds cases/ and data/. `prices` gives random cases made-up prices and no budgets. `weights`
runs `find` on the scored networks, with and without handing slow questions over to those engines.
An edge weighs 1 less its score, or nothing in a network without scores.
"""

from __future__ import annotations

import functools
import random
import statistics
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from unittest import mock

import networkx as nx
import numpy as np

from benchmarks.cases import load_cases
from graphmotif import Match, SearchTimeout, find, find_cheapest
from graphmotif.experiment.timing import timed
from graphmotif.solvers.search import solve as search
from graphmotif.solvers.warmup import CHEAPEST, WEIGHTS, warm_up

LIMIT = 5  # seconds for one case
SAMPLE = {"prices": 25, "weights": 60}  # cases of each kind


@functools.cache
def as_arrays(graph: nx.Graph) -> tuple[dict[str, int], np.ndarray, np.ndarray | None]:
    """Reading a large networkx graph anew for each case would take longer than most cases."""
    number = {vertex: position for position, vertex in enumerate(graph)}
    edges = np.array([(number[tail], number[head]) for tail, head in graph.edges])
    scores = [score for *_, score in graph.edges(data="score")]
    return number, edges, None if None in scores else 1 - np.array(scores)


def numbered_cases(folder: Path, kind: str) -> Iterator[tuple[dict, tuple, np.ndarray | None]]:
    for case, (graph, colors, motif) in load_cases(folder, kind):
        number, edges, weights = as_arrays(graph)
        yield case, (edges, {number[vertex]: colors[vertex] for vertex in colors}, motif), weights


def attempt(solve: Callable[..., Match | None]) -> tuple[float, Match | SearchTimeout | None]:
    try:
        return timed(partial(solve, timeout=LIMIT, threads=1))
    except SearchTimeout as timeout:
        return LIMIT, timeout


def describe(runs: list) -> str:
    times = [seconds for seconds, _ in runs]
    proven = sum(not isinstance(result, SearchTimeout) for _, result in runs)
    median = statistics.median(times)
    return f"proves {proven} of {len(runs)} in {sum(times):.1f} s, median {median:.3f} s"


def with_prices(kind: str, cases: list) -> None:
    draws, runs = random.Random(1), []
    for index, (_, problem, weights) in enumerate(draws.sample(cases, SAMPLE["prices"])):
        pairs = [(vertex, color) for vertex, colors in problem[1].items() for color in colors]
        prices = {
            "match_cost": {pair: round(draws.random(), 2) for pair in pairs},
            "insertion_cost": 1,
            "deletion_cost": 3,
            "component_cost": 2 if index % 2 else None,
        }
        runs.append(attempt(partial(find_cheapest, *problem, weight=weights, **prices)))
    stopped = [result for _, result in runs if isinstance(result, SearchTimeout)]
    gaps = sorted(1 - timeout.lower_bound / timeout.best.cost for timeout in stopped)
    print(f"{kind}: find_cheapest {describe(runs)}; gaps left:", *(f"{gap:.1%}" for gap in gaps))


def with_weights(kind: str, cases: list) -> None:
    scored = [case for case in cases if case[2] is not None]
    alone, helped = [], []
    for case, problem, weights in random.Random(1).sample(scored, SAMPLE["weights"]):
        budgets = {key: case[key] for key in ("insertions", "deletions")}
        solve = partial(find, *problem, weight=weights, **budgets)
        with mock.patch.multiple(search, MAX_LINEAR_OPTIONS=0, FEW_INSERTIONS=np.inf):
            alone.append(attempt(solve))
        helped.append(attempt(solve))
        (before, first), (after, second) = alone[-1], helped[-1]
        if isinstance(first, Match) and isinstance(second, Match):
            assert np.isclose(first.weight, second.weight)
        if max(before, after) > 0.5:
            print(f"  {case['name']}: {before:.2f} s alone, {after:.2f} s with the engines")
    print(f"{kind}: the search alone {describe(alone)}; find {describe(helped)}")


if __name__ == "__main__":
    warm_up(["auto", WEIGHTS, CHEAPEST])
    for kind in ("gaps", "large"):
        loaded = list(numbered_cases(Path(sys.argv[1]), kind))
        for part in sys.argv[2:] or SAMPLE:
            {"prices": with_prices, "weights": with_weights}[part](kind, loaded)

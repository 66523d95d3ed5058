"""The engines of `find_cheapest` on real complexes and networks.

    python -m benchmarks.cheapest FOLDER [prices] [weights] [alone]

FOLDER holds cases/ and data/. `prices` gives random cases made-up prices and no budgets. `weights`
runs `find` on the scored networks. `alone` runs only if it is named: it repeats `weights` without
handing slow questions over to those engines, to show whether they are handed over in good time.
An edge weighs 1 less its score, or nothing in a network without scores.
"""

from __future__ import annotations

import functools
import random
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from unittest import mock

import networkx as nx
import numpy as np

from benchmarks.cases import load_cases
from benchmarks.measuring import print_table, total_median_longest
from graphmotif import Match, SearchTimeout, find, find_cheapest
from graphmotif.experiment.timing import timed
from graphmotif.solvers.search import improving as search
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


def describe(cases: list, runs: list) -> list:
    """The first cells of a row, for `runs` on a sample of `cases`."""
    sizes = [len(motif) for _, (_, _, motif), _ in cases]
    proven = sum(not isinstance(result, SearchTimeout) for _, result in runs)
    times = total_median_longest([seconds for seconds, _ in runs])
    return [f"{len(runs)} of size {min(sizes)} to {max(sizes)}", proven, *times]


def with_prices(cases: list) -> list:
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
    title, proven, _, median, _ = describe(cases, runs)
    return [title, proven, median, ", ".join(f"{gap:.1%}" for gap in gaps)]


def weighted_calls(cases: list) -> Iterator[Callable[..., Match | None]]:
    scored = [case for case in cases if case[2] is not None]
    for case, problem, weights in random.Random(1).sample(scored, SAMPLE["weights"]):
        budgets = {key: case[key] for key in ("insertions", "deletions")}
        yield partial(find, *problem, weight=weights, **budgets)


def with_weights(cases: list) -> list:
    return describe(cases, list(map(attempt, weighted_calls(cases))))


def search_alone(cases: list) -> list:
    runs = []
    for solve in weighted_calls(cases):
        with mock.patch.multiple(search, MAX_LINEAR_OPTIONS=0, FEW_INSERTIONS=np.inf):
            runs.append(attempt(solve))
        alone, helped = runs[-1][1], attempt(solve)[1]
        if isinstance(alone, Match) and isinstance(helped, Match):
            assert np.isclose(alone.weight, helped.weight)
    return describe(cases, runs)


def main(folder: Path, parts: list[str]) -> None:
    warm_up(["auto", WEIGHTS, CHEAPEST])
    kinds = [list(numbered_cases(folder, kind)) for kind in ("gaps", "large")]
    times = ["Total time", "Median", "Longest"]
    for part in parts:
        measure, *titles = {
            "prices": (with_prices, "Proven cheapest", "Median time", "Margins of the others"),
            "weights": (with_weights, "Proven lightest", *times),
            "alone": (search_alone, "Proven by the search alone", *times),
        }[part]
        print_table(["Cases", *titles], map(measure, kinds))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:] or list(SAMPLE))

"""`find_cheapest` on Steiner trees with published optima.

    python -m benchmarks.steiner FOLDER [--terminals 16] [--seconds 10]

FOLDER holds cases/steiner.jsonl.gz. Each terminal gets a colour of its own, and insertions are free.
"""

from __future__ import annotations

import argparse
import gzip
import json
import resource
import statistics
from functools import partial
from pathlib import Path

import networkx as nx

from benchmarks.measuring import print_row, timed
from graphmotif import SearchTimeout, find_cheapest


def solve(case: dict, limit: float) -> float | None:
    """Print the case's row. Returns its seconds, or None if the optimum was not proven."""
    graph, terminals = nx.Graph(), case["terminals"]
    graph.add_weighted_edges_from(case["edges"])
    colors = {terminal: terminal for terminal in terminals}
    row = [case["name"], len(graph), graph.number_of_edges(), len(terminals), case["optimum"]]
    try:
        seconds, match = timed(
            partial(find_cheapest, graph, colors, terminals, weight="weight", timeout=limit)
        )
    except SearchTimeout as timeout:
        found = timeout.best.cost if timeout.best else float("inf")
        assert timeout.lower_bound <= case["optimum"] <= found
        print_row([*row, f"timeout, between {timeout.lower_bound:.0f} and {found}"])
        return None
    assert match.cost == case["optimum"]
    print_row([*row, seconds])
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--terminals", type=int, default=16, help="skip cases with more")
    parser.add_argument("--seconds", type=float, default=10, help="the limit for one case")
    arguments = parser.parse_args()
    with gzip.open(arguments.folder / "cases" / "steiner.jsonl.gz") as lines:
        cases = [c for c in map(json.loads, lines) if len(c["terminals"]) <= arguments.terminals]
    print_row(["Case", "Vertices", "Edges", "Terminals", "Optimum", "Seconds"])
    results = [solve(case, arguments.seconds) for case in cases]
    times = [seconds for seconds in results if seconds is not None]
    print(f"{len(times)} of {len(cases)} proven within {arguments.seconds:g} s each")
    if times:
        gib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
        print(
            f"these took {sum(times):.1f} s, median {statistics.median(times):.3f} s, "
            f"longest {max(times):.2f} s; peak memory {gib:.2f} GiB"
        )


if __name__ == "__main__":
    main()

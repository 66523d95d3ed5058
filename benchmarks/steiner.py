"""`find_cheapest` on Steiner trees with published optima.

    python -m benchmarks.steiner FOLDER [--terminals 25] [--seconds 30] [--peer TRACK1]

FOLDER holds cases/steiner.jsonl.gz. Each terminal gets a colour of its own, and insertions are
free. TRACK1 is the binary of that name from https://github.com/wata-orz/steiner_tree.
"""

from __future__ import annotations

import argparse
import resource
import statistics
import subprocess
from functools import partial
from pathlib import Path

from benchmarks.cases import Problem, load_steiner_cases
from benchmarks.measuring import print_row
from graphmotif import SearchTimeout, find_cheapest
from graphmotif.experiment.timing import timed


def run_ours(case: dict, problem: Problem, limit: float) -> float | str:
    """The seconds to a proven optimum, or what was known when time ran out."""
    try:
        seconds, match = timed(partial(find_cheapest, *problem, weight="weight", timeout=limit))
    except SearchTimeout as timeout:
        found = timeout.best.cost if timeout.best else float("inf")
        assert timeout.lower_bound <= case["optimum"] <= found
        return f"timeout, between {timeout.lower_bound:.0f} and {found}"
    assert match.cost == case["optimum"]
    return seconds


def run_peer(binary: Path, case: dict, limit: float) -> float | str:
    """Its seconds include starting the process and reading the graph."""
    lines = [f"E {tail} {head} {weight}" for tail, head, weight in case["edges"]]
    lines += [f"T {terminal}" for terminal in case["terminals"]]
    run = partial(subprocess.run, [binary], capture_output=True, text=True, check=True)
    try:
        seconds, result = timed(partial(run, input="\n".join(lines), timeout=limit))
    except subprocess.TimeoutExpired:
        return "timeout"
    assert result.stdout.split()[:2] == ["VALUE", str(case["optimum"])]
    return seconds


def summarise(name: str, results: list[float | str]) -> None:
    times = [result for result in results if isinstance(result, float)]
    print(f"{name} solves {len(times)} of {len(results)}", end="" if times else "\n")
    if times:
        median = statistics.median(times)
        print(f" in {sum(times):.1f} s, median {median:.3f} s, longest {max(times):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--terminals", type=int, default=25, help="skip cases with more")
    parser.add_argument("--seconds", type=float, default=30, help="the limit for one case")
    parser.add_argument("--peer", type=Path, help="the binary to run beside find_cheapest")
    arguments = parser.parse_args()
    names = ["find_cheapest", "The peer"] if arguments.peer else ["find_cheapest"]
    print_row(["Case", "Vertices", "Edges", "Terminals", "Optimum", *names])
    rows = []
    for case, problem in load_steiner_cases(arguments.folder):
        graph, _, terminals = problem
        if len(terminals) > arguments.terminals:
            continue
        results = [run_ours(case, problem, arguments.seconds)]
        if arguments.peer:
            results.append(run_peer(arguments.peer.resolve(), case, arguments.seconds))
        sizes = [len(graph), graph.number_of_edges(), len(terminals)]
        print_row([case["name"], *sizes, case["optimum"], *results])
        rows.append((len(terminals), results))
    for most in sorted({min(16, arguments.terminals), arguments.terminals}):
        for column, name in enumerate(names):
            chosen = [results[column] for terminals, results in rows if terminals <= most]
            summarise(f"Up to {most} terminals: {name}", chosen)
    print(f"Our peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20:.2f} GiB")


if __name__ == "__main__":
    main()

"""`find_cheapest` on Steiner trees with published optima.

    python -m benchmarks.steiner FOLDER [--terminals 25] [--seconds 30] [--peer TRACK1]

FOLDER holds cases/steiner.jsonl.gz. Each terminal gets a colour of its own, and insertions are
free. TRACK1 is the binary of that name from https://github.com/wata-orz/steiner_tree.
"""

from __future__ import annotations

import argparse
import resource
import subprocess
from functools import partial
from pathlib import Path

from benchmarks.cases import Problem, load_steiner_cases
from benchmarks.measuring import print_row, print_table, total_median_longest, verdict
from graphmotif import SearchTimeout, find_cheapest
from graphmotif.experiment.timing import timed


def run_ours(case: dict, problem: Problem, limit: float) -> float | str:
    """The seconds to a proven optimum, or what was known when time ran out."""
    try:
        seconds, match = timed(partial(find_cheapest, *problem, weight="weight", timeout=limit))
    except SearchTimeout as timeout:
        found = timeout.best.cost if timeout.best else float("inf")
        assert timeout.lower_bound <= case["optimum"] <= found
        above, below = found / case["optimum"] - 1, 1 - timeout.lower_bound / case["optimum"]
        return f"timeout; best tree {above:.1%} above the optimum, bound {below:.1%} below"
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


def solved(rows: list, column: int, most_terminals: int) -> list[float]:
    results = (results[column] for terminals, results in rows if terminals <= most_terminals)
    return [result for result in results if isinstance(result, float)]


def summarise(names: list[str], rows: list, most_terminals: int) -> None:
    """Each row is a case's number of terminals, and each solver's result."""
    table, counts = [], {}
    for most in sorted({min(16, most_terminals), most_terminals}):
        counts[most] = sum(terminals <= most for terminals, _ in rows)
        for column, name in enumerate(names):
            times = solved(rows, column, most)
            cases = "" if column else f"{counts[most]} with up to {most} terminals"
            table.append([cases, name, len(times), *total_median_longest(times)])
    print_table(["Cases", "Solver", "Solved", "Total time of those", "Median", "Longest"], table)
    if most_terminals == 25:
        quick = sum(seconds <= 10 for seconds in solved(rows, 0, 16))
        print(f"All with up to 16 terminals, in 10 s each: {verdict(quick == counts[16])}")
        print(f"78 with up to 25 terminals: {verdict(len(solved(rows, 0, 25)) >= 78)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--terminals", type=int, default=25, help="skip cases with more")
    parser.add_argument("--seconds", type=float, default=30, help="the limit for one case")
    parser.add_argument("--peer", type=Path, help="the binary to run beside find_cheapest")
    arguments = parser.parse_args()
    names = ["`find_cheapest`", "`steiner_tree`"] if arguments.peer else ["`find_cheapest`"]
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
    summarise(names, rows, arguments.terminals)
    print(f"Our peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20:.2f} GiB")


if __name__ == "__main__":
    main()

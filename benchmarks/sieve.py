"""The sieve against pkaski/motif-search, on synthetic, densely coloured graphs.

    python -m benchmarks.sieve PEER [--gf8 PEER_GF8] [--threads N]

PEER is that program's default GF(2^64) binary, and PEER_GF8 its bit-sliced GF(2^8) one.
"""

from __future__ import annotations

import argparse
import re
import statistics
import subprocess
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.measuring import print_row, random_edges, timed, verdict
from benchmarks.rare_matches import rare_match_problem
from graphmotif import exists
from graphmotif.api.problem import encode
from graphmotif.solvers.control import Control
from graphmotif.solvers.finders import find_solution, has_solution
from graphmotif.solvers.sieve.field import MULTIPLIER

GRAPHS = [(100_000, 5, False), *((1000, k, False) for k in (8, 10, 12, 14)), (10_000, 8, True)]
RARE_GRAPHS = [(100_000, 5), (10_000, 8), (1000, 10), (1000, 12)]
RUNS = 3  # times are medians
LONG_SECONDS = 2  # a run of the peer that takes longer is not repeated


def peer_input(edges: np.ndarray, colors: np.ndarray, motif: list[int]) -> str:
    lines = [f"p motif {len(colors)} {len(edges)}"]
    lines += [f"e {u} {v}" for u, v in (edges + 1).tolist()]
    lines += [f"n {vertex} {color + 1}" for vertex, color in enumerate(colors.tolist(), 1)]
    lines.append(f"k {len(motif)} " + " ".join(str(color + 1) for color in motif))
    return "\n".join(lines) + "\n"


def run_peer(binary: str, text: str, threads: int, *flags: str) -> tuple[float, bool]:
    """The peer's own solve time, without reading its input, and whether it found a match."""
    environment = {"OMP_NUM_THREADS": str(threads)}
    output = subprocess.run(
        [binary, *flags], input=text, env=environment, capture_output=True, text=True, check=True
    ).stdout
    seconds = float(re.findall(r"command done \[([\d.]+) ms", output)[0]) / 1000
    return seconds, ("found 0:" if "-first" in flags else "-- true") in output


def peer_seconds(binary: str, text: str, threads: int, flag: str, expected: bool = True) -> float:
    times: list[float] = []
    while len(times) < RUNS and max(times, default=0) < LONG_SECONDS:
        seconds, answer = run_peer(binary, text, threads, flag)
        assert answer == expected
        times.append(seconds)
    return statistics.median(times)


def our_seconds(ask: Callable[[int], object], expected: bool = True) -> float:
    """The median over seeds, which are passed to `ask`."""
    runs = [timed(partial(ask, seed)) for seed in range(RUNS)]
    assert all(bool(answer) == expected for _, answer in runs)
    return statistics.median(seconds for seconds, _ in runs)


def solve_seconds(solve: Callable, problem: tuple, threads: int, expected: bool = True) -> float:
    """As for the peer, building the adjacency arrays is not solve time."""
    instance = encode(*problem, Control()).instance
    return our_seconds(
        lambda seed: solve(instance, Control(None, threads, seed), "sieve"), expected
    )


def dense_problem(order: int, size: int, power_law: bool, color_count: int) -> tuple:
    """Every vertex has a random colour, and the motif takes the colours in turn."""
    colors = np.random.default_rng(size).integers(color_count, size=order)
    motif = [place % color_count for place in range(size)]
    return random_edges(order, size, power_law=power_law), colors, motif


def graph_name(order: int, size: int, power_law: bool = False) -> str:
    return f"{order:,}, {size}" + (", power law" if power_law else "")


def summarize(name: str, ratios: list[float], target: float | None = None) -> None:
    mean = statistics.geometric_mean(ratios)
    outcome = "" if target is None else f"; target {target}: {verdict(mean >= target)}"
    print(f"{name}: {mean:.1f} times in geometric mean, least {min(ratios):.1f}{outcome}")


def many_matches(peer: str, gf8: str | None, threads: int) -> None:
    """Solve time against solve time, with k colours and with one."""
    deciding_columns = ["exists", "one colour", "-oracle", "ratio", "ratio, one colour"]
    print_row(["n, k", *deciding_columns, "find", "-first", "ratio", "GF(2^8)"])
    deciding, worst_case, finding = [], [], []
    for order, size, power_law in GRAPHS:
        problem = dense_problem(order, size, power_law, size)
        text = peer_input(*problem)
        decide = solve_seconds(has_solution, problem, threads)
        # With one colour no vertex drops out of any subset. The peer's work is the same for all.
        slowest = solve_seconds(has_solution, dense_problem(order, size, power_law, 1), threads)
        oracle = peer_seconds(peer, text, threads, "-oracle")
        witness = solve_seconds(find_solution, problem, threads)
        first = peer_seconds(peer, text, threads, "-first")
        deciding.append(oracle / decide)
        worst_case.append(oracle / slowest)
        finding.append(first / witness)
        small_field = run_peer(gf8, text, threads, "-oracle")[0] if gf8 else "-"
        cells = [decide, slowest, oracle, deciding[-1], worst_case[-1], witness, first, finding[-1]]
        print_row([graph_name(order, size, power_law), *cells, small_field])
    summarize("exists", deciding, 20)
    summarize("exists, one colour", worst_case, 14)
    summarize("find", finding, 50)


def public_exists(peer: str) -> None:
    """The whole call, from shuffled edges, against the peer's solve time. One thread each."""
    print_row(["n, k", "public exists, three colours", "-oracle", "ratio"])
    ratios = []
    for order, size, power_law in GRAPHS:
        edges, colors, motif = dense_problem(order, size, power_law, 3)
        problem = np.random.default_rng(size).permutation(edges), colors, motif
        ask = partial(exists, *problem, method="sieve", threads=1)
        ours = our_seconds(lambda seed, ask=ask: ask(seed=seed))
        oracle = peer_seconds(peer, peer_input(*problem), 1, "-oracle")
        ratios.append(oracle / ours)
        print_row([graph_name(order, size, power_law), ours, oracle, ratios[-1]])
    summarize("public exists, three colours, one thread", ratios, 12)


def rare_matches(peer: str, threads: int) -> None:
    """Solve time against solve time, with exactly one match and with none."""
    print_row(["n, k", "matches", "exists", "-oracle", "ratio", "find", "-first", "ratio"])
    for has_match, matches in ((True, "one"), (False, "none")):
        deciding, finding = [], []
        for order, size in RARE_GRAPHS:
            problem = rare_match_problem(order, size, has_match)
            text = peer_input(*problem)
            decide = solve_seconds(has_solution, problem, threads, has_match)
            oracle = peer_seconds(peer, text, threads, "-oracle", has_match)
            witness = solve_seconds(find_solution, problem, threads, has_match)
            first = peer_seconds(peer, text, threads, "-first", has_match)
            deciding.append(oracle / decide)
            finding.append(first / witness)
            cells = [decide, oracle, deciding[-1], witness, first, finding[-1]]
            print_row([graph_name(order, size), matches, *cells])
        summarize(f"exists, matches: {matches}", deciding)
        summarize(f"find, matches: {matches}", finding)


def miss_rates(gf8: str, trials: int = 1000) -> None:
    edges, colors, motif = random_edges(50, 1), np.arange(50) % 8, list(range(8))
    text = peer_input(edges, colors, motif)
    theirs = sum(not run_peer(gf8, text, 1, "-oracle", "-seed", str(s))[1] for s in range(trials))
    ours = sum(not exists(edges, colors, motif, method="sieve", seed=s) for s in range(trials))
    print(f"Misses in {trials} seeds on a graph with matches: GF(2^8) build {theirs}, ours {ours}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer")
    parser.add_argument("--gf8")
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    print(f"Products by {MULTIPLIER.name}. Times are in seconds.")
    many_matches(arguments.peer, arguments.gf8, arguments.threads)
    public_exists(arguments.peer)
    rare_matches(arguments.peer, arguments.threads)
    if arguments.gf8:
        miss_rates(arguments.gf8)

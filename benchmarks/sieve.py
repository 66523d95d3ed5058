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
from graphmotif import exists
from graphmotif.api.problem import encode
from graphmotif.solvers.control import Control
from graphmotif.solvers.methods import find_solution, has_solution

GRAPHS = [(100_000, 5, False), *((1000, k, False) for k in (8, 10, 12, 14)), (10_000, 8, True)]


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


def our_seconds(solve: Callable, problem: tuple, threads: int, runs: int) -> float:
    """The median over seeds. As for the peer, building the adjacency arrays is not solve time."""
    instance, times = encode(*problem, Control()).instance, []
    for seed in range(runs):
        seconds, answer = timed(partial(solve, instance, Control(None, threads, seed), "sieve"))
        assert answer
        times.append(seconds)
    return statistics.median(times)


def compare(peer: str, gf8: str | None, threads: int) -> None:
    print_row(
        [
            "n, k",
            "exists",
            "one colour",
            "-oracle",
            "ratio",
            "one colour",
            "find",
            "-first",
            "ratio",
            "GF(2^8)",
        ]
    )
    deciding, worst_case, finding = [], [], []
    for order, size, power_law in GRAPHS:
        edges = random_edges(order, size, power_law=power_law)
        colors, motif = np.random.default_rng(size).integers(size, size=order), list(range(size))
        text, runs = peer_input(edges, colors, motif), 1 if size > 12 else 3
        decide = our_seconds(has_solution, (edges, colors, motif), threads, runs)
        # With one colour no vertex drops out of any subset. The peer's work is the same for all.
        slowest = our_seconds(has_solution, (edges, 0 * colors, [0] * size), threads, runs)
        witness = our_seconds(find_solution, (edges, colors, motif), threads, runs)
        oracle, first = (
            statistics.median(run_peer(peer, text, threads, flag)[0] for _ in range(runs))
            for flag in ("-oracle", "-first")
        )
        deciding.append(oracle / decide)
        worst_case.append(oracle / slowest)
        finding.append(first / witness)
        name = f"{order:,}, {size}" + (", power law" if power_law else "")
        small_field = run_peer(gf8, text, threads, "-oracle")[0] if gf8 else "-"
        print_row(
            [
                name,
                decide,
                slowest,
                oracle,
                deciding[-1],
                worst_case[-1],
                witness,
                first,
                finding[-1],
                small_field,
            ]
        )
    for name, ratios, target, floor in [
        ("exists", deciding, 8, 3),
        ("exists, one colour", worst_case, 8, 3),
        ("find", finding, 50, 50),
    ]:
        mean = statistics.geometric_mean(ratios)
        is_met = verdict(mean >= target and min(ratios) >= floor)
        print(f"{name}: {mean:.1f} times in geometric mean, least {min(ratios):.1f}: {is_met}")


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
    compare(arguments.peer, arguments.gf8, arguments.threads)
    if arguments.gf8:
        miss_rates(arguments.gf8)

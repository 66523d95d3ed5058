"""Threads, large graphs, counting, timeouts and start-up, on synthetic graphs.

python -m benchmarks.scaling
"""

from __future__ import annotations

import contextlib
import multiprocessing
import resource
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import best_of, random_edges, timed, verdict
from graphmotif import SearchTimeout, count_subtrees, exists, find
from graphmotif.api.problem import encode
from graphmotif.solvers.control import Control
from graphmotif.solvers.paper import mld_count


def dense(order: int, size: int) -> tuple[np.ndarray, np.ndarray, range]:
    return random_edges(order, size), np.arange(order) % size, range(size)


def threads() -> None:
    for size in (10, 12, 14):
        ask = partial(exists, *dense(1000, size), method="sieve")
        # In turns, as a shared machine's speed drifts.
        ratio = statistics.median(
            timed(partial(ask, threads=1))[0] / timed(partial(ask, threads=2))[0] for _ in range(9)
        )
        print(f"k = {size}: two threads {ratio:.2f} times one: {verdict(ratio >= 1.7)}")


def large_graph(order: int) -> tuple[float, float, float]:
    edges = np.random.default_rng(1).integers(order, size=(10 * order, 2))
    problem = edges, np.arange(order) % 5, range(5)
    seconds = [timed(partial(ask, *problem, method="sieve"))[0] for ask in (exists, find)]
    return *seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def large_graphs() -> None:
    per_edge = []
    for order in (250_000, 500_000, 1_000_000):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            deciding, finding, gib = pool.apply(large_graph, (order,))
        per_edge.append(deciding / order)
        print(
            f"m = {10 * order:,}, k = 5: exists {deciding:.2f} s, find {finding:.2f} s, "
            f"{gib:.2f} GiB: {verdict(gib < 1.5)}"
        )
    print(f"time for each edge, largest against smallest: {per_edge[-1] / per_edge[0]:.2f}")


def counting() -> None:
    for order, size in ((1000, 12), (300, 14)):
        problem = dense(order, size)
        ours, count = timed(partial(count_subtrees, *problem, threads=1))
        theirs, expected = timed(
            partial(mld_count, encode(*problem, Control()).instance, Control())
        )
        assert count == expected
        print(
            f"n = {order}, k = {size}: count_subtrees {ours:.2f} s, mld-count {theirs:.1f} s, "
            f"{theirs / ours:.1f} times: {verdict(theirs / ours >= 10)}"
        )


def timeouts() -> None:
    problem, late = dense(100_000, 20), 0.0
    huge = np.random.default_rng(1).integers(10**6, size=(10**7, 2))
    for work in (
        partial(exists, *problem, method="sieve"),
        partial(find, *problem, method="sieve", insertions=2),
        partial(count_subtrees, *problem),
        partial(exists, huge, np.arange(10**6) % 8, range(8), method="sieve"),
    ):

        def until_timeout(work=work) -> None:
            with contextlib.suppress(SearchTimeout):
                work(timeout=1)

        late = max(late, timed(until_timeout)[0] - 1)
    print(f"timeouts are at most {late:.2f} s late: {verdict(late < 1)}")


def start_up() -> None:
    command = [str(Path(sys.executable).with_name("graphmotif"))]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "net.tsv").write_text("p\tq\nq\tr\nr\ts\n")
        Path(folder, "colors.tsv").write_text("p\ta\nr\tb\ns\tc\n")
        small = ["find", "net.tsv", "colors.tsv", "a,b,c", "--insertions", "1"]
        for arguments, limit in ((small, 1.5), (["--help"], 0.3)):
            run = partial(subprocess.run, command + arguments, cwd=folder, check=True)
            seconds = best_of(5, partial(run, capture_output=True))
            print(f"graphmotif {arguments[0]}: {seconds:.2f} s: {verdict(seconds <= limit)}")


if __name__ == "__main__":
    for measure in (threads, large_graphs, counting, timeouts, start_up):
        if measure.__name__ in sys.argv[1:] or not sys.argv[1:]:
            measure()

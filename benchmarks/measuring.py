"""What the benchmarks share."""

from __future__ import annotations

import os
import statistics
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from graphmotif.experiment.timing import timed
from graphmotif.results.figure2 import readable_time


def best_of(runs: int, work: Callable[[], Any]) -> float:
    return min(timed(work)[0] for _ in range(runs))


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


def print_row(cells: Iterable[object]) -> None:
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)


def print_table(titles: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """In Markdown, as the manual has it."""
    print()
    print_row(titles)
    print("|---" * len(titles) + "|")
    for row in rows:
        print_row(row)
    print()


def total_median_longest(times: Sequence[float]) -> list[str]:
    summaries = sum, statistics.median, max
    return [readable_time(summary(times)) if times else "-" for summary in summaries]


def processor_seconds() -> float:
    """User and system time, of this process and of the children that have ended."""
    return sum(os.times()[:4])


def random_edges(order: int, seed: int, *, power_law: bool = False) -> np.ndarray:
    """A synthetic simple graph of mean degree close to 20."""
    random = np.random.default_rng(seed)
    weights = np.arange(1, order + 1) ** (-2 / 3 if power_law else 0.0)  # degrees fall as d^-2.5
    ends = random.choice(order, (10 * order, 2), p=weights / weights.sum())
    ends = np.sort(random.permutation(order)[ends], axis=1)
    keys = np.unique(ends[ends[:, 0] < ends[:, 1]] @ np.array([order, 1]))
    return np.column_stack(np.divmod(keys, order))

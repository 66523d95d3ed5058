"""What the benchmarks share."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from graphmotif.experiment.timing import timed


def best_of(runs: int, work: Callable[[], Any]) -> float:
    return min(timed(work)[0] for _ in range(runs))


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


def print_row(cells: Iterable[object]) -> None:
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)


def random_edges(order: int, seed: int, *, power_law: bool = False) -> np.ndarray:
    """A synthetic simple graph of mean degree close to 20."""
    random = np.random.default_rng(seed)
    weights = np.arange(1, order + 1) ** (-2 / 3 if power_law else 0.0)  # degrees fall as d^-2.5
    ends = random.choice(order, (10 * order, 2), p=weights / weights.sum())
    ends = np.sort(random.permutation(order)[ends], axis=1)
    keys = np.unique(ends[ends[:, 0] < ends[:, 1]] @ np.array([order, 1]))
    return np.column_stack(np.divmod(keys, order))

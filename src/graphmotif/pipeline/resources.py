"""Memory and run time for the scheduler: they grow with a job's input, and with each retry."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

MAX_MINUTES = 24 * 60  # most queues refuse more; a profile can lift it with set-resources

# From a job's wildcards, the files that it reads although Snakemake sees only their stamps.
Files = Callable[[Any], Mapping[str, str]]


def scaled(
    base: float, per_mb: float = 0, limit: float = math.inf, files: Files = lambda _: {}
) -> Callable[..., int]:
    """`base` plus `per_mb` for each megabyte of input, times the number of the attempt."""

    def amount(wildcards: Any, input: Any, attempt: int) -> int:
        unseen = (Path(file) for file in files(wildcards).values() if file not in input)
        size_mb = input.size_mb + sum(f.stat().st_size for f in unseen if f.is_file()) / 2**20
        return math.ceil(min(limit, attempt * (base + per_mb * size_mb)))

    return amount


def minutes(base: float, per_mb: float = 0, files: Files = lambda _: {}) -> Callable[..., int]:
    return scaled(base, per_mb, MAX_MINUTES, files)


def batch_minutes(seconds_each: float) -> Callable[..., int]:
    """Enough for a tenth of a batch, and at least one complex, to use all its time.

    Timeouts are rare, and asking for the worst case would keep jobs waiting in the queue. The third
    attempt gets the worst case.
    """

    def amount(wildcards: Any, attempt: int) -> int:
        complexes = int(wildcards.last) - int(wildcards.first) + 1
        slow = math.ceil(complexes * min(1.0, 0.1 * 3.2 ** (attempt - 1)))
        return math.ceil(min(MAX_MINUTES, 10 * attempt + slow * seconds_each / 60))

    return amount

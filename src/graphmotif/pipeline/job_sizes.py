"""How much work goes into one job, and what memory and time it asks for.

Starting a job takes about a second, and ten on a cluster, so small pairs of a species and a network
share one. The seconds here are rough guesses. They decide who shares a job, and never a result.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

from graphmotif.records import Screening

Item = TypeVar("Item")

JOB_SECONDS = 10  # of work in a shared job, and in each of a large pair's batches
MAX_MINUTES = 24 * 60  # most queues refuse more; a profile can lift it with set-resources
UNKNOWN_BATCH_SIZE = 200  # complexes in a job that seeks the fewest gaps, which may take any time
SYNTHETIC_MB = 0.1  # of each generated file


def reading_seconds(megabytes: float) -> float:
    """To join a pair's hits or to screen its complexes, by the size of its input files."""
    return 0.05 + 0.15 * megabytes


def loading_seconds(megabytes: float) -> float:
    """To load a pair in a batch, by the size of its prepared files."""
    return 0.05 + 0.01 * megabytes


def proteome_search_seconds(megabytes: float) -> float:
    """By the size of the two FASTA files."""
    return 1 + 3 * megabytes


def network_search_seconds(query_mb: float, subject_mb: float) -> float:
    """For BLASTp, by the sizes of the FASTA files."""
    return 60 * query_mb * subject_mb


def timing_seconds(case: Screening) -> float:
    """For the built-in solvers together. Half of them take exponential time in the size."""
    return 0.02 + case.after_pruning * (5e-4 + 5e-7 * 2 ** min(case.case.size, 60))


def matching_seconds(case: Screening) -> float:
    """To find the best match by evidence, or to test it against random queries."""
    return 0.005 + 3e-5 * case.after_pruning


def packed(
    items: Iterable[Item], seconds: Callable[[Item], float], most: float = math.inf
) -> Iterator[list[Item]]:
    """Runs of at most `most` items that fit into one job, and are about equally long.

    A longer item is a run by itself.
    """
    timed = [(item, seconds(item)) for item in items]
    to_share = sum(time for _, time in timed if time < JOB_SECONDS)
    enough = to_share / math.ceil(to_share / JOB_SECONDS) if to_share > JOB_SECONDS else math.inf
    run: list[Item] = []
    total = 0.0
    for item, time in timed:
        if run and (total >= enough or total + time > JOB_SECONDS or len(run) >= most):
            yield run
            run, total = [], 0.0
        run.append(item)
        total += time
    if run:
        yield run


def paths_in(files: Any) -> Iterator[str]:
    """The paths in nested lists and dicts."""
    if isinstance(files, str):
        yield files
    else:
        for inner in files.values() if isinstance(files, Mapping) else files:
            yield from paths_in(inner)


def scaled(
    base: float,
    per_mb: float = 0,
    limit: float = math.inf,
    files: Callable[[Any], Any] = lambda _: (),
) -> Callable[..., int]:
    """`base` plus `per_mb` for each megabyte of input, times the number of the attempt.

    `files` gives, from a job's wildcards, what it reads although Snakemake sees only a stamp or a
    folder.
    """

    def amount(wildcards: Any, input: Any, attempt: int) -> int:
        unseen = map(Path, set(paths_in(files(wildcards))).difference(input))
        size_mb = input.size_mb + sum(f.stat().st_size for f in unseen if f.is_file()) / 2**20
        return math.ceil(min(limit, attempt * (base + per_mb * size_mb)))

    return amount


def minutes(
    base: float, per_mb: float = 0, files: Callable[[Any], Any] = lambda _: ()
) -> Callable[..., int]:
    return scaled(base, per_mb, MAX_MINUTES, files)


def batch_minutes(seconds_each: float, complexes: Callable[[Any], int]) -> Callable[..., int]:
    """Enough for a tenth of a batch, at least one complex and at most 20, to use all its time.

    Timeouts are rare, and asking for the worst case would keep jobs waiting in the queue. The third
    attempt gets the worst case. `complexes` counts a job's from its wildcards.
    """

    def amount(wildcards: Any, attempt: int) -> int:
        count = complexes(wildcards)
        slow = math.ceil(min(count / 10, 20) * 3.2 ** (attempt - 1)) if attempt < 3 else count
        return math.ceil(min(MAX_MINUTES, 10 * attempt + slow * seconds_each / 60))

    return amount

"""Dividing the feasible complexes into batches, each of which is one job.

A batch is named after the checksums of what it is made from, and Snakemake sees no other link to
the hits and the screening. So those may be made again, as they are when a species is added, and
only a batch whose content has changed is solved again. An earlier batch stays together as long as
all its parts are still wanted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from graphmotif.files import StrPath, keep_only, sha256_of
from graphmotif.homology.stores import digest
from graphmotif.pipeline.job_sizes import (
    JOB_SECONDS,
    loading_seconds,
    matching_seconds,
    packed,
    timing_seconds,
)
from graphmotif.records import Screening, load, save

SOLVED, TESTED = "solved", "tested"  # the folders of the batches' results
# For work that cannot be foreseen, such as an outside solver's, only `batch_size` cuts a pair.
SECONDS_OF: dict[str, Callable[[Screening], float]] = {
    "timing": timing_seconds,
    "matching": matching_seconds,
    "unknown": lambda _: 0,
}


@dataclass(frozen=True)
class Part:
    """The feasible complexes of one pair, numbers `first` to `last` from 1."""

    pair: str
    first: int
    last: int
    checksum: str  # of the pair's files


@dataclass(frozen=True)
class Schedule:
    batches: dict[str, list[Part]]  # by name; none has two parts of one pair
    files: dict[str, dict[str, str]]  # of each pair, by role

    def complexes_in(self, batch: str) -> int:
        return sum(part.last - part.first + 1 for part in self.batches[batch])

    def files_of(self, batch: str) -> list[dict[str, str]]:
        return [self.files[part.pair] for part in self.batches[batch]]

    def results(self, folder: StrPath) -> list[Path]:
        """The files that the batches wrote under `folder`, in the order of the screenings."""
        place = {pair: number for number, pair in enumerate(self.files)}
        parts = [(part, batch) for batch, parts in self.batches.items() for part in parts]
        parts.sort(key=lambda one: (place[one[0].pair], one[0].first))
        return [Path(folder, batch, f"{part.pair}.json") for part, batch in parts]


def read_schedule(path: str) -> Schedule:
    """Snakemake asks several times for each batch, so an unchanged file is read once."""
    return _read(path, Path(path).stat().st_mtime_ns)


@lru_cache(4)
def _read(path: str, written: int) -> Schedule:
    return load(path, Schedule)


def write_schedule(
    files: Mapping[str, dict[str, str]], work: str, batch_size: float, out: StrPath
) -> None:
    """`files` are those of each pair, its `screening` too. `work` is a key of `SECONDS_OF`."""
    seconds = dict(_parts(files, work, batch_size))
    # Snakemake has deleted the earlier schedule by now, so its batches are kept apart.
    memory = Path(out).with_name("batches.json")
    earlier = load(memory, list[list[Part]]) if memory.exists() else []

    def still_fits(parts: list[Part]) -> bool:
        may_stay = (p in seconds and (len(parts) == 1 or seconds[p] < JOB_SECONDS) for p in parts)
        return all(may_stay)

    batches = list(filter(still_fits, earlier))
    kept = {part for parts in batches for part in parts}
    batches += packed((part for part in seconds if part not in kept), seconds.__getitem__)
    schedule = Schedule({_name(parts): parts for parts in batches}, dict(files))
    # A species that is left out of one run may be back in the next.
    batches += (parts for parts in earlier if all(part.pair not in files for part in parts))
    save(memory, batches)
    for step in (SOLVED, TESTED):
        keep_only(Path(out).with_name(step), set(map(_name, batches)))
    save(out, schedule)


def _parts(
    files: Mapping[str, dict[str, str]], work: str, batch_size: float
) -> Iterator[tuple[Part, float]]:
    """Each with its seconds. Those of a pair that was cut count as too long to share a job."""
    seconds_of, sha256 = SECONDS_OF[work], cache(sha256_of)
    for pair, paths in files.items():
        feasible = [one for one in load(paths["screening"], list[Screening]) if one.feasible]
        checksum = digest(" ".join(map(sha256, paths.values())))[:16]
        runs, last = list(packed(feasible, seconds_of, batch_size)), 0
        megabytes = sum(Path(path).stat().st_size for path in paths.values()) / 2**20
        for run in runs:
            first, last = last + 1, last + len(run)
            seconds = loading_seconds(megabytes) + sum(map(seconds_of, run))
            may_share = len(runs) == 1 and work != "unknown"
            yield Part(pair, first, last, checksum), seconds if may_share else JOB_SECONDS


def _name(parts: list[Part]) -> str:
    one = parts[0]
    label = f"{one.pair}-{one.first}-{one.last}" if len(parts) == 1 else f"{len(parts)}-pairs"
    return f"{label}-{digest(repr(parts))[:16]}"

"""Which pairs of a species and a network share a job, before there are complexes to count.

That goes by the sizes of the input files. A job on a cluster must come to the same answer.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path

from graphmotif.config.datasets import Dataset
from graphmotif.config.settings import Settings
from graphmotif.homology.supplied import lists_orthologues
from graphmotif.pipeline import job_sizes
from graphmotif.pipeline.stamps import Stamps

Pair = tuple[str, str]  # the slugs of a species and a network


def stem(pair: Pair) -> str:
    return "_".join(pair)


class Bundles(dict[str, list[Pair]]):
    """The pairs of each job of a rule, by the job's name.

    A job's output is a folder of that name, in which each of its pairs has a folder.
    """

    def __init__(self, runs: Iterable[list[Pair]]) -> None:
        super().__init__(
            (stem(run[0]) + (f"+{len(run) - 1}" if run[1:] else ""), run) for run in runs
        )
        self._name_of = {pair: name for name, pairs in self.items() for pair in pairs}

    def place(self, pair: Pair) -> str:
        return f"{self._name_of[pair]}/{stem(pair)}"


class Bundler:
    def __init__(self, settings: Settings, inputs: Stamps, tables: Mapping[Pair, str]) -> None:
        """`tables` are the user's own hits."""
        self._settings, self._inputs, self._tables = settings, inputs, tables
        self._file_megabytes = cache(lambda path: Path(path).stat().st_size / 2**20)

    def for_reading(self, pairs: Sequence[Pair]) -> Bundles:
        return self._bundles(pairs, self._reading_seconds)

    def for_homologues(self, pairs: Sequence[Pair]) -> Bundles:
        return self._bundles(pairs, self._homologue_seconds)

    def search_threads(self, pairs: Sequence[Pair]) -> int:
        """One for small proteomes or none, so that their jobs can run beside others."""
        searched = (pair for pair in pairs if self._searches_proteomes[pair])
        longest = max(map(self._homologue_seconds, searched), default=0)
        return 8 if longest > job_sizes.JOB_SECONDS / 2 else 1

    def is_short_search(self, species: Iterable[str], network: str) -> bool:
        """Of the user's own files. The example is searched in chunks, as real data would be."""
        target = self._settings.networks[network]
        queries = sum(self._megabytes(self._settings.species[one], "sequences") for one in species)
        seconds = job_sizes.network_search_seconds(queries, self._megabytes(target, "sequences"))
        return seconds <= job_sizes.JOB_SECONDS and not target.synthetic

    def _bundles(self, pairs: Sequence[Pair], seconds: Callable[[Pair], float]) -> Bundles:
        """Supplied tables are read before any search starts, so they keep to themselves."""
        kinds = [[pair for pair in pairs if (pair in self._tables) == own] for own in (True, False)]
        return Bundles(run for kind in kinds for run in job_sizes.packed(kind, seconds))

    def _reading_seconds(self, pair: Pair) -> float:
        megabytes = sum(
            self._megabytes(one, role) for one in self._settings.sides(pair) for role in one.files
        )
        if pair in self._tables:
            megabytes += self._file_megabytes(self._tables[pair])
        return job_sizes.reading_seconds(megabytes)

    def _homologue_seconds(self, pair: Pair) -> float:
        if not self._searches_proteomes[pair]:
            return self._reading_seconds(pair)
        megabytes = sum(self._megabytes(one, "sequences") for one in self._settings.sides(pair))
        return job_sizes.proteome_search_seconds(megabytes)

    @cached_property
    def _searches_proteomes(self) -> dict[Pair, bool]:
        columns = self._settings.config.get("hit_columns")
        return {
            pair: all("sequences" in one.files for one in self._settings.sides(pair))
            and (pair not in self._tables or lists_orthologues(self._tables[pair], columns))
            for pair in self._settings.pairs
        }

    def _megabytes(self, dataset: Dataset, role: str) -> float:
        """The same before and after a file is made, or else a second run would plan other jobs."""
        path = dataset.files[role]
        if path in self._inputs.generated:
            return job_sizes.SYNTHETIC_MB
        return math.inf if path in self._inputs.of_downloads else self._file_megabytes(path)

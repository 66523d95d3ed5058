"""The cases of one job."""

from __future__ import annotations

import logging
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from graphmotif.batches.isolation import Failure, isolated
from graphmotif.instances.coloring import Pair, Policy, Query
from graphmotif.readers.prepared import load_complex_list
from graphmotif.records import Case, Screening, Search, load

logger = logging.getLogger(__name__)


class Batch:
    """The feasible complexes of one species in one network, numbers `first` to `last` from 1."""

    def __init__(self, files: Mapping[str, Any], policy: Policy, first: int, last: int) -> None:
        self.files, self.pair, self._policy = files, Pair.load(files, policy.exclude), policy
        self._complexes = {one.id: one for one in load_complex_list(files["complexes"])}
        screenings = load(files["screening"], list[Screening])
        self.cases = [one.case for one in screenings if one.feasible][first - 1 : last]

    def query(self, case: Case) -> Query:
        return self.pair.query(self._complexes[case.complex], self._policy)

    def search_each(
        self, search: Callable[[Case], Search], timeout: float, memory_mb: float
    ) -> dict[Case, Search]:
        """Run `search` on each case in a child process. A failure costs only its own case."""
        results = isolated([partial(search, case) for case in self.cases], timeout, memory_mb)
        searches = {}
        for case, result in zip(self.cases, results, strict=True):
            searches[case] = (
                Search(result.status, result.detail) if isinstance(result, Failure) else result
            )
            logger.info("%s: %s", case.complex, result.status)
        return searches

"""The complexes of one job."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from graphmotif.files import read_json
from graphmotif.instances.coloring import Pair, Policy, Query
from graphmotif.instances.inputs import load_prepared_complexes

Record = dict[str, Any]
IDENTITY = ("species", "network", "complex", "name", "size")


class Batch:
    """A pair's feasible complexes from `first` to `last`, counted from 1."""

    def __init__(self, files: Mapping[str, Any], policy: Policy, first: int, last: int) -> None:
        self.files, self.pair, self._policy = files, Pair.load(files), policy
        self._complexes = {one.id: one for one in load_prepared_complexes(files["complexes"])}
        feasible = [row for row in read_json(files["screening"]) if row["feasible"]]
        self.records = [{key: row[key] for key in IDENTITY} for row in feasible[first - 1 : last]]

    def query(self, record: Record) -> Query:
        return self.pair.query(self._complexes[record["complex"]], self._policy)

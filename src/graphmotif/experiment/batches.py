"""The complexes of one job."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from graphmotif.files import read_json
from graphmotif.instances.coloring import Pair, Policy, Query
from graphmotif.instances.inputs import load_prepared_complexes

Record = dict[str, Any]


def batch_queries(
    pair: Pair, files: Mapping[str, Any], policy: Policy, first: int, last: int
) -> Iterator[tuple[Record, Query]]:
    """The feasible complexes from `first` to `last`, counted from 1, each with its identity."""
    complexes = {one.id: one for one in load_prepared_complexes(files["complexes"])}
    feasible = [row for row in read_json(files["screening"]) if row["feasible"]]
    for row in feasible[first - 1 : last]:
        identity = {key: row[key] for key in ("species", "network", "complex", "name", "size")}
        yield identity, pair.query(complexes[row["complex"]], policy)

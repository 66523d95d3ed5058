"""The tables of the paper's experiment."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from graphmotif.errors import VerificationError
from graphmotif.experiment.solvers import origin_of
from graphmotif.files import StrPath, read_json, write_json
from graphmotif.tables import figure2
from graphmotif.tables.matches import write_members
from graphmotif.tsv import write_tsv

Row = dict[str, Any]
IDENTITY = ("species", "network", "complex", "size")
COMPLEX_COLUMNS = (*IDENTITY, "feasible", "reason", "name")
RUN_COLUMNS = (
    *IDENTITY,
    *("solver", "status", "seconds", "count", "implementation", "host", "processor", "detail"),
)


def concatenate(paths: Iterable[StrPath]) -> list[Row]:
    return [row for path in paths for row in read_json(path)]


def write_comparison(
    screenings: Iterable[StrPath],
    batches: Iterable[StrPath],
    synthetic: bool,
    out: Mapping[str, str],
) -> None:
    """Raises VerificationError, and writes nothing, if solvers disagree."""
    complexes, records = concatenate(screenings), concatenate(batches)
    check_agreement(records)
    runs = [
        {key: record[key] for key in (*IDENTITY, "host", "processor")}
        | {"solver": solver, "implementation": origin_of(solver)}
        | outcome
        for record in records
        for solver, outcome in record["runs"].items()
    ]
    cells = figure2.cells(runs)
    write_tsv(out["complexes"], COMPLEX_COLUMNS, complexes)
    write_tsv(out["runs"], RUN_COLUMNS, runs)
    write_members(out["matches"], records)
    figure2.write_tables(cells, synthetic, out)
    for record in records:  # a solver may settle what the search for proteins could not
        answers = [run["status"] for run in record.pop("runs").values()]
        record["status"] = next((s for s in answers if s in ("found", "none")), record["status"])
    write_json(
        out["data"], {"complexes": complexes, "records": records, "cells": cells}, compact=True
    )


def check_agreement(records: Sequence[Row]) -> None:
    conflicts = []
    for record in records:
        runs = record["runs"] | {"the search for proteins": record}
        settled = {name: run for name, run in runs.items() if run["status"] in ("found", "none")}
        statuses = {run["status"] for run in settled.values()}
        counts = {run["count"] for run in settled.values() if "count" in run}
        if len(statuses) > 1 or len(counts) > 1:
            answers = ", ".join(
                f"{name}: {run['status']}" + (f" ({run['count']})" if "count" in run else "")
                for name, run in settled.items()
            )
            conflicts.append(
                f"complex {record['complex']} of {record['species']} in the network "
                f"{record['network']}: {answers}"
            )
    if conflicts:
        raise VerificationError("solvers disagree on\n  " + "\n  ".join(conflicts))

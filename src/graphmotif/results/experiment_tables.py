"""The tables of the paper's experiment."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import pandas as pd

from graphmotif.experiment.agreement import check_agreement
from graphmotif.files import StrPath
from graphmotif.records import Experiment, Screening, TimedCase, load_all, save
from graphmotif.results import figure2
from graphmotif.results.frames import make_frame, node_rows, screening_frame, write_frame
from graphmotif.solvers.catalog import origin_of


def write_experiment(
    screenings: Iterable[StrPath],
    batches: Iterable[StrPath],
    synthetic: bool,
    out: Mapping[str, str],
) -> None:
    """Raises VerificationError, and writes nothing, if solvers disagree."""
    found = Experiment(load_all(screenings, list[Screening]), load_all(batches, list[TimedCase]))
    check_agreement(found.cases)
    tables = frames(found, synthetic)
    for name in ("complexes", "runs", "matches"):
        write_frame(out[name], tables[name])
    figure2.write_tables(tables["figure2"], synthetic, out)
    save(out["data"], found)


def frames(found: Experiment, synthetic: bool) -> dict[str, pd.DataFrame]:
    """By file name without `.tsv`."""
    runs = run_frame(found.cases)
    nodes = (row for timed in found.cases for row in node_rows(timed.case, timed.search))
    return {
        "complexes": screening_frame(found.screenings),
        "matches": make_frame("matches", nodes),
        "runs": runs,
        "figure2": figure2.cells(runs, synthetic),
    }


def run_frame(cases: Iterable[TimedCase]) -> pd.DataFrame:
    rows = (
        vars(timed.case)
        | vars(run)
        | {"solver": solver, "implementation": origin_of(solver)}
        | {"host": timed.host, "processor": timed.processor}
        for timed in cases
        for solver, run in timed.runs.items()
    )
    return make_frame("runs", rows)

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
    runs = run_frame(found.cases)
    write_frame(out["complexes"], screening_frame(found.screenings))
    write_frame(out["runs"], runs)
    nodes = (row for timed in found.cases for row in node_rows(timed.case, timed.search))
    write_frame(out["matches"], make_frame("matches", nodes))
    figure2.write_tables(figure2.cells(runs, synthetic), synthetic, out)
    save(out["data"], found)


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

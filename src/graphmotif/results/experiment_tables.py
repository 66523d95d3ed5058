"""The tables of the paper's experiment, once the solvers agree, and the numbers that sum it up."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from graphmotif.errors import VerificationError
from graphmotif.files import StrPath
from graphmotif.instances import reasons
from graphmotif.records import ANSWERS, Experiment, Screening, SolverRun, TimedCase, load_all, save
from graphmotif.results import figure2
from graphmotif.results.result_tables import make_frame, node_rows, screening_frame, write_frame
from graphmotif.solvers.catalog import origin_of

STAGE_AFTER = {
    reasons.TOO_SMALL: "Large enough",
    reasons.TOO_LARGE: "Small enough",
    reasons.NO_SEQUENCE: "With sequences",
    reasons.NOT_SEARCHED: "Searched",
    reasons.NO_HOMOLOGUE: "With homologues",
    reasons.OUTSCORED: "With their colours",
    reasons.NO_COMPONENT: "Feasible",
}
UNANSWERED = {"timeout": "timed out", "error": "failed"}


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


def check_agreement(cases: Iterable[TimedCase]) -> None:
    """Raises VerificationError, naming each case on which two answers or counts differ."""
    conflicts = []
    for timed in cases:
        runs = timed.runs | {"the search for proteins": SolverRun(timed.search.status)}
        settled = {name: run for name, run in runs.items() if run.status in ANSWERS}
        statuses = {run.status for run in settled.values()}
        counts = {run.count for run in settled.values()} - {None}
        if len(statuses) > 1 or len(counts) > 1:
            answers = ", ".join(
                f"{name}: {run.status}" + ("" if run.count is None else f" ({run.count})")
                for name, run in settled.items()
            )
            case = timed.case
            conflicts.append(
                f"complex {case.complex} of {case.species} in the network {case.network}: {answers}"
            )
    if conflicts:
        raise VerificationError("solvers disagree on\n  " + "\n  ".join(conflicts))


def counted(count: int, singular: str, plural: str) -> str:
    return f"{count:,} {singular if count == 1 else plural}"


class Overview:
    def __init__(self, found: Experiment) -> None:
        cases = screening_frame(found.screenings)
        statuses = {timed.case: timed.status for timed in found.cases}
        status = pd.Series([statuses.get(one.case) for one in found.screenings], dtype=object)
        self.cases = cases.assign(
            in_range=~cases["reason"].isin([reasons.TOO_SMALL, reasons.TOO_LARGE]),
            matched=status.isin(["found", "unproven"]),
        )
        self._statuses = status.value_counts()

    def stages(self) -> list[tuple[str, int, str]]:
        """Each stage, how many cases pass it, and what became of the others."""
        dropped = self.cases["reason"].value_counts()
        left = len(self.cases)
        stages = [("All pairs", left, "")]
        for reason in reasons.IN_ORDER:
            lost = int(dropped.get(reason, 0))
            left -= lost
            if lost or reason == reasons.NO_COMPONENT:
                stages.append((STAGE_AFTER[reason], left, f"{lost:,}: {reason}" if lost else ""))
        unmatched = self._counted({"none": "no match"} | UNANSWERED)
        lost_last = "; ".join(f"{count:,}: {text}" for count, text in unmatched)
        return [*stages, ("Matched", int(self.cases["matched"].sum()), lost_last)]

    def by_pair(self) -> dict[str, dict[str, tuple[int, int]]]:
        """By species and network: the complexes matched, and those within the size range."""
        totals = self.cases.groupby(["species", "network"], sort=False)[["matched", "in_range"]]
        table: dict[str, dict[str, tuple[int, int]]] = {}
        for species, network, matched, in_range in totals.sum().reset_index().to_numpy().tolist():
            table.setdefault(species, {})[network] = matched, in_range
        return table

    def sentence(self) -> str:
        in_range, matched = self.cases[["in_range", "matched"]].sum()
        doubts = ", ".join(f"{count:,} {text}" for count, text in self._counted(UNANSWERED))
        searches = counted(in_range, "search", "searches")
        found = f"of {searches} for a whole complex, {counted(matched, 'has', 'have')} a match"
        return found + (f" ({doubts})." if doubts else ".")

    def _counted(self, texts: Mapping[str, str]) -> Iterable[tuple[Any, str]]:
        return ((self._statuses[key], text) for key, text in texts.items() if key in self._statuses)

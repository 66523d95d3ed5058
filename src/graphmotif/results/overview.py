"""The numbers that sum up an analysis, for the report and the closing summary."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from graphmotif.instances import reasons
from graphmotif.records import ANSWERS, Case, Conservation, Experiment, Screening
from graphmotif.results.frames import screening_frame

STAGE_AFTER = {
    reasons.TOO_SMALL: "Large enough",
    reasons.TOO_LARGE: "Small enough",
    reasons.NO_SEQUENCE: "With sequences",
    reasons.NOT_SEARCHED: "Searched",
    reasons.NO_HOMOLOGUE: "With homologues",
    reasons.OUTSCORED: "With their colours",
    reasons.NO_COMPONENT: "Feasible",
}
UNMATCHED = {"none": "no match", "timeout": "timed out", "error": "failed"}
DOUBTS = {"timeout": "timed out", "error": "failed", "unproven": "not proven best"}


class Overview:
    def __init__(
        self, title: str, screenings: list[Screening], statuses: Mapping[Case, str]
    ) -> None:
        self.title = title
        cases = screening_frame(screenings)
        status = pd.Series([statuses.get(one.case) for one in screenings], dtype=object)
        self.cases = cases.assign(
            in_range=~cases["reason"].isin([reasons.TOO_SMALL, reasons.TOO_LARGE]),
            matched=status.isin(["found", "unproven"]),
        )
        self._statuses = status.value_counts()

    @staticmethod
    def of_experiment(found: Experiment) -> Overview:
        statuses: dict[Case, str] = {}
        for timed in found.cases:  # a solver may settle what the search for proteins could not
            answers = (run.status for run in timed.runs.values() if run.status in ANSWERS)
            statuses[timed.case] = next(answers, timed.search.status)
        return Overview("Exact matches", found.screenings, statuses)

    @staticmethod
    def of_conservation(found: Conservation) -> Overview:
        statuses = {one.case: one.search.status for one in found.cases}
        return Overview("Approximate matches", found.screenings, statuses)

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
        lost_last = "; ".join(f"{count:,}: {text}" for count, text in self._counted(UNMATCHED))
        return [*stages, ("Matched", int(self.cases["matched"].sum()), lost_last)]

    def by_pair(self) -> dict[str, dict[str, tuple[int, int]]]:
        """By species and network: the complexes matched, and those within the size range."""
        totals = self.cases.groupby(["species", "network"], sort=False)[["matched", "in_range"]]
        table: dict[str, dict[str, tuple[int, int]]] = {}
        for species, network, matched, in_range in totals.sum().reset_index().to_numpy().tolist():
            table.setdefault(species, {})[network] = matched, in_range
        return table

    def sentence(self) -> str:
        in_range, feasible, matched = self.cases[["in_range", "feasible", "matched"]].sum()
        doubts = ", ".join(f"{count:,} {text}" for count, text in self._counted(DOUBTS))
        return (
            f"of {in_range:,} pairs of a complex in the size range and a network, "
            f"{feasible:,} are feasible and {matched:,} have a match"
            + (f" ({doubts})." if doubts else ".")
        )

    def _counted(self, texts: Mapping[str, str]) -> Iterable[tuple[Any, str]]:
        return ((self._statuses[key], text) for key, text in texts.items() if key in self._statuses)

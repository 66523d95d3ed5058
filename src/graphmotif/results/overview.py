"""The numbers that sum up the paper's experiment, for its tab of the report and for the summary."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from graphmotif.instances import reasons
from graphmotif.records import Experiment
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
UNANSWERED = {"timeout": "timed out", "error": "failed"}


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

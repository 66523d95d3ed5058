"""The numbers that sum up an analysis."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from graphmotif.instances import reasons

MATCHED = ("found", "unproven")
STAGE_AFTER = {
    reasons.TOO_SMALL: "Large enough",
    reasons.TOO_LARGE: "Small enough",
    reasons.NO_SEQUENCE: "With sequences",
    reasons.NO_HOMOLOGUE: "With homologues",
    reasons.OUTSCORED: "With their colours",
    reasons.NO_COMPONENT: "Feasible",
}
UNMATCHED = {"none": "no match", "timeout": "timed out", "error": "failed"}


@dataclass(frozen=True)
class Analysis:
    title: str
    complexes: list[dict[str, Any]]  # every pair of a complex and a network
    records: list[dict[str, Any]]  # those that were searched

    @property
    def matches(self) -> list[dict[str, Any]]:
        return [record for record in self.records if record["status"] in MATCHED]

    def stages(self) -> list[tuple[str, int, str]]:
        """Each stage, how many pass it, and what became of the others."""
        dropped = Counter(row["reason"] for row in self.complexes)
        left = len(self.complexes)
        stages = [("All pairs", left, "")]
        for reason in reasons.IN_ORDER:
            left -= dropped[reason]
            if dropped[reason] or reason == reasons.NO_COMPONENT:
                stages.append((STAGE_AFTER[reason], left, _losses({reason: dropped[reason]})))
        statuses = Counter(record["status"] for record in self.records)
        lost = _losses({text: statuses[status] for status, text in UNMATCHED.items()})
        return [*stages, ("Matched", len(self.matches), lost)]

    def by_pair(self) -> dict[str, dict[str, tuple[int, int]]]:
        """By species and network: the complexes matched, and those within the size range."""
        matched = Counter((record["species"], record["network"]) for record in self.matches)
        in_range: Counter[tuple[str, str]] = Counter()
        for row in self.complexes:
            fits = row["reason"] not in (reasons.TOO_SMALL, reasons.TOO_LARGE)
            in_range[row["species"], row["network"]] += fits
        table: dict[str, dict[str, tuple[int, int]]] = {}
        for (species, network), total in in_range.items():
            table.setdefault(species, {})[network] = matched[species, network], total
        return table

    def sentence(self) -> str:
        in_range = sum(total for row in self.by_pair().values() for _, total in row.values())
        statuses = Counter(record["status"] for record in self.records)
        doubts = [
            f"{statuses[status]:,} {text}"
            for status, text in (UNMATCHED | {"unproven": "not proven best"}).items()
            if statuses[status] and status != "none"
        ]
        return (
            f"of {in_range:,} pairs of a complex in the size range and a network, "
            f"{len(self.records):,} are feasible and {len(self.matches):,} have a match"
            + (f" ({', '.join(doubts)})" if doubts else "")
            + "."
        )


def _losses(counts: Mapping[str, int]) -> str:
    return "; ".join(f"{count:,}: {text}" for text, count in counts.items() if count)

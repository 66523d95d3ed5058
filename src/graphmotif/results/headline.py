"""The answer in a few numbers: how many complexes are conserved in each network."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from graphmotif.conservation.verdicts import CONSERVED
from graphmotif.results.findings import Finding

# Measured by benchmarks/accuracy.py. It describes the default settings, and not the run at hand.
ACCURACY = (
    "In graphmotif's own benchmark, 62% of such calls were curated complexes of the network's "
    "species, against 39% when each member's best hit is taken."
)


@dataclass(frozen=True)
class NetworkCounts:
    """Only complexes within the size range count."""

    network: str
    verdicts: dict[str, int]
    by_species: dict[str, tuple[int, int]]  # conserved, and all
    by_chance: int  # of as many random queries, no more are expected to pass

    @property
    def total(self) -> int:
        return sum(self.verdicts.values())

    @property
    def conserved(self) -> int:
        return self.verdicts.get(CONSERVED, 0)

    @property
    def chance(self) -> str:
        if not self.conserved:
            return ""
        return f"Of as many random queries, at most {self.by_chance:,} would be expected to pass."


def count_by_network(findings: Iterable[Finding], networks: Iterable[str]) -> list[NetworkCounts]:
    rows = [(*one.case.pair, one.verdict, one.p_value) for one in findings if one.is_in_range]
    cases = pd.DataFrame(rows, columns=["species", "network", "verdict", "p_value"])
    cases["conserved"] = cases["verdict"] == CONSERVED
    cases["passed_at"] = cases["p_value"].astype(float).where(cases["conserved"], 0)
    groups = {name: cases[cases["network"] == name] for name in networks}
    return [_counts(name, group) for name, group in groups.items() if len(group)]


def _counts(network: str, cases: pd.DataFrame) -> NetworkCounts:
    """A random query reaches a p-value with at most that chance, and must then also score well."""
    species = cases.groupby("species", sort=False).agg(
        conserved=("conserved", "sum"),
        total=("conserved", "size"),
        tested=("p_value", "count"),
        weakest=("passed_at", "max"),
    )
    return NetworkCounts(
        network,
        {str(verdict): int(count) for verdict, count in cases["verdict"].value_counts().items()},
        {str(name): (int(row["conserved"]), int(row["total"])) for name, row in species.iterrows()},
        math.ceil((species["tested"] * species["weakest"]).sum()),
    )


def accuracy_note(settings: Mapping[str, Any]) -> str:
    is_measured = settings["objective"] == "evidence" and settings["significance"]["enabled"]
    return ACCURACY if is_measured else ""

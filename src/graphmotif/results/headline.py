"""The answer in a few numbers: how many complexes are conserved in each network."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from graphmotif.conservation.statuses import ALL, MOST
from graphmotif.conservation.verdicts import CONSERVED
from graphmotif.results.findings import Finding


@dataclass(frozen=True)
class NetworkCounts:
    """Only complexes within the size range count."""

    network: str
    verdicts: dict[str, int]
    by_species: dict[str, tuple[int, int]]  # conserved, and all
    by_chance: int  # of as many random queries, no more are expected to pass
    distinct: int  # sets of proteins among the conserved
    on_one_edge: int
    with_most: int  # or all of their subunits

    @property
    def total(self) -> int:
        return sum(self.verdicts.values())

    @property
    def conserved(self) -> int:
        return self.verdicts.get(CONSERVED, 0)

    @property
    def remarks(self) -> str:
        if not self.conserved:
            return ""
        return (
            f"Distinct sets of proteins: {self.distinct:,}; resting on one interaction: "
            f"{self.on_one_edge:,}; expected by chance: at most {self.by_chance:,}."
        )


def count_by_network(findings: Iterable[Finding], networks: Iterable[str]) -> list[NetworkCounts]:
    rows = [
        (*one.case.pair, one.verdict, one.p_value, one.subunits, one.proteins, one.edges)
        for one in findings
        if one.is_in_range
    ]
    columns = ["species", "network", "verdict", "p_value", "subunits", "proteins", "edges"]
    cases = pd.DataFrame(rows, columns=columns)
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
        cases["proteins"][cases["conserved"]].nunique(),
        int((cases["edges"][cases["conserved"]] == 1).sum()),
        int(cases["subunits"].isin([ALL, MOST]).sum()),
    )

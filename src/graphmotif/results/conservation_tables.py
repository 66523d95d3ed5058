"""The tables of the conservation analysis."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from graphmotif.conservation.verdicts import conclude
from graphmotif.files import StrPath
from graphmotif.readers.prepared import load_proteins
from graphmotif.records import (
    Conservation,
    ConservationCase,
    Members,
    Screening,
    load,
    load_all,
    save,
)
from graphmotif.results.findings import BEST_MATCH, Finding, conservation_findings
from graphmotif.results.result_tables import make_frame, node_rows, write_frame

logger = logging.getLogger(__name__)


def write_conservation(
    files: Mapping[str, Any], settings: Mapping[str, Any], out: Mapping[str, str]
) -> None:
    """`files` are the `screenings`, `batches` and `members`, and the proteins of the `networks`."""
    screenings = load_all(files["screenings"], list[Screening])
    cases = load_all(files["batches"], list[ConservationCase])
    cases = conclude(screenings, cases, settings["max_q_value"], settings["min_score"])
    found = Conservation(screenings, cases)
    _warn_of_unknown_names(settings["exclude"], files["networks"])
    members = [load(path, Members) for path in files["members"]]
    tables = frames(found, conservation_findings(found, members, settings))
    for key, table in zip(("summary", "members", "alternatives"), tables.values(), strict=True):
        write_frame(out[key], table)
    save(out["data"], found)


def frames(found: Conservation, findings: Sequence[Finding]) -> dict[str, pd.DataFrame]:
    """By file name without `.tsv`. The `findings` are in the order of the screenings."""
    searched = {one.case: summary_cells(one) for one in found.cases}
    summary, members = [], []
    for screening, finding in zip(found.screenings, findings, strict=True):
        cells = {"reason": screening.reason, "status": "infeasible", "verdict": finding.verdict}
        cells |= searched.get(finding.case, {})
        summary.append(vars(finding.case) | cells | subunit_cells(finding))
        if BEST_MATCH in finding.matches or finding.has_statuses:
            members += member_rows(finding, cells["status"])
    return {
        "conservation_summary": make_frame("conservation_summary", summary),
        "conservation": make_frame("conservation", members),
        "conservation_alternatives": alternative_frame(found.cases),
    }


def subunit_cells(finding: Finding) -> dict[str, Any]:
    return {"subunits": finding.subunits, "subunits_found": finding.subunits_found}


def summary_cells(one: ConservationCase) -> dict[str, Any]:
    search = one.search
    cells: dict[str, Any] = {"status": search.status, "detail": search.detail, **search.counts()}
    if search.match and search.match.evidence:
        cells |= vars(search.match.evidence) | {"alternatives": len(search.alternatives)}
    if one.significance:
        cells |= vars(one.significance)
    return cells | {"q_value": one.q_value, "verdict": one.verdict}


def member_rows(finding: Finding, status: str) -> list[dict[str, Any]]:
    about = vars(finding.case) | {"status": status, "verdict": finding.verdict}
    return [about | vars(node) for node in finding.nodes]


def alternative_frame(cases: Iterable[ConservationCase]) -> pd.DataFrame:
    rows = (
        row
        for one in cases
        for number, other in enumerate(one.search.alternatives, 1)
        if other.match and other.match.evidence
        for row in node_rows(one.case, other, alternative=number, score=other.match.evidence.score)
    )
    return make_frame("conservation_alternatives", rows)


def _warn_of_unknown_names(excluded: list[str], networks: Iterable[StrPath]) -> None:
    for proteins in map(load_proteins, networks if excluded else ()):
        excluded = [name for name in excluded if not proteins.index.find(name)]
    if excluded:
        logger.warning("conservation.exclude names %s, which no network has", ", ".join(excluded))

"""The tables of the conservation analysis."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from graphmotif.conservation.verdicts import conclude, verdict_without_search
from graphmotif.files import StrPath
from graphmotif.readers.prepared import load_proteins
from graphmotif.records import Conservation, ConservationCase, Screening, load_all, save
from graphmotif.results.frames import make_frame, node_rows, write_frame

logger = logging.getLogger(__name__)


def write_conservation(
    files: Mapping[str, Any], settings: Mapping[str, Any], out: Mapping[str, str]
) -> None:
    """`files` are the `screenings`, the `batches` and the proteins of the `networks`."""
    screenings = load_all(files["screenings"], list[Screening])
    cases = load_all(files["batches"], list[ConservationCase])
    cases = conclude(screenings, cases, settings["max_q_value"], settings["min_score"])
    found = Conservation(screenings, cases)
    _warn_of_unknown_names(settings["exclude"], files["networks"])
    for key, table in zip(
        ("summary", "members", "alternatives"), frames(found).values(), strict=True
    ):
        write_frame(out[key], table)
    save(out["data"], found)


def frames(found: Conservation) -> dict[str, pd.DataFrame]:
    """By file name without `.tsv`."""
    return {
        "conservation_summary": summary_frame(found),
        "conservation": member_frame(found.cases),
        "conservation_alternatives": alternative_frame(found.cases),
    }


def summary_frame(found: Conservation) -> pd.DataFrame:
    """One row for each case, searched or not."""
    searched = {one.case: summary_cells(one) for one in found.cases}
    rows = (
        vars(one.case)
        | {"reason": one.reason, "status": "infeasible", "verdict": verdict_without_search(one)}
        | searched.get(one.case, {})
        for one in found.screenings
    )
    return make_frame("conservation_summary", rows)


def summary_cells(one: ConservationCase) -> dict[str, Any]:
    search = one.search
    cells: dict[str, Any] = {"status": search.status, "detail": search.detail, **search.counts()}
    if search.match and search.match.evidence:
        cells |= vars(search.match.evidence) | {"alternatives": len(search.alternatives)}
    if one.significance:
        cells |= vars(one.significance)
    return cells | {"q_value": one.q_value, "verdict": one.verdict}


def member_frame(cases: Iterable[ConservationCase]) -> pd.DataFrame:
    rows = (row for one in cases for row in node_rows(one.case, one.search, verdict=one.verdict))
    return make_frame("conservation", rows)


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
        excluded = [name for name in excluded if not proteins.called(name)]
    if excluded:
        logger.warning("conservation.exclude names %s, which no network has", ", ".join(excluded))

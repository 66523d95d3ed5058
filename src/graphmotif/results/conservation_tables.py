"""The tables of the conservation analysis."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from graphmotif.files import StrPath
from graphmotif.instances.reasons import NO_COMPONENT
from graphmotif.records import Conservation, ConservationCase, Screening, load_all, save
from graphmotif.results.frames import make_frame, node_frame, write_frame


def write_conservation(
    screenings: Iterable[StrPath], batches: Iterable[StrPath], out: Mapping[str, str]
) -> None:
    screened = load_all(screenings, list[Screening])
    # A complex that failed only for want of interactions was tested too, and has a p-value of 1.
    tests = sum(one.reason in ("", NO_COMPONENT) for one in screened)
    found = Conservation(screened, with_q_values(load_all(batches, list[ConservationCase]), tests))
    write_frame(out["summary"], summary_frame(found))
    write_frame(out["members"], node_frame("conservation", found.cases))
    save(out["data"], found)


def summary_frame(found: Conservation) -> pd.DataFrame:
    """One row for each case, searched or not."""
    searched = {
        one.case: vars(one.search)
        | one.search.counts()
        | (vars(one.significance) if one.significance else {})
        | {"q_value": one.q_value}
        for one in found.cases
    }
    rows = (
        vars(one.case) | {"reason": one.reason} | searched.get(one.case, {"status": "infeasible"})
        for one in found.screenings
    )
    return make_frame("conservation_summary", rows)


def with_q_values(cases: Sequence[ConservationCase], tests: int) -> list[ConservationCase]:
    """Benjamini-Hochberg over `tests` hypotheses; those without a case's p-value count as 1."""
    p_values = {one.case: one.significance.p_value for one in cases if one.significance}
    if not p_values:
        return list(cases)
    from scipy.stats import false_discovery_control  # slow to import

    adjusted = false_discovery_control([*p_values.values(), *[1.0] * (tests - len(p_values))])
    q_values = dict(zip(p_values, adjusted.tolist(), strict=False))
    return [replace(one, q_value=q_values.get(one.case)) for one in cases]

"""The tables of approximate matches."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from graphmotif.files import StrPath, write_json
from graphmotif.instances.reasons import NO_COMPONENT
from graphmotif.tables.comparison import IDENTITY, Row, concatenate
from graphmotif.tables.matches import write_members
from graphmotif.tsv import write_tsv

SUMMARY_COLUMNS = (
    *IDENTITY,
    *("status", "matched", "inserted", "missing", "p_value", "q_value", "observed", "expected"),
    *("null_timeouts", "reason", "detail", "name"),
)


def write_conservation(
    screenings: Iterable[StrPath], batches: Iterable[StrPath], out: Mapping[str, str]
) -> None:
    complexes, records = concatenate(screenings), concatenate(batches)
    # A complex that failed only for want of interactions was tested too, and has a p-value of 1.
    add_q_values(records, tests=sum(row["reason"] in ("", NO_COMPONENT) for row in complexes))
    searched = {tuple(record[key] for key in IDENTITY): record for record in records}
    summary = (
        row | searched.get(tuple(row[key] for key in IDENTITY), {"status": "infeasible"})
        for row in complexes
    )
    write_tsv(out["summary"], SUMMARY_COLUMNS, summary)
    write_members(out["members"], records)
    write_json(out["data"], {"complexes": complexes, "records": records}, compact=True)


def add_q_values(records: Sequence[Row], tests: int) -> None:
    """Benjamini-Hochberg over `tests` hypotheses; those without a record's p-value count as 1."""
    tested = [record for record in records if "p_value" in record]
    if not tested:
        return
    from scipy.stats import false_discovery_control  # slow to import

    p_values = [record["p_value"] for record in tested] + [1.0] * (tests - len(tested))
    for record, q_value in zip(tested, false_discovery_control(p_values), strict=False):
        record["q_value"] = float(q_value)

"""Choosing the column or attribute that holds an interaction's score, and checking the choice."""

from __future__ import annotations

import re
from collections.abc import Sequence

from graphmotif.readers.cell_kinds import is_numeric
from graphmotif.readers.cells import column_key, is_number
from graphmotif.readers.headers import matching_columns
from graphmotif.readers.report import ReadReport

PLAIN_SCORE = "combinedscore score weight"
SCORE_COLUMN = f"{PLAIN_SCORE} .*(score|weight|confidence|probability).* prob pint(eraction)?"
P_VALUE = re.compile(r"[pqe]|.*(pval|qval|fdr|padj|adjp|significance).*|e(val|value)|pw|pni")
NOT_A_SCORE = re.compile(
    r".*(ids?|year|taxon|organism|betweenness|rank|molecularweight)|.*(pubmed|pmid|entrez|geneid|taxid).*"
)


def choose_score(
    names: Sequence[str], rows: list[list[str]], fallback: int | None, report: ReadReport
) -> int | None:
    """The first column named like a score whose `rows` fit, else `fallback` if its rows do."""
    keys = [column_key(name) for name in names]
    candidates = matching_columns(keys, SCORE_COLUMN)
    if fallback is not None and not candidates and is_numeric(rows, fallback):
        candidates = [fallback]
    for column in candidates:
        key = "".join(keys[column : column + 1])
        label = repr(names[column]) if key else f"column {column + 1}"
        cells = [row[column] for row in rows if len(row) > column]
        flaw = _flaw(key, cells, is_last=column == candidates[-1])
        if flaw is None:
            return column
        if is_plain_score(key) and flaw == "p-values":
            report.warn(f"the scores in {label} look like p-values; a higher score must be better")
            return column
        report.note(f"{label} was not read as a score, as it seems to hold {flaw}")
    return None


def is_plain_score(key: str) -> bool:
    """Such a name is believed, whatever the numbers under it."""
    return key in PLAIN_SCORE.split()


def _flaw(key: str, cells: list[str], *, is_last: bool) -> str | None:
    values = [float(c.replace(",", ".").replace("\u2212", "-")) for c in cells if is_number(c)]
    if P_VALUE.fullmatch(key):
        return "p-values"
    if NOT_A_SCORE.fullmatch(key):
        return "numbers of another kind"
    if not values:
        words = [cell for cell in cells if cell.isalpha() and len(cell) > 2]
        return "words" if set(map(str.lower, words)) - {"nan", "none", "null"} else None
    if (
        min(values) >= 0
        and max(values) <= 1
        and 3 * sum(0 < v < 1e-4 for v in values) >= len(values)
    ):
        return "p-values"
    if not key and all(value.is_integer() and 1e6 <= value < 1e8 for value in values):
        return "PubMed identifiers"
    # The last candidate is judged by the whole file, as its first rows may happen to be 0 and 1.
    if set(values) <= {0, 1} and not is_last and not is_plain_score(key):
        return "a flag of 0 and 1"
    return None

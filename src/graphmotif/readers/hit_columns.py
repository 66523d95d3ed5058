"""Finding the query, subject, E-value and bit score in a hit table, and checking a guess."""

from __future__ import annotations

import math
import re
from itertools import combinations, permutations

from graphmotif.readers.cell_kinds import is_numeric
from graphmotif.readers.cells import column_key, is_number
from graphmotif.readers.columns import (
    LayoutError,
    column_setting,
    find_named_columns,
    layout_error,
)
from graphmotif.readers.headers import find_column
from graphmotif.readers.table import Table

COLUMNS = {
    "query": "q(seqid|acc|accver) query(seq)?(id|acc|accver|accession|name)?",
    "subject": "s(seqid|acc|accver) (subject|target|hit)(seq)?(id|acc|accver|accession|name)?",
    "E-value": "e(val|value|xpect) expect(ed)?value",
    "bit score": "bitscore bits score",
}
SHORT_LAYOUT = [0, 1, 2, 3]
BLAST_LAYOUT = [0, 1, 10, 11]
FIELDS_COMMENT = "# Fields:"  # of BLAST's -outfmt 7 and DIAMOND's --header
HMMER_HEADER = re.compile(r"# target name +accession +(tlen +)?query name +accession")
HMMER_LAYOUT, HMMER_DOMAIN_LAYOUT = [2, 0, 4, 5], [3, 0, 6, 7]

Scores = list[tuple[float, float]]  # E-value and bit score of each row
COMPARED_ROWS = 60
MANY_ROWS = 20
MAX_SUGGESTED_COLUMN = 40
ORTHOLOGUE_ADVICE = "For a table of orthologues, name only its two columns of proteins there."


def is_header(keys: list[str]) -> bool:
    return all(find_column(keys, COLUMNS[name]) is not None for name in ("query", "subject"))


def hmmer_columns(table: Table) -> list[int] | None:
    """Positions among a line's words, for HMMER's --tblout and --domtblout."""
    for comment in table.comments:
        if match := HMMER_HEADER.match(comment):
            return HMMER_DOMAIN_LAYOUT if match[1] else HMMER_LAYOUT
    return None


def given_columns(table: Table, wanted: list[str]) -> list[int]:
    if len(wanted) != len(COLUMNS):
        raise table.error(f"{','.join(wanted)!r} must name four columns: {', '.join(COLUMNS)}")
    columns = find_named_columns(table, wanted)
    if not table.header and not table.take_header(is_header):
        _take_unknown_header(table)
    return columns


def named_columns(table: Table) -> list[int] | None:
    """The columns that a header or a `# Fields:` line names."""
    fields = [text for text in table.comments if text.startswith(FIELDS_COMMENT)]
    if fields:
        table.skip_titles()
        keys = [column_key(name) for name in fields[0].removeprefix(FIELDS_COMMENT).split(",")]
    elif table.take_header(is_header):
        keys = table.keys
    else:
        return None
    found = {name: find_column(keys, pattern) for name, pattern in COLUMNS.items()}
    if missing := [name for name, column in found.items() if column is None]:
        raise _refusal(table, f"has no column for the {' or '.join(missing)}")
    return [column for column in found.values() if column is not None]


def layout_of_width(width: int) -> list[int] | None:
    return SHORT_LAYOUT if width == 4 else BLAST_LAYOUT if width >= 12 else None


def check_unnamed_columns(table: Table) -> None:
    """Refuse a table without a known header unless its numbers fit the standard layout."""
    _take_unknown_header(table)
    if not table.head:
        return
    width = max(len(table.header), *map(len, table.head))
    layout = layout_of_width(table.usual_width) or layout_of_width(width)
    if layout is None:
        raise _refusal(table, f"has {width} columns, not 4 or the 12 of BLAST's -outfmt 6")
    _, _, evalue, bits = layout
    scores, place = _scores(table, evalue, bits), f"the columns {evalue + 1} and {bits + 1}"
    if flaw := _flaw(scores):
        is_swapped = scores and not _flaw([(b, e) for e, b in scores])
        flaw = "they seem swapped" if is_swapped else flaw
        raise _refusal(table, f"{place} are not an E-value and a bit score: {flaw}")
    if _identifier_columns(table) not in ([], [0, 1]) and is_numeric(table.head, 1):
        raise _refusal(table, "the column 2 holds numbers, not subjects")
    table.report.note(f"{place} were read as the E-value and the bit score")
    if len(scores) >= MANY_ROWS and not _are_typical(scores):
        table.report.warn(
            f"{place} were read as the E-value and the bit score, but do not go together as "
            "an aligner's do; check them"
        )


def _take_unknown_header(table: Table) -> None:
    table.take_unknown_header(lambda row, _: not any(map(is_number, row)))


def _scores(table: Table, evalue: int, bits: int) -> Scores:
    pairs = ((row[evalue], row[bits]) for row in table.head if len(row) > max(evalue, bits))
    return [(_value(e), _value(b)) for e, b in pairs if is_number(e) and is_number(b)]


def _value(text: str) -> float:
    return float(text.replace(",", ".").replace("\u2212", "-"))


def _halvings(evalue: float) -> float:
    """An E-value halves with each bit of score. Below about 1e-180, BLAST writes 0."""
    return -math.log2(max(evalue, 1e-180))


def _flaw(scores: Scores) -> str | None:
    """Why these cannot be E-values and bit scores. Lenient, as tables may be made by hand."""
    if not scores:
        return "they hold no numbers"
    evalues = [evalue for evalue, _ in scores]
    if min(evalues) > 10 or (max(evalues) > 0 and all(e.is_integer() for e in evalues)):
        return "the first holds no small numbers"
    if max(bits for _, bits in scores) < 10:
        return "the second is too small"
    if 2 * sum(evalue > 0.01 and bits > 100 for evalue, bits in scores) >= len(scores):
        return "such high scores have far smaller E-values"
    low = [bits for evalue, bits in scores if bits <= 100 and bits < 0.4 * _halvings(evalue)]
    if 2 * len(low) > len(scores) and not all(bits.is_integer() for bits in low):
        return "the second looks like a percentage"
    sample = scores[:: 1 + len(scores) // COMPARED_ROWS]
    falls = [
        (e1 < e2) == (b1 > b2)
        for (e1, b1), (e2, b2) in combinations(sample, 2)
        if abs(_halvings(e1) - _halvings(e2)) > 10 and b1 != b2
    ]
    if len(falls) >= 10 and sum(falls) < 0.75 * len(falls):
        return "one does not fall as the other rises"
    return None


def _are_typical(scores: Scores) -> bool:
    """Whether the bit scores are about those that protein searches give at these E-values."""
    ratios = [(evalue, bits / max(1, _halvings(evalue) + 25)) for evalue, bits in scores]
    typical = sum(ratio > 0.6 and (ratio < 1.6 or evalue < 1e-180) for evalue, ratio in ratios)
    return typical >= 0.9 * len(scores)


def _identifier_columns(table: Table) -> list[int]:
    """The first two columns of words, if they are near the front."""
    columns = [column for column in range(4) if not is_numeric(table.head, column)]
    return columns[:2] if len(columns) > 1 else []


def _refusal(table: Table, cause: str) -> LayoutError:
    width = min(table.usual_width, MAX_SUGGESTED_COLUMN)
    numeric = [column for column in range(2, width) if is_numeric(table.head, column)]
    # The bit score usually follows the E-value at once.
    pairs = sorted(permutations(numeric, 2), key=lambda pair: abs(pair[1] - pair[0] - 0.9))
    fitting = (p for p in pairs if not _flaw(found := _scores(table, *p)) and _are_typical(found))
    if (pair := next(fitting, None)) is None:
        advice = (
            "No two columns look like an E-value and a bit score. Search again with -outfmt 6, "
            "or name the query, subject, E-value and bit score in `hit_columns` in the config. "
            + ORTHOLOGUE_ADVICE
        )
    else:
        value = column_setting(table, [*(_identifier_columns(table) or (0, 1)), *pair])
        advice = (
            f"If the query, subject, E-value and bit score are in {value}, write "
            f"hit_columns: \"{value}\" in the config, or pass --columns '{value}' to check."
        )
    return layout_error(table, cause, advice)

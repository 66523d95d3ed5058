"""Tables of sequence similarity hits, from BLAST, DIAMOND, HMMER or a user's own pipeline.

Where no header names the E-value and the bit score, the guess is checked against the numbers.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import partial
from itertools import combinations, permutations
from typing import NamedTuple

from graphmotif.files import StrPath
from graphmotif.readers.identifiers import checked_identifier, header_identifier
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cell_kinds import is_numeric
from graphmotif.readers.tables.cells import IS_DATE, NO_IDENTIFIER, DateCells, column_key, is_number
from graphmotif.readers.tables.delimited import Row
from graphmotif.readers.tables.layout_options import (
    Columns,
    LayoutError,
    Sheet,
    column_list,
    column_setting,
    find_named_columns,
    layout_error,
    read_fitting_sheet,
)
from graphmotif.readers.tables.table import Table, find_column, open_table
from graphmotif.records import Homologue

WEAKER = "weaker alignment of the same pair"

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


class Hit(NamedTuple):
    query: str
    subject: str
    evalue: float
    bitscore: float

    @property
    def is_alignment(self) -> bool:
        """A pair from a table of orthologues has no E-value, and its bit score is a stand-in."""
        return not math.isnan(self.evalue)

    def as_homologue(self) -> Homologue:
        evalue = self.evalue if self.is_alignment else None
        return Homologue(self.query, self.subject, evalue, self.bitscore)


def strength(hit: Hit) -> tuple[float, float]:
    return hit.bitscore, -hit.evalue


def is_hits(table: Table) -> bool:
    if table.find_header(is_hit_header) or hmmer_columns(table):
        return True
    if any(comment.startswith(("# BLAST", "# DIAMOND")) for comment in table.comments):
        return True
    rows, width = table.head, table.usual_width
    has_exponents = any("e-" in cell.lower() for cells in rows for cell in cells[2:])
    if width == 4:
        has_exponents = any("e-" in "".join(cells[2:3]).lower() for cells in rows)
    return (width == 12 or (has_exponents and (width == 4 or width > 12))) and all(
        is_number(cell) for cells in rows for cell in cells[2:12]
    )


def read_hits(
    path: StrPath, *, columns: Columns | None = None, sheet: Sheet = None
) -> tuple[list[Hit], ReadReport]:
    """Read the best hit of each pair: highest bit score, then lowest E-value. There may be none.

    `columns` are those of the query, subject, E-value and bit score, by name or number from 1.
    """
    return read_fitting_sheet(path, sheet, partial(_read, column_list(columns)))


def is_hit_header(keys: list[str]) -> bool:
    return all(find_column(keys, COLUMNS[name]) is not None for name in ("query", "subject"))


def hmmer_columns(table: Table) -> list[int] | None:
    """Positions among a line's words, for HMMER's --tblout and --domtblout."""
    for comment in table.comments:
        if match := HMMER_HEADER.match(comment):
            return HMMER_DOMAIN_LAYOUT if match[1] else HMMER_LAYOUT
    return None


def _read(wanted: list[str], report: ReadReport, sheet: Sheet) -> tuple[list[Hit], ReadReport]:
    report.format = "hits"
    best: dict[tuple[str, str], Hit] = {}
    dates = DateCells(report)
    with open_table(report, sheet=sheet) as table:
        for line, cells in _four_cells(table, wanted):
            if dates.is_date(cells[0], line) or dates.is_date(cells[1], line):
                report.drop(IS_DATE)
                continue
            hit = _hit(table, cells, line)
            rival = best.setdefault(hit[:2], hit)
            if rival is not hit:
                report.drop(WEAKER)
                best[hit[:2]] = max(rival, hit, key=strength)
    hits = list(best.values())
    if hits and all(hit.evalue > 10 and hit.bitscore < 1 for hit in hits):
        raise table.error("the E-values and bit scores seem swapped; the E-value comes first")
    report.kept = len(hits)
    dates.warn_or_refuse(report.dropped[IS_DATE], report.rows_read)
    report.totals = {
        "pairs": len(hits),
        "queries": len({hit.query for hit in hits}),
        "subjects": len({hit.subject for hit in hits}),
    }
    return hits, report


def _four_cells(table: Table, wanted: list[str]) -> Iterator[Row]:
    """The query, subject, E-value and bit score of each row."""
    hmmer = None if wanted else hmmer_columns(table)
    if wanted:
        columns: list[int] | None = _given_columns(table, wanted)
    elif hmmer:
        columns = hmmer
        table.report.note("read as HMMER's table, by the E-value and score of the full sequence")
    elif (columns := _named_columns(table)) is None:
        _check_unnamed_columns(table)
    for line, cells in table:
        if hmmer:  # Commas in its descriptions may have been taken for the separator.
            cells = " ".join(cells).split()
        layout = columns or _layout_of_width(len(cells))
        if layout is None:
            raise table.error(
                f"the row has {len(cells)} columns; a hit table has 4 (query, subject, E-value, "
                "bit score), the 12 of BLAST's -outfmt 6, or a header that names those four",
                line,
            )
        if len(cells) <= max(layout):
            raise table.error(f"expected {max(layout) + 1} columns, found {len(cells)}", line)
        yield line, [cells[column] for column in layout]


def _hit(table: Table, cells: list[str], line: int) -> Hit:
    query, subject, evalue, bitscore = cells
    if query in NO_IDENTIFIER or subject in NO_IDENTIFIER:
        raise table.error("the query or the subject is missing", line)
    query, subject = (
        checked_identifier(header_identifier(name), table.report.path, line)
        for name in (query, subject)
    )
    hit = Hit(query, subject, table.number(evalue, line), table.number(bitscore, line))
    if hit.evalue < 0:
        raise table.error(f"the E-value {evalue} is negative", line)
    return hit


def _given_columns(table: Table, wanted: list[str]) -> list[int]:
    if len(wanted) != len(COLUMNS):
        raise table.error(f"{','.join(wanted)!r} must name four columns: {', '.join(COLUMNS)}")
    columns = find_named_columns(table, wanted)
    if not table.header and not table.take_header(is_hit_header):
        _take_unknown_header(table)
    return columns


def _named_columns(table: Table) -> list[int] | None:
    """The columns that a header or a `# Fields:` line names."""
    fields = [text for text in table.comments if text.startswith(FIELDS_COMMENT)]
    if fields:
        table.skip_titles()
        keys = [column_key(name) for name in fields[0].removeprefix(FIELDS_COMMENT).split(",")]
    elif table.take_header(is_hit_header):
        keys = table.keys
    else:
        return None
    found = {name: find_column(keys, pattern) for name, pattern in COLUMNS.items()}
    if missing := [name for name, column in found.items() if column is None]:
        raise _refusal(table, f"has no column for the {' or '.join(missing)}")
    return [column for column in found.values() if column is not None]


def _layout_of_width(width: int) -> list[int] | None:
    return SHORT_LAYOUT if width == 4 else BLAST_LAYOUT if width >= 12 else None


def _check_unnamed_columns(table: Table) -> None:
    """Refuse a table without a known header unless its numbers fit the standard layout."""
    _take_unknown_header(table)
    if not table.head:
        return
    width = max(len(table.header), *map(len, table.head))
    layout = _layout_of_width(table.usual_width) or _layout_of_width(width)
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

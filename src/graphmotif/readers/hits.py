"""Tables of sequence similarity hits, from BLAST, DIAMOND or a user's own pipeline."""

from __future__ import annotations

import math
from typing import NamedTuple

from graphmotif.files import StrPath
from graphmotif.readers.cells import NO_IDENTIFIER, column_key, is_number
from graphmotif.readers.headers import find_column
from graphmotif.readers.identifiers import checked_identifier, header_identifier
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import Table, open_table

COLUMNS = {
    "query": "q(seqid|acc|accver) query(id|acc|accver|accession|name)?",
    "subject": "s(seqid|acc|accver) (subject|target|hit)(id|acc|accver|accession|name)?",
    "E-value": "e(val|value|xpect)",
    "bit score": "bitscore bits score",
}
SHORT_LAYOUT = [0, 1, 2, 3]
BLAST_LAYOUT = [0, 1, 10, 11]
FIELDS_COMMENT = "# Fields:"  # of BLAST's -outfmt 7


class Hit(NamedTuple):
    query: str
    subject: str
    evalue: float
    bitscore: float

    @property
    def is_alignment(self) -> bool:
        """A pair from a table of orthologues has no E-value, and its bit score is a stand-in."""
        return not math.isnan(self.evalue)


def is_hits(table: Table) -> bool:
    if table.find_header(_is_header) or any(c.startswith("# BLAST") for c in table.comments):
        return True
    rows = table.head
    return (
        table.usual_width in (4, 12)
        and all(is_number(cell) for cells in rows for cell in cells[2:])
        and (table.usual_width == 12 or any("e-" in "".join(cells[2:3]).lower() for cells in rows))
    )


def read_hits(path: StrPath) -> tuple[list[Hit], ReadReport]:
    """Read the best hit of each pair: highest bit score, then lowest E-value. There may be none."""
    report = ReadReport(str(path), "hits")
    best: dict[tuple[str, str], Hit] = {}
    with open_table(report) as table:
        columns = _named_columns(table)
        for line, cells in table:
            hit = _hit(table, cells, columns or _layout(table, len(cells), line), line)
            rival = best.setdefault(hit[:2], hit)
            if rival is not hit:
                report.drop("weaker alignment of the same pair")
                best[hit[:2]] = max(rival, hit, key=lambda h: (h.bitscore, -h.evalue))
    hits = list(best.values())
    if hits and all(hit.evalue > 10 and hit.bitscore < 1 for hit in hits):
        raise table.error("the E-values and bit scores seem swapped; the E-value comes first")
    report.kept = len(hits)
    report.totals = {
        "queries": len({hit.query for hit in hits}),
        "subjects": len({hit.subject for hit in hits}),
    }
    return hits, report


def _hit(table: Table, cells: list[str], columns: list[int], line: int) -> Hit:
    if len(cells) <= max(columns):
        raise table.error(f"expected {max(columns) + 1} columns, found {len(cells)}", line)
    query, subject, evalue, bitscore = (cells[column] for column in columns)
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


def _named_columns(table: Table) -> list[int] | None:
    fields = [text for text in table.comments if text.startswith(FIELDS_COMMENT)]
    if fields:
        keys = [column_key(name) for name in fields[0].removeprefix(FIELDS_COMMENT).split(",")]
    else:
        keys = table.keys if table.take_header(_is_header) else []
    if keys:
        found = {name: find_column(keys, pattern) for name, pattern in COLUMNS.items()}
        if missing := [name for name, column in found.items() if column is None]:
            raise table.error(
                f"no column for the {' or '.join(missing)}", table.header_line or None
            )
        return [column for column in found.values() if column is not None]
    table.take_unknown_header(lambda row, _: not any(map(is_number, row)))
    return None


def _layout(table: Table, width: int, line: int) -> list[int]:
    if width == 4:
        return SHORT_LAYOUT
    if width >= 12:
        return BLAST_LAYOUT
    raise table.error(
        f"the row has {width} columns; a hit table has 4 (query, subject, E-value, bit score), "
        "the 12 of BLAST's -outfmt 6, or a header that names those four",
        line,
    )


def _is_header(keys: list[str]) -> bool:
    return all(find_column(keys, COLUMNS[name]) is not None for name in ("query", "subject"))

"""Tables of sequence similarity hits, from BLAST, DIAMOND, HMMER or a user's own pipeline."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from graphmotif.files import StrPath
from graphmotif.readers import hit_columns
from graphmotif.readers.cells import NO_IDENTIFIER, is_number
from graphmotif.readers.columns import Columns, column_list
from graphmotif.readers.dates import IS_DATE, DateCells
from graphmotif.readers.delimited import Row
from graphmotif.readers.identifiers import checked_identifier, header_identifier
from graphmotif.readers.report import ReadReport
from graphmotif.readers.sheet_choice import Sheet, read_fitting_sheet
from graphmotif.readers.table import Table, open_table
from graphmotif.records import Homologue

WEAKER = "weaker alignment of the same pair"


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
    if table.find_header(hit_columns.is_header) or hit_columns.hmmer_columns(table):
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
    hmmer = None if wanted else hit_columns.hmmer_columns(table)
    if wanted:
        columns: list[int] | None = hit_columns.given_columns(table, wanted)
    elif hmmer:
        columns = hmmer
        table.report.note("read as HMMER's table, by the E-value and score of the full sequence")
    elif (columns := hit_columns.named_columns(table)) is None:
        hit_columns.check_unnamed_columns(table)
    for line, cells in table:
        if hmmer:  # Commas in its descriptions may have been taken for the separator.
            cells = " ".join(cells).split()
        layout = columns or hit_columns.layout_of_width(len(cells))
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

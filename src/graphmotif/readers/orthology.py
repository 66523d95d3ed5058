"""Tables of orthologues: OrthoFinder's, OMA's, or two plain columns.

Which columns hold which species shows only beside the proteins of a run, so cells are kept whole
here, and `homology/orthologues.py` chooses among them.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import partial

from graphmotif.files import StrPath
from graphmotif.readers import hit_columns
from graphmotif.readers.cells import NO_IDENTIFIER
from graphmotif.readers.columns import Columns, column_list, find_named_columns
from graphmotif.readers.dates import IS_DATE, DateCells
from graphmotif.readers.delimited import Row
from graphmotif.readers.identifiers import checked_identifier, header_identifier
from graphmotif.readers.report import ReadReport
from graphmotif.readers.sheet_choice import Sheet, read_fitting_sheet
from graphmotif.readers.table import Table, open_table

ORTHOFINDER, OMA, PAIRS = "orthofinder", "oma", "orthologue-pairs"
GROUP_KEYS = ("orthogroup", "hog")
NO_GENE_KEYS = (*GROUP_KEYS, "og", "genetreeparentclade", "species")
# 1:1, 1:n or many:many. A spreadsheet takes the first for a time of day.
RELATION = re.compile(r"(0?1|[mn]|many):(0?1|[mn]|many)(:00)?( AM)?", re.IGNORECASE)

Protein = list[str]  # its names, of which OMA gives several


@dataclass(frozen=True)
class Orthology:
    """In each row, every protein of one column is an orthologue of every protein of another."""

    titles: list[str]  # of the columns
    rows: list[list[list[Protein]]]
    report: ReadReport
    is_named: bool  # the user has said that the members come first


def recognise(table: Table) -> str | None:
    """The format of a table that says it lists orthologues. Two plain columns do not."""
    if table.find_header(_is_group_header):
        return ORTHOFINDER
    return OMA if _relation_column(table) else None


def read_orthology(
    path: StrPath, *, columns: Columns | None = None, sheet: Sheet = None
) -> Orthology | None:
    """None for a table of another kind. `columns` are those of the members and of the network."""
    wanted = column_list(columns)
    if len(wanted) not in (0, 2):
        return None
    return read_fitting_sheet(path, sheet, partial(_read, wanted))


def _read(wanted: list[str], report: ReadReport, sheet: Sheet) -> Orthology | None:
    with open_table(report, sheet=sheet) as table:
        is_pairs = wanted or (table.usual_width == 2 and not hit_columns.hmmer_columns(table))
        report.format = recognise(table) or (PAIRS if is_pairs else "")
        if not report.format:
            return None
        columns = _columns(table, wanted)
        dates = DateCells(report)
        rows = [[_proteins(row, column, dates, report) for column in columns] for row in table]
    report.kept = len(rows)
    dates.warn_or_refuse(report.dropped_members.total(), len(rows))
    titles = [table.header[c] if c < len(table.header) else str(c + 1) for c in columns]
    return Orthology(titles, rows, report, bool(wanted))


def _columns(table: Table, wanted: list[str]) -> list[int]:
    if wanted:
        columns = find_named_columns(table, wanted)
        if not table.header:
            table.take_header(_is_group_header)
        return columns
    if table.take_header(_is_group_header):
        return [column for column, key in enumerate(table.keys) if key not in NO_GENE_KEYS]
    if not table.take_header(hit_columns.is_header):
        table.skip_titles()
    relation = _relation_column(table)
    return [relation - 2, relation - 1] if relation else [0, 1]


def _is_group_header(keys: list[str]) -> bool:
    return len(keys) > 2 and keys[0] in GROUP_KEYS


def _relation_column(table: Table) -> int | None:
    """OMA writes the kind of relation after the two proteins."""
    for column in (2, 4):
        cells = [row[column] for row in table.head if len(row) > column]
        if 2 * sum(bool(RELATION.fullmatch(cell)) for cell in cells) > len(table.head):
            return column
    return None


def _proteins(row: Row, column: int, dates: DateCells, report: ReadReport) -> list[Protein]:
    line, cells = row
    cell = "".join(cells[column : column + 1])
    if report.format == OMA:  # one FASTA header, with its fields between bars
        entries = [re.split(r" \| |; ", cell)]
    else:
        entries = [[entry] for entry in re.split("[,;]", cell)]
    proteins = []
    for entry in entries:
        texts = [text.strip() for text in entry if text.strip() not in NO_IDENTIFIER]
        if any(dates.is_date(text, line) for text in texts):
            report.dropped_members[IS_DATE] += 1
        elif texts:
            words = (header_identifier(text.split()[0]) for text in texts)
            proteins.append([checked_identifier(word, report.path, line) for word in words])
    return proteins

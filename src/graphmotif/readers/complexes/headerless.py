"""Telling the layout of a list of complexes that has no known header."""

from __future__ import annotations

import re

from graphmotif.readers.cells import is_number
from graphmotif.readers.complexes.complex import ENTRY
from graphmotif.readers.headers import lacks_digits_unlike
from graphmotif.readers.identifiers import is_accession
from graphmotif.readers.table import Table

COMPLEX_LABEL = re.compile(r".*(complex|cluster|module|\s|:$).*|(cpx|go)\W?\d+", re.IGNORECASE)
MANY_PAIRS = 20


def is_gmt(table: Table) -> bool:
    """The second cell of GMT describes the set, which no protein's name would."""
    rows = [cells for cells in table.head if len(cells) > 2]
    return table.has_extension(".gmt") or (
        bool(rows) and all(re.fullmatch(r"https?:.*|na|.*\w \w.*|", cells[1]) for cells in rows)
    )


def recognise_headerless(table: Table) -> str:
    if is_gmt(table):
        return "gmt"
    table.skip_titles(ragged=True)
    if _has_a_column_each(table.head):
        return "columns"
    table.take_unknown_header(lacks_digits_unlike, ragged=True)
    rows = table.head
    firsts = [cells[0] for cells in rows]
    others = [entry for cells in rows for cell in cells[1:] for entry in ENTRY.findall(cell)]
    if any(first.startswith(">") for first in firsts):
        raise table.error("looks like FASTA, not complexes")
    if len(rows) > 1 and {"0", "1"} == {cell for cells in rows[1:] for cell in cells[1:]}:
        raise table.error("looks like a matrix of 0 and 1; list each complex's members by name")
    two_columns = all(len(cells) == 2 for cells in rows)
    if two_columns and all(is_accession(a) and COMPLEX_LABEL.fullmatch(b) for a, b in rows):
        return "member-complex"
    first_cells_are_names = set(firsts).isdisjoint(others) and (
        any(map(COMPLEX_LABEL.fullmatch, firsts))
        or all(re.fullmatch(r"c\d+", first, re.IGNORECASE) for first in firsts)
        or (two_columns and (len(set(firsts)) < len(rows) or len(others) > len(rows)))
        or (any(map(is_accession, others)) and not any(map(is_accession, firsts)))
        or (all(map(is_number, firsts)) and not any(map(is_number, others)))
    )
    if others and first_cells_are_names:
        table.report.note("the first cell of a line was read as a name; format 'lines' has none")
        return "named-lines"
    if (two_columns and len(rows) >= MANY_PAIRS) or _has_scores(rows[1:]):
        raise table.error("looks like a network; if it holds complexes, give the format 'lines'")
    table.report.note("every cell was read as a member; format 'named-lines' starts with a name")
    return "lines"


def _has_a_column_each(rows: list[list[str]]) -> bool:
    def is_complex(cell: str) -> bool:
        return "complex" in cell.lower()

    return (
        len(rows) > 1
        and len(rows[0]) > 1
        and all(map(is_complex, rows[0]))
        and not any(COMPLEX_LABEL.fullmatch(cell) for cells in rows[1:] for cell in cells)
    )


def _has_scores(rows: list[list[str]]) -> bool:
    return len(rows) > 1 and all(
        len(cells) > 2 and is_number(cells[-1]) and not is_number(cells[0]) for cells in rows
    )

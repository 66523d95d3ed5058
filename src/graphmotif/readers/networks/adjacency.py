"""A square matrix with the proteins' names above and beside it."""

from __future__ import annotations

import math

from graphmotif.readers.networks.network_builder import NetworkBuilder, read_score
from graphmotif.readers.tables.cells import NO_NUMBER, is_number
from graphmotif.readers.tables.table import Table

NO_EDGE = NO_NUMBER | {"0", "0.0", "false"}
TRUE = "true"
CHECKED_CELLS = 50  # of each row, to recognise the format


def is_matrix(table: Table) -> bool:
    return _header_index(table) is not None


def read_matrix(table: Table, builder: NetworkBuilder) -> None:
    """Each cell that is not 0 or empty counts as one row of the report."""
    index = _header_index(table)
    if index is None:
        raise table.error("is no matrix: the first row must name the proteins of the first column")
    builder.note_no_organism()
    names = _column_names(table.head[index], table.head[index + 1 :])
    table.skip_through(table.head_lines[index] - 1)
    rows = iter(table)
    next(rows)
    unseen, filled = set(names), 0
    for line, (name, *cells) in rows:
        if name not in unseen or len(cells) > len(names):
            raise table.error(f"the row {name[:60]!r} does not fit the matrix's columns", line)
        unseen.remove(name)
        for partner, cell in zip(names, map(str.lower, cells), strict=False):
            if cell not in NO_EDGE and (
                score := 1 if cell == TRUE else read_score(table, cell, line)
            ):
                builder.add(name, partner, score, line)
                filled += 1
    if unseen:
        raise table.error(f"the matrix has no row for {min(unseen)!r}; is the file truncated?")
    if builder.scores_are_flags():
        builder.forget_scores()
    if len(names) > 3 and filled >= 2 * math.comb(len(names), 2) and not builder.filters.min_score:
        table.report.warn("the matrix joins every pair of proteins; give a minimum score")


def _header_index(table: Table) -> int | None:
    """Which of the first rows names the columns. Titles may stand above it."""
    head = table.head
    for index, header in enumerate(head[:3]):
        rows = head[index + 1 :]
        if len(rows) < 2 or (header[0] and all(map(is_number, header[1:]))):
            continue
        names = set(_column_names(header, rows))
        firsts = {cells[0] for cells in rows}
        cells = [cell.lower() for row in rows for cell in row[1:CHECKED_CELLS]]
        values = sum(is_number(cell) or cell in NO_EDGE or cell == TRUE for cell in cells)
        # A few faults do not hide the format, so that reading can point at them.
        if 3 * len(firsts & names) >= 2 * len(rows) and 4 * values >= 3 * len(cells) > 0:
            return index
    return None


def _column_names(header: list[str], rows: list[list[str]]) -> list[str]:
    """R leaves out the corner cell."""
    has_corner = not header[0] or (
        max(map(len, rows)) <= len(header) and all(cells[0] != header[0] for cells in rows)
    )
    return header[1:] if has_corner else header

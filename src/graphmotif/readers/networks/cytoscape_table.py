"""Cytoscape's edge table, which has both partners in one cell: `A (interacts with) B`."""

from __future__ import annotations

import re

from graphmotif.readers.cell_kinds import filled_cells
from graphmotif.readers.cells import NO_IDENTIFIER, column_key
from graphmotif.readers.columns import column_label, find_named_columns
from graphmotif.readers.headers import matching_columns
from graphmotif.readers.networks.builder import (
    MISSING_PARTNER,
    NO_SCORE,
    NetworkBuilder,
    read_score,
)
from graphmotif.readers.networks.score_column import choose_score
from graphmotif.readers.table import Table

EDGE_NAME = re.compile(r"(\S.{0,200}?) \((.{0,200}?)\) (\S.*)")
NAME_COLUMN = "name sharedname"


def is_edge_table(table: Table) -> bool:
    found = table.find_header(_is_header)
    if found is None:
        return _holds_edge_names(table.head, 0)
    rows = [cells for cells in table.head if cells != found[1]]
    columns = matching_columns(list(map(column_key, found[1])), NAME_COLUMN)
    return any(_holds_edge_names(rows, column) for column in columns)


def names_edge_column(table: Table, wanted: list[str]) -> bool:
    """Whether the user's first column holds both partners, as opposed to one."""
    return _holds_edge_names(table.head, find_named_columns(table, wanted)[0]) or len(wanted) == 1


def read_edge_table(table: Table, builder: NetworkBuilder, wanted: list[str] | None = None) -> None:
    """`wanted` are the user's columns, if any: the edge's name and perhaps its score."""
    builder.note_no_organism()
    given = find_named_columns(table, wanted or [])
    if not table.header and not table.take_header(_is_header):
        table.take_unknown_header(lambda row, _: not EDGE_NAME.fullmatch(row[0]))
    if given:
        name_column, score_column = given[0], next(iter(given[1:]), None)
    else:
        names = matching_columns(table.keys, NAME_COLUMN)
        name_column = next((c for c in names if _holds_edge_names(table.head, c)), 0)
        fallback = None if table.header else 1
        score_column = choose_score(table.header, table.head, fallback, table.report)
        score = "no column" if score_column is None else column_label(table, score_column)
        table.report.note(
            f"the column {column_label(table, name_column)} was read as partners, {score} as score"
        )
    for line, cells in table:
        cells += [""] * (max(name_column, score_column or 0) + 1 - len(cells))
        if cells[name_column] in NO_IDENTIFIER:
            table.report.drop(MISSING_PARTNER)
            continue
        edge = EDGE_NAME.fullmatch(cells[name_column])
        if edge is None:
            raise table.error(f"{cells[name_column][:60]!r} is not like 'A (pp) B'", line)
        value = NO_SCORE if score_column is None else read_score(table, cells[score_column], line)
        builder.add(edge[1], edge[3], value, line, edge[2])


def _is_header(keys: list[str]) -> bool:
    return not set(NAME_COLUMN.split()).isdisjoint(keys)


def _holds_edge_names(rows: list[list[str]], column: int) -> bool:
    """Descriptions have brackets too, but not the same few words in them, nor on every row."""
    cells = filled_cells(rows, column)
    edges = [edge for cell in cells if (edge := EDGE_NAME.fullmatch(cell))]
    has_few_relations = len({edge[2] for edge in edges}) <= max(3, len(edges) // 2)
    return 2 * len(edges) > len(cells) and has_few_relations

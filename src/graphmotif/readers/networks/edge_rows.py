"""Feeding the rows of a table to the builder, once its columns are known."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from graphmotif.readers import cell_kinds as kinds
from graphmotif.readers.delimited import SPACE
from graphmotif.readers.identifiers import DATABASE_PREFIX, bare_identifier
from graphmotif.readers.lists import split_identifiers
from graphmotif.readers.networks.builder import NO_SCORE, NetworkBuilder, read_score
from graphmotif.readers.table import Table


class EdgeColumns(NamedTuple):
    first: int
    second: int
    score: int | None = None
    relations: tuple[int, ...] = ()
    gene_names: tuple[int | None, int | None] | None = None


class RowFilter(NamedTuple):
    """Rows are dropped for `reason` unless the number in `column` lies between the two bounds."""

    column: int
    least: float
    most: float
    reason: str


def read_rows(
    table: Table,
    builder: NetworkBuilder,
    columns: EdgeColumns,
    scale: int = 1,
    only: RowFilter | None = None,
) -> None:
    first, second, score_column, relations, gene_names = columns
    _allow_for_gaps(table, builder, columns)
    _shorten_lists(table, builder, columns)
    # Rows that all outrun a header with a score column hold unquoted decimal commas.
    width = len(table.header) if len(table.header) > 2 else table.usual_width
    width = max(width, first + 1, second + 1, (score_column or 0) + 1)
    for lines, cells in table.grids(width, partial(_fitted, table, width)):
        if only:
            values = _scores(table, cells[only.column], lines)
            kept = ((values >= only.least) & (values <= only.most)).tolist()
            table.report.drop(only.reason, kept.count(False))
            lines, cells = list(compress(lines, kept)), [list(compress(c, kept)) for c in cells]
            if not lines:
                continue
        scores = np.full(len(lines), NO_SCORE)
        if score_column is not None:
            scores = _scores(table, cells[score_column], lines) / scale
        for partner, name in zip((first, second), gene_names or (), strict=False):
            if name is not None:
                builder.gene_names.update(zip(cells[partner], cells[name], strict=True))
        kinds_of_link = [cells[column] for column in relations]
        builder.add_columns(cells[first], cells[second], scores, lines, kinds_of_link)


def first_identifier(cell: str) -> str:
    """`uniprotkb:P1|uniprotkb:P2` and `P1,P2` give `P1`."""
    prefix = DATABASE_PREFIX.match(cell)  # It may have a space in it.
    entries = split_identifiers(cell[prefix.end() :] if prefix else cell)
    return bare_identifier(entries[0]) if entries else ""


def _allow_for_gaps(table: Table, builder: NetworkBuilder, columns: EdgeColumns) -> None:
    """R and pandas write NA for a gene that they could not map, which would become a hub."""
    cells = [cell for side in columns[:2] for cell in kinds.filled_cells(table.head, side)]
    are_numbers = kinds.kinds_of(cells).keys() == {kinds.INTEGER}
    if are_numbers or kinds.are_accessions(cells):
        builder.proteins.treat_as_missing(kinds.PLACEHOLDERS)
    if are_numbers and not all(map(str.isdecimal, cells)):
        builder.proteins.identifier_in = lambda cell: cell.removesuffix(".0")
        table.report.note("partners such as 101.0 were read as 101")


def _shorten_lists(table: Table, builder: NetworkBuilder, columns: EdgeColumns) -> None:
    """Cells may list several accessions of a partner."""
    sides = [kinds.filled_cells(table.head, side) for side in columns[:2]]
    has_lists = all(10 * sum(len(split_identifiers(x)) > 1 for x in c) > len(c) for c in sides)
    firsts = [first_identifier(cell) for cell in sides[0]]
    if has_lists and kinds.are_accessions(firsts):
        builder.proteins.identifier_in = first_identifier
        table.report.note("partners go by the first identifier in their cell, without a database")


def _scores(table: Table, texts: Sequence[str], lines: Sequence[int]) -> np.ndarray:
    with suppress(ValueError):
        scores = np.fromiter(map(float, texts), dtype=np.float64)
        if np.isfinite(scores).all() and "_" not in "".join(texts):
            return scores
    return np.array([read_score(table, *cell) for cell in zip(texts, lines, strict=True)])


def _fitted(table: Table, width: int, cells: list[str], line: int) -> list[str]:
    """Pad a short row. Refuse one whose cells may have slipped into the wrong columns."""
    if len(cells) == width and cells[-1]:
        return cells
    separator = table.splitter.separator
    if not any(cells[1:]) and re.search(r"[\s,;]", cells[0]):
        raise table.error(f"{cells[0][:60]!r} is not separated like the other rows", line)
    filled = sum(map(bool, cells))
    too_long = len(cells) > width and (separator != "\t" or width == 2)
    if too_long or (separator == SPACE and 1 < filled < width):
        raise table.error(
            f"the row has {filled} columns where the others have {width}; quote cells that "
            "contain the separator, and put # before a title",
            line,
        )
    return cells[:width] + [""] * (width - len(cells))

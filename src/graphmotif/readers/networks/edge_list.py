"""Tables with two partners and perhaps a score on each row: settling the columns, then reading."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from graphmotif.readers.identifiers import split_identifiers
from graphmotif.readers.networks import edge_columns
from graphmotif.readers.networks.edge_columns import (
    MAX_SEARCHED_COLUMNS,
    Pair,
    choose_score,
    is_plain_score,
)
from graphmotif.readers.networks.link_kinds import RELATION_COLUMN, holds_relations
from graphmotif.readers.networks.network_builder import (
    NO_SCORE,
    NetworkBuilder,
    first_identifier,
    read_score,
)
from graphmotif.readers.tables import cell_kinds as kinds
from graphmotif.readers.tables.cell_kinds import are_accessions, filled_cells, usual_kind
from graphmotif.readers.tables.delimited import SPACE
from graphmotif.readers.tables.layout_options import (
    column_label,
    column_setting,
    find_named_columns,
    how_to_set,
    layout_error,
)
from graphmotif.readers.tables.table import Table, matching_columns

# With fewer rows, two columns often share no protein by chance.
ROWS_TO_WARN, ROWS_TO_REFUSE = 5, 20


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


def read_edge_list(table: Table, builder: NetworkBuilder) -> None:
    builder.note_no_organism()
    columns = guess_columns(table)
    read_rows(table, builder, columns)
    if not edge_columns.named_pairs(table.keys):
        _check_sharing(table, builder, (columns.first, columns.second))
    _discard_flags(table, builder, columns)


def guess_columns(table: Table) -> EdgeColumns:
    width = _take_any_header(table)
    pair = edge_columns.choose_partners(table)
    # Failing a known name, the numbers after the partners or in a table's only other column.
    fallback: int | None = pair[1] + 1
    is_whole = usual_kind(filled_cells(table.head, pair[1] + 1)) == kinds.INTEGER
    if is_whole and pair[1] - pair[0] > 1 and _relations(table, pair) != (1,):
        fallback = None  # likely the second partner's gene number
    if len(table.header) == 3 and all(table.header):
        (fallback,) = {0, 1, 2} - set(pair)
    if fallback is not None and fallback in sum(edge_columns.named_pairs(table.keys), ()):
        fallback = None
    names = [name if index not in pair else "" for index, name in enumerate(table.header)]
    score = choose_score(names, table.head, fallback, table.report)
    columns = EdgeColumns(*pair, score, _relations(table, pair), _gene_names(table, pair))
    # Two columns, or three under plain names, leave nothing to guess.
    is_plain = width == 3 and any(map(is_plain_score, table.keys))
    if width > 2 and not (is_plain and edge_columns.named_pairs(table.keys)):
        note_columns(table, columns)
    return columns


def given_columns(table: Table, wanted: list[str]) -> EdgeColumns:
    if len(wanted) not in (2, 3):
        raise table.error(f"{','.join(wanted)!r} must name two partners and perhaps a score")
    first, second, *score = find_named_columns(table, wanted)
    if not table.header and not edge_columns.take_partner_header(table):
        _take_any_header(table)
    if not score and max(len(table.header), table.usual_width) > 2:
        table.report.note("no scores were read, as no third column was named")
    return EdgeColumns(first, second, next(iter(score), None), _relations(table, (first, second)))


def note_columns(table: Table, columns: EdgeColumns) -> None:
    first, second = (column_label(table, column) for column in columns[:2])
    score = "no column" if columns.score is None else column_label(table, columns.score)
    kind = "".join(f", {column_label(table, c)} as the kind of link" for c in columns.relations)
    table.report.note(
        f"the columns {first} and {second} were read as partners, {score} as score{kind}"
    )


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


def _discard_flags(table: Table, builder: NetworkBuilder, columns: EdgeColumns) -> None:
    """A guessed score that is 0 or 1 throughout marks rows and does not rank them."""
    if columns.score is None or not builder.scores_are_flags():
        return
    key = "".join(table.keys[columns.score :][:1])
    if is_plain_score(key) or (not key and not builder.has_zero_score):
        return
    cause = f"the column {column_label(table, columns.score)} holds only 0 and 1, so it is no score"
    advice = f"To use it as one, {how_to_set(column_setting(table, [*columns[:2], columns.score]))}"
    if builder.filters.min_score is not None:
        raise layout_error(table, f"{cause} and a minimum cannot be applied", f"{advice}.")
    builder.forget_scores()
    table.report.notes = [note for note in table.report.notes if "read as partners" not in note]
    note_columns(table, columns._replace(score=None))
    if builder.has_zero_score:
        table.report.warn(f"{cause}, and rows with a 0 were kept. {advice}")


def _take_any_header(table: Table) -> int:
    """Returns the table's width."""
    if not table.header:
        table.take_unknown_header(edge_columns.looks_like_header)
    width = max(table.usual_width, len(table.header))
    if table.head and width < 2:
        raise table.error(
            f"is not a network: rows such as {table.head[0][0][:60]!r} need two partners, "
            "separated by tabs, commas, semicolons or spaces"
        )
    return width


def _relations(table: Table, pair: Pair) -> tuple[int, ...]:
    """The columns that say what kind of link a row is."""
    if named := matching_columns(table.keys, RELATION_COLUMN):
        return tuple(column for column in named if column not in pair)
    others = (c for c in range(min(table.usual_width, MAX_SEARCHED_COLUMNS)) if c not in pair)
    return tuple(c for c in others if holds_relations(filled_cells(table.head, c)))


def _gene_names(table: Table, pair: Pair) -> Pair | None:
    others = (other for other in edge_columns.named_pairs(table.keys) if other != pair)
    return next((other for other in others if _are_gene_names(table, other[0])), None)


def _are_gene_names(table: Table, column: int) -> bool:
    is_named = re.search("symbol|name|gene(?!id)", table.keys[column])
    return bool(is_named) and usual_kind(filled_cells(table.head, column)) == kinds.NAME


def _check_sharing(table: Table, builder: NetworkBuilder, pair: Pair) -> None:
    """In a network some proteins stand on both sides. In a mapping or a list of members none do."""
    rows = table.head
    # Under unknown names, the first two of many columns are a weak guess.
    has_other_columns = len(rows) > 2 and len(table.header) > 3
    if (len(rows) < ROWS_TO_WARN and not has_other_columns) or edge_columns.shared_names(
        table, pair
    ):
        return
    if builder.sides_share_a_protein():
        return
    first, second = (filled_cells(rows, column) for column in pair)
    hubs = min(len(set(first)), len(set(second)))
    is_pull_down = are_accessions(first) and usual_kind(first) == usual_kind(second)
    is_star = hubs == 1 and usual_kind(first) != kinds.TEXT
    flaw = "no name occurs in both"
    if len(rows) >= ROWS_TO_REFUSE and not is_star and not (is_pull_down and 2 * hubs < len(rows)):
        raise edge_columns.refusal(table, pair, flaw)
    if has_other_columns and not is_star and not is_pull_down:
        raise edge_columns.refusal(table, pair, flaw)
    table.report.warn(
        f"the columns {column_setting(table, pair)} were read as partners, but {flaw}"
    )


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

"""Tables with two partners and perhaps a score on each row, STRING's links among them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from graphmotif.readers.cells import NO_NUMBER, column_key, is_number
from graphmotif.readers.delimited import SPACE
from graphmotif.readers.headers import find_column, lacks_digits_unlike
from graphmotif.readers.identifiers import TAXON_PREFIX
from graphmotif.readers.networks.builder import NO_SCORE, NetworkBuilder, read_score
from graphmotif.readers.table import Table

PARTNER = (
    "(protein|prot|gene|node|vertex|interactor|partner|uniprot|symbol|orf|accession|name|id)"
    "(id|ids|name|symbol)?"
)
ROLE = "(protein|gene|node|vertex)?(id|name)?"
PARTNER_COLUMNS = [
    (f"{PARTNER}[a1]{ROLE}", f"{PARTNER}[b2]{ROLE}"),
    (f"(source|src){ROLE}", f"(target|dst){ROLE}"),
    (f"from{ROLE}", f"to{ROLE}"),
    (f"bait{ROLE}", f"prey{ROLE}"),
]
SCORE_COLUMN = "combinedscore score weight .*(score|weight|confidence|probability).* prob"
NOT_A_SCORE = re.compile(".*(ids?|pubmed|year|taxon|organism)")
STRING_SCALE = 1000
STRING_MINIMUM = 150  # It publishes no lower score.


def take_header(table: Table) -> bool:
    """Take a header that names both partners. `node1 node2` above `node2 node3` is none."""
    found = table.find_header(_names_partners)
    if found is None or any(map(is_number, found[1])):
        return False
    names = found[1]
    keys = list(map(column_key, names))
    partners = [names[index] for index in _partner_columns(keys) or ()]
    is_data = find_column(keys, SCORE_COLUMN) is None and _recur(partners, table.head, names)
    return not is_data and table.take_header(_names_partners)


def is_string(table: Table) -> bool:
    """STRING's own files have whole scores up to 1000, and its header or taxon prefixes."""
    if table.header:
        column, rows, usual_minimum = table.column("combinedscore"), table.head, 2
    else:
        rows = [cells for cells in table.head if TAXON_PREFIX.fullmatch(cells[0])]
        column, usual_minimum = max(table.usual_width - 1, 2), STRING_MINIMUM
    if column is None or 2 * len(rows) < len(table.head):
        return False
    texts = [cells[column].removesuffix(".0") for cells in rows if len(cells) > column]
    whole = [int(text) for text in texts if re.fullmatch(r"\d{1,3}|1000", text)]
    return 2 * len(whole) > len(texts) and max(whole) >= usual_minimum


def read_edge_list(table: Table, builder: NetworkBuilder) -> None:
    builder.note_no_organism()
    _read_rows(table, builder, _columns(table), scale=1)


def read_string(table: Table, builder: NetworkBuilder) -> None:
    first, second, score = _columns(table)
    if not table.header and table.usual_width > 2:
        score = table.usual_width - 1
    filters = builder.filters
    if filters.min_score is not None and filters.min_score > 1:
        builder.filters = replace(filters, min_score=filters.min_score / STRING_SCALE)
    # The prefixes are taxa, which an unfamiliar name cannot be compared with.
    if filters.organism and any(map(str.isdecimal, filters.organism.labels)):
        builder.taxon_in_identifiers = True
    else:
        builder.note_no_organism()
    if filters.physical_only and "physical" not in table.file_name.lower():
        table.report.note(
            "STRING's rows do not say which links are physical; only its protein.physical.links "
            "files leave out functional associations"
        )
    _read_rows(table, builder, (first, second, score), STRING_SCALE)


def _read_rows(
    table: Table, builder: NetworkBuilder, columns: tuple[int, int, int | None], scale: int
) -> None:
    first, second, score_column = columns
    # Rows that all outrun a header with a score column hold unquoted decimal commas.
    width = len(table.header) if len(table.header) > 2 else table.usual_width
    width = max(width, second + 1, (score_column or 0) + 1)
    for lines, cells in table.grids(width, partial(_fitted, table, width)):
        scores = np.full(len(lines), NO_SCORE)
        if score_column is not None:
            scores = _scores(table, cells[score_column], lines) / scale
        builder.add_columns(cells[first], cells[second], scores, lines)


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


def _columns(table: Table) -> tuple[int, int, int | None]:
    """The positions of the two partners and of the score."""
    if not table.header:
        table.take_unknown_header(_looks_like_header)
    width = max(table.usual_width, len(table.header))
    if table.head and width < 2:
        raise table.error(
            f"is not a network: rows such as {table.head[0][0][:60]!r} need two partners, "
            "separated by tabs, commas, semicolons or spaces"
        )
    first, second = _partner_columns(table.keys) or _first_named_columns(table)
    score = table.column(SCORE_COLUMN)
    if score is None or score in (first, second):
        # Failing a known name, the numbers after the partners or in a table's only other column.
        others = [max(first, second) + 1]
        if len(table.header) == 3 and all(table.header):
            others = list({0, 1, 2} - {first, second})
        is_label = any(map(NOT_A_SCORE.fullmatch, table.keys[others[0] :][:1]))
        score = others[0] if _is_numeric(table.head, others[0]) and not is_label else None
    if score is not None and score < len(table.header) and width > 3:
        table.report.note(f"scores were read from the column {table.header[score]!r}")
    elif width > (2 if score is None else 3):
        table.report.note("columns beyond the two partners and a numeric score were not used")
    return min(first, second), max(first, second), score


def _first_named_columns(table: Table) -> tuple[int, int]:
    """pandas and R write an index column without a name."""
    return (1, 2) if len(table.header) > 2 and not table.header[0] else (0, 1)


def _partner_columns(keys: list[str]) -> tuple[int, int] | None:
    for first_pattern, second_pattern in PARTNER_COLUMNS:
        first, second = find_column(keys, first_pattern), find_column(keys, second_pattern)
        if first is not None and second is not None:
            return first, second
    return None


def _names_partners(keys: list[str]) -> bool:
    return _partner_columns(keys) is not None


def _is_numeric(rows: list[list[str]], column: int) -> bool:
    """True if most cells are numbers, so that a stray word among them is refused, not ignored."""
    cells = [row[column] for row in rows if len(row) > column]
    values = [cell for cell in cells if cell.lower() not in NO_NUMBER]
    return bool(values) and 2 * sum(map(is_number, values)) >= len(values)


def _recur(names: list[str], rows: list[list[str]], own_row: list[str]) -> bool:
    """Whether other rows hold these names or their like, as `gene7` is like `gene1`."""
    stems = (re.escape(re.sub("[12abAB]$", "", name)) for name in names if len(name) > 1)
    alike = re.compile("|".join([*map(re.escape, names), *(rf"{s}(\d+|[A-Za-z])" for s in stems)]))
    return any(alike.fullmatch(cell) for cells in rows if cells != own_row for cell in cells)


def _looks_like_header(row: list[str], below: list[list[str]]) -> bool:
    if any(map(is_number, row[2:])) or _recur(row[:2], below, row):
        return False
    return (
        all(re.fullmatch(PARTNER, column_key(name)) for name in row[:2])
        or lacks_digits_unlike(row, below)
        or any(
            _is_numeric(below, column) and not is_number(name) and name.lower() not in NO_NUMBER
            for column, name in enumerate(row)
            if column > 1 or all(is_number(cell) for cells in below for cell in cells[:2])
        )
    )

"""The tables that give vertices their colours and costs on the command line."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.identifiers import checked_identifier, note_case_twins
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cells import (
    IS_DATE,
    NO_IDENTIFIER,
    DateCells,
    column_key,
    parse_number,
)
from graphmotif.readers.tables.table import Table, find_column, open_table

VERTEX = "(vertex|vertices|node|protein|gene)s?(id|name)? id name"
COLOR = r"(colou?r|label|class|type|group|category|family)s?(id|name|list)?\d*"
BRITISH_OR_AMERICAN_COLOR = "colou?rs?"

COST = "cost"


def is_colors(table: Table) -> bool:
    return bool(table.find_header(lambda keys: _is_header(keys, BRITISH_OR_AMERICAN_COLOR)))


def read_colors(path: StrPath) -> tuple[dict[str, list[str]], ReadReport]:
    """Read each vertex's colours. A vertex may have several rows, or several colours on one."""
    report = ReadReport(str(path), "colors")
    colors: dict[str, dict[str, None]] = {}  # The inner dict is a set that keeps its order.
    dates = DateCells(report)
    with open_table(report) as table:
        vertex_column, color_columns = _columns(table)
        width = len(table.header)
        for line, cells in table:
            if not any(cells[1:]) and len(cells[0].split()) > 1 and not vertex_column:
                raise table.error(f"{cells[0][:60]!r} is not separated like the other rows", line)
            texts = [cells[column] for column in color_columns]
            if not table.header or width - 1 in color_columns:
                texts += cells[max(width, 1) :]
            # A colour is any text, so spaces separate nothing here.
            names = [name.strip() for text in texts for name in re.split("[,;|]", text)]
            if any(dates.is_date(name, line) for name in [cells[vertex_column], *names]):
                report.drop(IS_DATE)
                continue
            names = [
                checked_identifier(n, str(path), line) for n in names if n not in NO_IDENTIFIER
            ]
            if cells[vertex_column] in NO_IDENTIFIER or not names:
                report.drop("no vertex" if names else "no colour")
                continue
            known = colors.setdefault(checked_identifier(cells[vertex_column], str(path), line), {})
            if known.keys() >= set(names):
                report.drop("repeated row")
            else:
                before = len(known)
                known.update(dict.fromkeys(names))
                report.kept_members += len(known) - before
                report.dropped_members += Counter(repeat=len(names) - len(known) + before)
                report.kept += 1
    dates.warn_or_refuse(report.dropped[IS_DATE], report.rows_read)
    report.require_rows("colours", "; each row needs a vertex and a colour")
    palette = sorted({name for names in colors.values() for name in names})
    note_case_twins(palette, report)
    note_case_twins(colors, report)
    report.totals = {"vertices": len(colors), "colours": len(palette)}
    return {vertex: list(names) for vertex, names in colors.items()}, report


def _columns(table: Table) -> tuple[int, list[int]]:
    """The vertex's column and the colours'. Without a header, all but the first are colours."""
    if not table.take_header(_is_header):
        table.skip_titles(ragged=True)
        return 0, []
    keys = table.keys
    pattern = COLOR if table.column(r"colou?r.*") is None else r"colou?r.*"
    color_columns = [index for index, key in enumerate(keys) if re.fullmatch(pattern, key)]
    vertex_column = table.column(VERTEX)
    if vertex_column is None:
        vertex_column = 1 if color_columns == [0] else 0
    return vertex_column, color_columns or [1 - vertex_column]


def _is_header(keys: list[str], color: str = COLOR) -> bool:
    """In a table of two columns one known name is enough. `node1 color1` is data."""
    has_vertex = find_column(keys, VERTEX) is not None
    if has_vertex and find_column(keys, color) is not None:
        return True
    return len(keys) == 2 and (
        find_column(keys, BRITISH_OR_AMERICAN_COLOR) is not None
        or (color == COLOR and keys[0] in ("vertex", "node", "protein"))
    )


def read_costs(path: StrPath, keys: Sequence[str]) -> dict[tuple[str, ...], float]:
    """Read a cost for each combination of the `keys`, such as "vertex" and "color".

    Without a header that names them, the columns are the keys and then the cost.
    """
    names, costs = [*keys, COST], dict[tuple[str, ...], float]()
    with open_table(ReadReport(str(path))) as table:
        columns, width = list(range(len(names))), len(names)
        if table.take_header(lambda found: set(names) <= set(map(_american, found))):
            found = [_american(column_key(name)) for name in table.header]
            columns, width = [found.index(name) for name in names], len(found)
        for line, cells in table:
            if len(cells) != width or not all(cells[column] for column in columns):
                raise table.error(f"each row needs exactly: {', '.join(names)}", line)
            key = tuple(
                checked_identifier(cells[column], str(path), line) for column in columns[:-1]
            )
            cost = parse_number(cells[columns[-1]], path, line)
            if cost < 0:
                raise table.error(f"a cost cannot be negative, unlike {cost:g}", line)
            if costs.setdefault(key, cost) != cost:
                raise table.error(f"{' with '.join(key)} already has another cost", line)
    if not costs:
        raise InputError("holds no costs", path)
    return costs


def _american(key: str) -> str:
    return key.replace("colour", "color")

"""The setting `columns`, and the refusal that asks for it when a table's layout is unclear."""

from __future__ import annotations

import re
from collections.abc import Sequence

from graphmotif.errors import InputError
from graphmotif.readers.cells import column_key
from graphmotif.readers.table import Table

# Names or numbers from 1, as a list or as one text with commas.
Columns = str | Sequence[str | int]

SHOWN_ROWS, SHOWN_COLUMNS, SHOWN_CHARACTERS = 3, 24, 24


class LayoutError(InputError):
    """The table's content does not fit what it was taken for."""


def column_list(columns: Columns | None) -> list[str]:
    items = re.split("[,;]", columns) if isinstance(columns, str) else columns or ()
    return [text for item in items if (text := str(item).strip())]


def find_named_columns(table: Table, wanted: list[str]) -> list[int]:
    """The positions of the columns that a user gave. Takes the header that has their names."""
    keys = {column_key(item) for item in wanted if not item.isdecimal()}
    if keys and not table.take_header(keys.issubset, anywhere=True):
        table.take_header(lambda found: not keys.isdisjoint(found))
        missing = [w for w in wanted if not w.isdecimal() and column_key(w) not in table.keys]
        raise LayoutError(
            f"has no column {', '.join(map(repr, missing))}\n{preview(table)}", table.report.path
        )
    positions = [int(w) - 1 if w.isdecimal() else table.keys.index(column_key(w)) for w in wanted]
    width = max(map(len, [table.header, *table.head]))
    if table.head and not all(0 <= position < width for position in positions):
        raise LayoutError(
            f"its columns are numbered from 1 to {width}, so {','.join(wanted)!r} does not fit\n"
            f"{preview(table)}",
            table.report.path,
        )
    if len(set(positions)) < len(positions):
        raise table.error(f"{','.join(wanted)!r} names a column twice")
    return positions


def column_label(table: Table, column: int) -> str:
    """How the setting names this column: by its name if that is unmistakable, else by number."""
    name = table.header[column].lstrip("# ") if column < len(table.header) else ""
    is_usable = re.search(r"[^\W\d]", name) and not re.search("[,;'\"]", name)
    return name if is_usable and table.keys.count(column_key(name)) == 1 else str(column + 1)


def column_setting(table: Table, columns: Sequence[int]) -> str:
    return ",".join(column_label(table, column) for column in columns)


def how_to_set(value: str) -> str:
    return (
        f"write {value} in the sheet's column `columns`, pass --columns '{value}' to a command, "
        f'or columns="{value}" to a function'
    )


def layout_error(table: Table, cause: str, advice: str) -> LayoutError:
    return LayoutError(f"{cause}\n{preview(table)}\n  {advice}", table.report.path)


def preview(table: Table) -> str:
    """The numbered columns with their first cells, one column a line so that wide tables fit."""
    rows = table.head[:SHOWN_ROWS]
    width = max(map(len, [table.header, *rows]))
    lines = ["  Its columns and first rows:"]
    for column in range(min(width, SHOWN_COLUMNS)):
        name = "".join(table.header[column : column + 1])
        cells = " | ".join(_shortened("".join(row[column : column + 1])) for row in rows)
        lines.append(f"  {column + 1:>4}{name and f' ({name[:60]})'}: {cells}")
    if width > SHOWN_COLUMNS:
        lines.append(f"    and {width - SHOWN_COLUMNS:,} more columns")
    return "\n".join(lines)


def _shortened(cell: str) -> str:
    return cell if len(cell) <= SHOWN_CHARACTERS else cell[: SHOWN_CHARACTERS - 3] + "..."

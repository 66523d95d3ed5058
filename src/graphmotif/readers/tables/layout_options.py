"""The options `format`, `columns` and `sheet`, and the refusal that asks for them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from typing import TypeVar

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cells import column_key
from graphmotif.readers.tables.decoding import is_workbook
from graphmotif.readers.tables.table import Table
from graphmotif.readers.tables.workbooks import table_sheets

# Names or numbers from 1, as a list or as one text with commas.
Columns = str | Sequence[str | int]

SHOWN_ROWS, SHOWN_COLUMNS, SHOWN_CHARACTERS = 3, 24, 24

Result = TypeVar("Result")
Sheet = str | int | None  # a name, or a number from 1

MAX_TRIED_SHEETS = 5  # Each try opens the workbook anew.


def chosen_format(given: str | None, known: Collection[str], path: StrPath) -> str | None:
    """The known spelling of `given`, or None if the content is to decide."""
    if not given or column_key(given) == "auto":
        return None
    for name in known:
        if column_key(name) == column_key(given):
            return name
    raise InputError(f"{given!r} is not one of auto, {', '.join(known)}", path)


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
            f"has no column {', '.join(map(repr, missing))}\n{_preview(table)}", table.report.path
        )
    positions = [int(w) - 1 if w.isdecimal() else table.keys.index(column_key(w)) for w in wanted]
    width = max(map(len, [table.header, *table.head]))
    if table.head and not all(0 <= position < width for position in positions):
        raise LayoutError(
            f"its columns are numbered from 1 to {width}, so {','.join(wanted)!r} does not fit\n"
            f"{_preview(table)}",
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
    return LayoutError(f"{cause}\n{_preview(table)}\n  {advice}", table.report.path)


def _preview(table: Table) -> str:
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


def read_fitting_sheet(
    path: StrPath, sheet: Sheet, read: Callable[[ReadReport, Sheet], Result]
) -> Result:
    """`read(report, sheet)` for the given sheet, or else for the first whose content fits.

    A sheet that fits but has a faulty row is refused; it is not passed over for a later one.
    """
    if not is_workbook(path):
        if sheet is not None:
            raise InputError(f"is no xlsx workbook, so it has no sheet {sheet!r}", path)
        return read(ReadReport(str(path)), None)
    titles = table_sheets(path) if sheet is None else []
    if len(titles) < 2:
        return read(ReadReport(str(path)), sheet)
    listing = ", ".join(map(repr, titles))
    refusals = []
    for title in titles[:MAX_TRIED_SHEETS]:
        report = ReadReport(str(path))
        report.warn(f"of the sheets {listing}, only {title!r} was read; `sheet` chooses one")
        try:
            return read(report, title)
        except LayoutError as error:
            refusals.append(f"Sheet {title!r}: {str(error).removeprefix(f'{path}: ')}")
        except InputError as error:
            raise type(error)(
                f"{error}\n  This is the sheet {title!r} of {listing}; `sheet` chooses one."
            ) from None
    raise LayoutError(
        f"has the sheets {listing}. Name the right one in the sheet's column `sheet`, with "
        "--sheet or with sheet=, and its columns if need be.\n" + "\n".join(refusals),
        path,
    )

"""The rows of an Excel workbook, as text."""

from __future__ import annotations

import re
import warnings
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.decoding import normalised, zip_sizes
from graphmotif.readers.tables.delimited import Row

PEEKED_ROWS = 100
LEGEND = re.compile(
    r"legend|read.?me|description|^(notes?|info|key|contents|about)$", re.IGNORECASE
)
DAMAGE = (KeyError, IndexError, TypeError, ValueError, SyntaxError, zlib.error, zipfile.BadZipFile)


def read_workbook(report: ReadReport, sheet: str | int | None = None) -> list[Row]:
    """The rows of `sheet`, a name or a number from 1; by default, of the first with a table."""
    with _opened(report.path) as workbook:
        if sheet is not None:
            return list(_rows_of(_named_sheet(workbook, str(sheet), report.path)))
        filled, tables = _filled_sheets(workbook)
        if not filled:
            return []
        title = (tables or filled)[0]
        if len(filled) > 1:
            report.note(f"of the sheets {', '.join(filled)}, only {title!r} was read")
        return list(_rows_of(workbook[title]))


def table_sheets(path: StrPath) -> list[str]:
    """The visible sheets that hold a table, rather than notes in a single column."""
    with _opened(path) as workbook:
        return _filled_sheets(workbook)[1]


@contextmanager
def _opened(path: StrPath) -> Iterator[Any]:
    import openpyxl  # slow to import

    file = Path(path)
    limits.check_size(path, sum(zip_sizes(path).values()), file.stat().st_size, limits.XML_BYTES)
    # Given a stream, openpyxl does not insist on the file's extension.
    with file.open("rb") as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
        try:
            yield openpyxl.load_workbook(stream, read_only=True, data_only=True)
        except InputError:
            raise
        except DAMAGE as error:
            raise InputError(f"is a damaged workbook ({error}); save it again", path) from error


def _filled_sheets(workbook: Any) -> tuple[list[str], list[str]]:
    """The visible sheets that are not empty, and those with several columns, legends last."""
    heads = {
        sheet.title: [cells for _, cells in islice(_rows_of(sheet), PEEKED_ROWS)]
        for sheet in workbook.worksheets
        if sheet.sheet_state == "visible"
    }
    wide = {title: [cells for cells in rows if len(cells) > 1] for title, rows in heads.items()}
    tables = [title for title in heads if len(wide[title]) > 1]
    headers = Counter(name for title in tables for name in set(wide[title][0]) if name)

    def is_legend(title: str) -> bool:
        """It explains, a row each, the names that head the columns of other sheets."""
        explained = sum(
            any(headers[cell] > (cell in wide[title][0]) for cell in cells)
            and len(cells[-1].split()) > 1
            for cells in wide[title]
        )
        return bool(LEGEND.search(title)) or 2 * explained > len(wide[title])

    return [title for title in heads if heads[title]], sorted(tables, key=is_legend)


def _named_sheet(workbook: Any, name: str, path: str) -> Any:
    sheets = workbook.worksheets
    for sheet in sheets:
        if sheet.title.strip().casefold() == name.strip().casefold():
            return sheet
    if name.isdecimal() and 1 <= int(name) <= len(sheets):
        return sheets[int(name) - 1]
    titles = ", ".join(repr(sheet.title) for sheet in sheets)
    raise InputError(f"has no sheet {name!r}; its sheets are {titles}", path)


def _rows_of(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs record them wrongly, which would cut the table.
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = [_text_of(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def _text_of(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else normalised(str(value)).strip()

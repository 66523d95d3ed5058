"""The rows of an Excel workbook, as text."""

from __future__ import annotations

import warnings
import zipfile
import zlib
from pathlib import Path
from typing import Any

import openpyxl

from graphmotif.errors import InputError
from graphmotif.readers import limits
from graphmotif.readers.archives import zip_sizes
from graphmotif.readers.delimited import Row
from graphmotif.readers.report import ReadReport
from graphmotif.readers.text import normalised

DAMAGE = (KeyError, IndexError, TypeError, ValueError, SyntaxError, zlib.error, zipfile.BadZipFile)


def read_workbook(report: ReadReport) -> list[Row]:
    """The first visible sheet that holds a table, rather than notes in a single column."""
    path = Path(report.path)
    limits.check_size(path, sum(zip_sizes(path).values()), path.stat().st_size, limits.XML_BYTES)
    # Given a stream, openpyxl does not insist on the file's extension.
    with path.open("rb") as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
        try:
            workbook = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            sheets = {
                sheet.title: rows
                for sheet in workbook.worksheets
                if sheet.sheet_state == "visible" and (rows := _rows_of(sheet))
            }
        except DAMAGE as error:
            raise InputError(f"is a damaged workbook ({error}); save it again", path) from error
    if not sheets:
        return []
    title = max(sheets, key=lambda name: sum(len(cells) > 1 for _, cells in sheets[name]) > 1)
    if len(sheets) > 1:
        report.note(f"of the sheets {', '.join(sheets)}, only {title!r} was read")
    return sheets[title]


def _rows_of(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # Some programs record them wrongly, which would cut the table.
    rows = []
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = [_text_of(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows


def _text_of(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else normalised(str(value)).strip()

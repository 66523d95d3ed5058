"""The main tables as one workbook, in which a gene such as SEPT2 stays text."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from graphmotif.files import StrPath, atomic_path
from graphmotif.results.columns import TEXT

MAX_ROWS = 1_048_575  # below the header of one sheet
MAX_DIGITS = 15  # a spreadsheet rounds longer numbers
WIDE_COLUMNS = {"name": 44, "verdict": 32, "reason": 32, "note": 32, "text": 140}
logger = logging.getLogger(__name__)


def write_workbook(path: StrPath, tables: Mapping[str, pd.DataFrame]) -> None:
    """Each table gets a sheet with its name."""
    workbook = Workbook(write_only=True)
    for title, table in tables.items():
        if len(table) > MAX_ROWS:
            logger.warning("%s.tsv has more rows than a sheet holds, and is not in %s", title, path)
        else:
            _fill(workbook.create_sheet(title), table)
    with atomic_path(path) as scratch:
        workbook.save(scratch)


def _fill(sheet: Any, table: pd.DataFrame) -> None:
    for number, (name, kind) in enumerate(table.dtypes.items(), 1):
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width = WIDE_COLUMNS.get(str(name), max(12, len(str(name)) + 4))
        if kind == TEXT:
            column.number_format = "@"  # so that what is typed in later stays text too
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(table.shape[1])}{len(table) + 1}"
    header = [_text_cell(sheet, name) for name in table.columns]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    for row in table.astype(object).where(table.notna(), None).itertuples(index=False):
        sheet.append([_cell(sheet, value) for value in row])


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, int) and value >= 10**MAX_DIGITS:
        return str(value)
    if not isinstance(value, str):
        return value
    text = ILLEGAL_CHARACTERS_RE.sub(" ", value)
    # openpyxl would store these as a formula or an error.
    return _text_cell(sheet, text) if text.startswith(("=", "#")) else text or None


def _text_cell(sheet: Any, text: str) -> Cell:
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    return cell

"""The main tables as one workbook, in which a gene such as SEPT2 stays text."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from functools import cache
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell, WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from graphmotif.files import StrPath, atomic_path
from graphmotif.results.columns import TEXT
from graphmotif.results.legend import Look

MAX_ROWS = 1_048_575  # below the header of one sheet
MAX_DIGITS = 15  # a spreadsheet rounds longer numbers
WIDE_COLUMNS = {"name": 44, "verdict": 32, "reason": 32, "note": 32, "text": 140}
WIDE_COLUMNS |= {"value": 34, "column": 16, "subunits": 15, "proteins": 44}
logger = logging.getLogger(__name__)


def write_workbook(path: StrPath, tables: Mapping[str, pd.DataFrame]) -> None:
    """Each table gets a sheet with its name. A `Look` in a cell is shown as its shaded label."""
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
        heading = str(name).rpartition(": ")[2]  # a species' name may go before it
        column.width = max(WIDE_COLUMNS.get(heading, 12), len(str(name)) + 4)
        if kind == TEXT:
            column.number_format = "@"  # so that what is typed in later stays text too
    sheet.freeze_panes = "B2" if table.columns[0] == "name" else "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(table.shape[1])}{len(table) + 1}"
    header = [_text_cell(sheet, name) for name in table.columns]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    for row in table.astype(object).where(table.notna(), None).itertuples(index=False):
        sheet.append([_cell(sheet, value) for value in row])


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, Look):
        return _shaded_cell(sheet, value)
    if isinstance(value, int) and value >= 10**MAX_DIGITS:
        return str(value)
    if not isinstance(value, str):
        return value
    text = ILLEGAL_CHARACTERS_RE.sub(" ", value)
    # openpyxl would store these as a formula or an error.
    return _text_cell(sheet, text) if text.startswith(("=", "#")) else text or None


def _text_cell(sheet: Any, text: str) -> Cell:
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", text))
    cell.data_type = "s"
    return cell


def _shaded_cell(sheet: Any, look: Look) -> Cell:
    cell = _text_cell(sheet, look.label)
    cell.fill, cell.font = _style(look)
    return cell


@cache
def _style(look: Look) -> tuple[PatternFill, Font]:
    """A sheet knows no opacity, so the colour is mixed with white."""
    mixed = (round(255 - look.strength * (255 - part)) for part in bytes.fromhex(look.colour[1:]))
    ink = "FFFFFF" if look.strength == 1 else "000000"
    return PatternFill("solid", fgColor=bytes(mixed).hex()), Font("Calibri", 11, color=ink)

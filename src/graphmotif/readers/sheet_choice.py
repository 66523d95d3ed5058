"""Finding the sheet of a workbook that holds the data, as a legend often comes first."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.archives import is_workbook
from graphmotif.readers.columns import LayoutError
from graphmotif.readers.report import ReadReport

Result = TypeVar("Result")
Sheet = str | int | None  # a name, or a number from 1

MAX_TRIED_SHEETS = 5  # Each try opens the workbook anew.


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
    from graphmotif.readers.workbooks import table_sheets  # openpyxl is slow to import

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

"""Small tables with named columns, such as the sheets of species and networks."""

from __future__ import annotations

from collections.abc import Sequence

from graphmotif.files import StrPath
from graphmotif.readers import limits
from graphmotif.readers.cells import column_key, column_name, parse_number
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import Table, open_table
from graphmotif.readers.text import log_notes

__all__ = ["parse_number", "read_sheet"]


def read_sheet(
    path: StrPath, required: Sequence[str], optional: Sequence[str] = ()
) -> list[tuple[int, dict[str, str]]]:
    """Return (line number, row) pairs, each row keyed by lower_snake_case column names.

    The header is the first row with all `required` columns. Names in `required` and `optional`
    are also recognised without their underscores, as in `MinScore`. Empty cells are "".
    """
    report = ReadReport(str(path))
    with open_table(report, limits.SETTINGS_BYTES) as table:
        _take_header(table, required)
        known = {column_key(name): name for name in [*required, *optional]}
        names = [known.get(column_key(name), column_name(name)) for name in table.header]
        for name in names:
            if name and names.count(name) > 1:
                raise table.error(f"the column {name!r} occurs twice", table.header_line)
        rows = []
        for line, cells in table:
            if len(cells) > len(names):
                raise table.error(
                    f"the row has {len(cells)} cells but the header has {len(names)}; "
                    "quote cells that contain the separator",
                    line,
                )
            row = {name: cell for name, cell in zip(names, cells, strict=True) if name}
            rows.append((line, row))
    log_notes(report)
    return rows


def _take_header(table: Table, required: Sequence[str]) -> None:
    wanted = {column_key(name) for name in required}
    if table.take_header(wanted.issubset):
        return
    closest = table.find_header(lambda keys: not wanted.isdisjoint(keys))
    line, names = closest or (None, [])
    present = {column_key(name) for name in names}
    missing = ", ".join(name for name in required if column_key(name) not in present)
    found = f"; its columns are {', '.join(names)}" if names else ""
    raise table.error(f"the sheet needs a header with the column(s) {missing}{found}", line)

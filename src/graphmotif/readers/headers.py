"""Finding columns by name, and telling a header from data."""

from __future__ import annotations

import re

from graphmotif.readers.cells import is_number
from graphmotif.readers.identifiers import is_accession


def find_column(keys: list[str], pattern: str) -> int | None:
    """The column for the earliest of the space-separated regular expressions that has one."""
    matches = (
        index
        for option in pattern.split()
        for index, key in enumerate(keys)
        if re.fullmatch(option, key)
    )
    return next(matches, None)


def lacks_digits_unlike(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row of plain words stands above identifiers that all have digits."""

    def has_digit(text: str) -> bool:
        return any(map(str.isdigit, text))

    seconds = [cell for cells in below for cell in cells[1:2]]
    is_telling = len(seconds) >= 10 or (bool(seconds) and all(map(is_accession, seconds)))
    return is_telling and all(map(has_digit, seconds)) and not any(map(has_digit, row))


def has_row_numbers(rows: list[list[str]], header_width: int) -> bool:
    """R's write.table numbers the rows and gives that column no name."""
    return (
        bool(rows)
        and all(len(row) == header_width + 1 and row[0].isdecimal() for row in rows)
        and len({row[0] for row in rows}) == len(rows)
        and not any(is_number(row[1]) for row in rows)
        and not all(is_number(row[-1]) and header_width == 2 for row in rows)
    )

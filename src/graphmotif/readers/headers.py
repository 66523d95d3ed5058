"""Finding columns by name, and telling a header from data."""

from __future__ import annotations

import re
from itertools import pairwise

from graphmotif.readers.cells import is_number
from graphmotif.readers.delimited import Row
from graphmotif.readers.identifiers import is_accession


def made_of(words: str) -> str:
    """A pattern for column keys that consist of these space-separated words alone."""
    return f"(?:{'|'.join(words.split())})*"


def find_column(keys: list[str], pattern: str) -> int | None:
    """The column for the earliest of the space-separated regular expressions that has one."""
    return next(iter(matching_columns(keys, pattern)), None)


def matching_columns(keys: list[str], pattern: str) -> list[int]:
    """All columns that match, in the order of the space-separated regular expressions."""
    matches = (
        index
        for option in map(re.compile, pattern.split())
        for index, key in enumerate(keys)
        if option.fullmatch(key)
    )
    return list(dict.fromkeys(matches))


def lacks_digits_unlike(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row of plain words stands above identifiers that all have digits."""

    def has_digit(text: str) -> bool:
        return any(map(str.isdigit, text))

    seconds = [cell for cells in below for cell in cells[1:2]]
    is_telling = len(seconds) >= 10 or (bool(seconds) and all(map(is_accession, seconds)))
    return is_telling and all(map(has_digit, seconds)) and not any(map(has_digit, row))


def last_title_line(rows: list[Row], width: int, *, ragged: bool) -> int:
    """Where the titles above a table of this `width` end, or 0. A title is a lone cell.

    Unless rows are `ragged`, so is a row of another width that a blank line sets off and
    that shares no cell with the rows below.
    """
    last = 0
    for index, ((line, cells), (next_line, _)) in enumerate(pairwise(rows)):
        if len(cells) == width or width < 2:
            break
        stands_apart = next_line > line + 1 and all(
            set(cells).isdisjoint(below) for _, below in rows[index + 1 :]
        )
        if len(cells) == 1 or (stands_apart and not ragged):
            last = line
        elif ragged or any(map(is_number, cells[2:3])):
            break
    return last


def has_row_numbers(rows: list[list[str]], header_width: int) -> bool:
    """R's write.table numbers the rows and gives that column no name."""
    return (
        bool(rows)
        and all(len(row) == header_width + 1 and row[0].isdecimal() for row in rows)
        and len({row[0] for row in rows}) == len(rows)
        and not any(is_number(row[1]) for row in rows)
        and not all(is_number(row[-1]) and header_width == 2 for row in rows)
    )

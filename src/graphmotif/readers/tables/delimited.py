"""Splitting lines of text into cells, with the separator told from the content."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, repeat, takewhile
from typing import NamedTuple

from graphmotif.errors import InputError
from graphmotif.readers.tables.cells import SPREADSHEET_ERRORS

Row = tuple[int, list[str]]

BATCH_LINES = 4096
SPACE = " "
SEPARATOR_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)  # Excel's first line
GAP = re.compile(r"[\s,;]")
QUOTED = re.compile(r'"[^"]*"')
SPACED_DECIMAL_COMMA = re.compile(r"(?<=[^,;\s]) +-?\d+,\d+([eE][-+]?\d+)?(?=\s|$)")
# Below such a line, `Complex 1,7157` is a name and a gene number, not a word and a decimal.
STARTS_LIKE_CSV = re.compile(r"\S+,\S+$|(complex|cluster|module) \d+,", re.IGNORECASE)


class Grid(NamedTuple):
    """Rows of equal width, held by column, so that they can be converted without a Python loop."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]

    def rows(self) -> Iterator[Row]:
        return zip(self.lines, map(list, zip(*self.columns, strict=True)), strict=True)


Batch = Grid | Iterable[Row]


def is_comment(text: str) -> bool:
    """Code fences count too: they come along when a table is copied from a README."""
    return text.startswith(("#", "```")) and not text.startswith(SPREADSHEET_ERRORS)


def find_separator(lines: list[str]) -> str:
    """Choose tab, semicolon, comma or spaces from the first lines of a file."""
    if lines and (hint := SEPARATOR_HINT.fullmatch(lines[0])):
        return hint[1]
    data = [
        QUOTED.sub("x", line).strip()
        for line in lines
        if line.strip(" \t,;") and not is_comment(line.lstrip())
    ]
    if data and not STARTS_LIKE_CSV.match(data[0]):
        data = [SPACED_DECIMAL_COMMA.sub(" 0", line) for line in data]
    body = data[len(data) // 3 :]  # Titles say nothing about the separator.
    common = [mark for mark in "\t;," if 2 * sum(mark in line for line in body) >= len(body)]
    # A preamble, such as MCODE's, may be longer than the table below it.
    ends_in_tabs = len(data) > 1 and data[-1].count("\t") == data[-2].count("\t") > 1
    # Nor does a row with one filled cell, and in BioMart's tables most rows may be such.
    telling = [line for line in body if GAP.search(line)] or list(filter(GAP.search, data))[-1:]
    has_tabs = 2 * sum("\t" in line for line in telling) > len(telling)
    if "\t" in common or ends_in_tabs or has_tabs:
        return "\t"
    if not common:
        return SPACE

    # A header that starts with # has the separator too, which settles a tie.
    header = list(takewhile(is_comment, lines))[-1:]

    def regularity(mark: str) -> int:
        return max(Counter(line.count(mark) for line in header + data if mark in line).values())

    best = max(common, key=regularity)
    # In `v1 red,blue` above `v2 red`, the comma only separates the items of a list.
    words = {len(re.sub(r"\s*[,;]\s*", ",", line).split()) for line in data}
    if len(words) == 1 and words != {1} and not all(best in line for line in data):
        return SPACE
    return best


class Splitter:
    """Turns numbered lines into rows of trimmed cells, without empty cells at the end."""

    def __init__(self, separator: str, path: str) -> None:
        self.separator = separator
        self.path = path
        # Formats that never quote may still start a cell with a quotation mark.
        self.cells_span_lines = True
        self._quoted_cell = re.compile(re.escape(separator) + ' *"')

    def batches(self, lines: Iterator[str], grid_width: int) -> Iterator[Batch]:
        """Split a file in batches. One that is plain and `grid_width` wide comes as a Grid."""
        first = 1
        while batch := list(islice(lines, BATCH_LINES)):
            borrowed: list[str] = []
            if columns := self._plain_columns(batch, grid_width):
                yield Grid(range(first, first + len(batch)), columns)
            else:
                yield list(self.rows(enumerate(batch, first), _recorded(lines, borrowed)))
            first += len(batch) + len(borrowed)

    def rows(self, lines: Iterator[tuple[int, str]], beyond: Iterable[str] = ()) -> Iterator[Row]:
        """A quoted cell that is still open after the last of `lines` goes on in `beyond`."""
        separator = self.separator
        for number, line in lines:
            if '"' in line and self._quoted_cell.search(separator + line) and not is_comment(line):
                cells = self._split_quoted(line, number, chain((t for _, t in lines), beyond))
            elif separator == SPACE:
                cells = line.split()
            else:
                cells = [cell.strip() for cell in line.split(separator)]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield number, cells

    def _plain_columns(self, lines: list[str], width: int) -> list[list[str]] | None:
        """Split all lines at once, if they have no quotes, comments, spaces or empty cells."""
        if not width or set(map(str.count, lines, repeat(self.separator))) != {width - 1}:
            return None
        text = self.separator.join(lines).replace(self.separator, SPACE)
        cells = text.split()
        gaps = width * len(lines) - 1
        is_plain = len(cells) - 1 == gaps == text.count(SPACE) and text.isprintable()
        if not is_plain or any(mark in text for mark in '"#`'):
            return None
        return [cells[column::width] for column in range(width)]

    def _split_quoted(self, line: str, number: int, rest: Iterable[str]) -> list[str]:
        line = line.strip(" ")
        following = (text + "\n" for text in rest) if self.cells_span_lines else ()
        reader = csv.reader(
            chain([line + "\n"], following),
            delimiter=self.separator,
            skipinitialspace=True,
            strict=True,
        )
        try:
            return [cell.strip() for cell in next(reader)]
        except csv.Error:
            if reader.line_num > 1:
                raise InputError(
                    'a cell opens with a quotation mark (") that is not closed', self.path, number
                ) from None
        # The marks are part of the text, as in `"Holo" enzyme`.
        cells = [cell.strip() for cell in line.split(self.separator.strip(" ") or None)]
        return [cell[1:-1] if QUOTED.fullmatch(cell) else cell for cell in cells]


def _recorded(lines: Iterator[str], taken: list[str]) -> Iterator[str]:
    for line in lines:
        taken.append(line)
        yield line

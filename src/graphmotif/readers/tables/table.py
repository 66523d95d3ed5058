"""A table from text or a workbook: a look at its first rows, its header, then a stream of rows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import cached_property, partial
from itertools import chain, islice, pairwise
from pathlib import Path

from graphmotif.errors import InputError
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.cells import (
    THOUSANDS_OR_DECIMAL,
    column_key,
    is_number,
    parse_number,
)
from graphmotif.readers.tables.decoding import is_workbook, read_lines
from graphmotif.readers.tables.delimited import (
    SEPARATOR_HINT,
    SPACE,
    Batch,
    Grid,
    Row,
    Splitter,
    find_separator,
    is_comment,
)
from graphmotif.readers.tables.workbooks import read_workbook

HEAD_LINES = 500
NOT_A_TABLE = re.compile(r'\s*(<\?xml|\[?\{\s*"|[\[{]\s*$)')
HeaderTest = Callable[[list[str]], bool]


@contextmanager
def open_table(
    report: ReadReport,
    max_bytes: int = limits.TABLE_BYTES,
    member: str | None = None,
    *,
    sheet: str | int | None = None,
) -> Iterator[Table]:
    if is_workbook(report.path):
        rows = read_workbook(report, sheet)
        yield Table(report, rows[:HEAD_LINES], Splitter("\t", report.path), lambda _: [rows])
        return
    with closing(read_lines(report, max_bytes, member)) as lines:
        start = list(islice(lines, HEAD_LINES))
        if start and NOT_A_TABLE.match(start[0]):
            raise InputError("is JSON or XML; export the data as a table", report.path)
        splitter = Splitter(find_separator(start), report.path)
        if start and SEPARATOR_HINT.fullmatch(start[0]):
            start[0] = ""
        # Each line is split alone here: whether cells may span lines depends on the format.
        head = [row for line in enumerate(start, 1) for row in splitter.rows(iter([line]))]
        table = Table(report, head, splitter, partial(splitter.batches, chain(start, lines)))
        table.file_name = member or table.file_name
        yield table


class Table:
    """Look at `head`, take a header or skip titles, then iterate once for (line, cells).

    Comments and blank rows are left out. Below a header, rows are padded to its width.
    """

    def __init__(
        self,
        report: ReadReport,
        head: list[Row],
        splitter: Splitter,
        batches: Callable[[int], Iterable[Batch]],
    ) -> None:
        self.report = report
        self.splitter = splitter
        self.file_name = Path(report.path).name
        self.header: list[str] = []
        self.header_line = 0
        self._batches = batches
        self._last_skipped_line = 0
        self._left_out: tuple[Callable[[list[str]], bool], str] | None = None
        self._margin = min((_indent(cells) for _, cells in head), default=0)
        self._head = [(line, cells[self._margin :]) for line, cells in head]

    def __iter__(self) -> Iterator[Row]:
        for batch in self._batches(0):
            yield from self._data_rows(batch)

    def grids(self, width: int, fit: Callable[[list[str], int], list[str]]) -> Iterator[Grid]:
        """The same rows by column, for large files. `fit(cells, line)` gives a row its `width`."""
        for batch in self._batches(0 if self._margin else width):
            if (
                isinstance(batch, Grid)
                and batch.lines[0] > self._last_skipped_line
                and not (self.header and self.header[0] in batch.columns[0])
            ):
                yield batch
            elif rows := {line: fit(cells, line) for line, cells in self._data_rows(batch)}:
                yield Grid(list(rows), list(zip(*rows.values(), strict=True)))

    def _data_rows(self, batch: Batch) -> Iterator[Row]:
        header, width, margin = self.header, len(self.header), self._margin
        last_skipped_line = self._last_skipped_line
        for line, cells in batch.rows() if isinstance(batch, Grid) else batch:
            if margin:
                if any(cells[:margin]):
                    raise self.error("the row starts left of the table's first column", line)
                cells = cells[margin:]
            if line <= last_skipped_line or is_comment(cells[0]):
                continue
            if cells == header:
                self.report.drop("repeated header")
                continue
            if self._left_out and self._left_out[0](cells):
                self.report.drop(self._left_out[1])
                continue
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            yield line, cells

    def leave_out(self, test: Callable[[list[str]], bool], reason: str) -> None:
        """Drop the rows that pass `test` when iterating, and hide them in the head."""
        self._left_out = test, reason
        self._head[1:] = [(line, cells) for line, cells in self._head[1:] if not test(cells)]

    @property
    def head(self) -> list[list[str]]:
        """The first data rows."""
        return [cells for _, cells in self._data_head()]

    @property
    def head_lines(self) -> list[int]:
        return [line for line, _ in self._data_head()]

    @property
    def comments(self) -> list[str]:
        gap = "," if self.splitter.separator == "," else " "
        return [gap.join(cells) for _, cells in self._head if is_comment(cells[0])]

    @property
    def usual_width(self) -> int:
        widths = Counter(len(cells) for cells in reversed(self.head))
        return max(widths, key=widths.__getitem__, default=0)

    def find_header(self, test: HeaderTest, *, anywhere: bool = False) -> Row | None:
        """The first row near the top whose column keys pass `test`. It may start with `#`.

        A header that cannot be mistaken may be `anywhere` in the head, below a long preamble.
        """
        for line, cells in self._head:
            names = cells
            if is_comment(cells[0]):
                names = cells[1:] if not cells[0].strip("#") else cells
                # Split at spaces, the words of any comment might pass for column names.
                if self.splitter.separator == SPACE and len(names) != self.usual_width:
                    continue
            if test([column_key(name) for name in names]):
                return line, names
            if line > self._last_title_line and not anywhere:
                break
        return None

    def take_header(self, test: HeaderTest, *, anywhere: bool = False) -> bool:
        found = self.find_header(test, anywhere=anywhere)
        if found:
            self._set_header(*found)
        return found is not None

    def take_unknown_header(
        self, test: Callable[[list[str], list[list[str]]], bool], *, ragged: bool = False
    ) -> None:
        """Skip titles, then take the first row as header if `test(row, rows below)` says so."""
        self.skip_titles(ragged=ragged)
        rows = self._data_head()
        if len(rows) > 1 and test(rows[0][1], self.head[1:]):
            self._set_header(*rows[0])
            self.report.note(f"line {self.header_line} was taken as a header: {self.header}")

    def skip_titles(self, *, ragged: bool = False) -> None:
        """For a table without a known header."""
        if line := _title_end(self._data_head(), self.usual_width, ragged=ragged):
            self.skip_through(line)

    def column(self, pattern: str) -> int | None:
        return find_column(self.keys, pattern)

    def required_column(self, pattern: str, description: str) -> int:
        index = self.column(pattern)
        if index is None:
            raise self.error(f"the header has no column {description}", self.header_line or None)
        return index

    @property
    def keys(self) -> list[str]:
        return [column_key(name) for name in self.header]

    def has_extension(self, extension: str) -> bool:
        return extension in Path(self.file_name.lower()).suffixes

    def number(self, text: str, line: int) -> float:
        return parse_number(text, self.report.path, line, decimal_comma=self._decimal_comma)

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.report.path, line)

    @cached_property
    def _decimal_comma(self) -> bool:
        return self.splitter.separator == ";" or any(
            "," in cell and is_number(cell) and not THOUSANDS_OR_DECIMAL.fullmatch(cell)
            for cells in self.head
            for cell in cells
        )

    @cached_property
    def _last_title_line(self) -> int:
        """Titles are few; a header further down belongs to a second table."""
        return max((line for line, _ in self._data_head()[:20]), default=HEAD_LINES)

    def _data_head(self) -> list[Row]:
        return [
            (line, cells)
            for line, cells in self._head
            if line > self._last_skipped_line and not is_comment(cells[0])
        ]

    def skip_through(self, last_line: int) -> None:
        for line, cells in self._data_head():
            if line <= last_line:
                text = " ".join(cells).strip()[:60]
                self.report.note(f"line {line} was skipped as a title: {text!r}")
        self._last_skipped_line = last_line

    def _set_header(self, line: int, names: list[str]) -> None:
        self.skip_through(line - 1)
        self._last_skipped_line = self.header_line = line
        self.header = ["", *names] if _has_row_numbers(self.head, len(names)) else names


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


def has_columns(keys: list[str], *patterns: str) -> bool:
    return all(matching_columns(keys, pattern) for pattern in patterns)


def _title_end(rows: list[Row], width: int, *, ragged: bool) -> int:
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


def _has_row_numbers(rows: list[list[str]], header_width: int) -> bool:
    """R's write.table numbers the rows and gives that column no name."""
    return (
        bool(rows)
        and all(len(row) == header_width + 1 and row[0].isdecimal() for row in rows)
        and len({row[0] for row in rows}) == len(rows)
        and not any(is_number(row[1]) for row in rows)
        and not all(is_number(row[-1]) and header_width == 2 for row in rows)
    )


def _indent(cells: list[str]) -> int:
    return next(index for index, cell in enumerate(cells) if cell)

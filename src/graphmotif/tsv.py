"""Tab-separated tables in which users' text stays text when a spreadsheet opens them."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from graphmotif.files import StrPath, atomic_path

# These start a formula in a spreadsheet, unless an apostrophe goes before them.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def write_tsv(path: StrPath, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """None is left empty, and real numbers keep six digits."""
    with atomic_path(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as handle:
        writer = csv.writer(handle, delimiter="\t", lineterminator="\n")
        writer.writerow(map(_cell, columns))
        writer.writerows(map(_cell, row) for row in rows)


def read_tsv(path: StrPath) -> list[dict[str, str]]:
    """The rows of a table from `write_tsv`, as text by column."""
    columns, *rows = read_rows(path)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def read_rows(path: StrPath) -> list[list[str]]:
    """The header and the rows of a table from `write_tsv`, as text."""
    with Path(path).open(encoding="utf-8", newline="") as handle:
        return [list(map(unescape, row)) for row in csv.reader(handle, delimiter="\t") if row]


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """A table for a terminal, with spaces in place of tabs."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def unescape(text: str) -> str:
    return text.removeprefix("'")


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return "'" + value if value.startswith(FORMULA_STARTS) else value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.6g}"
    return "" if value is None else str(value)

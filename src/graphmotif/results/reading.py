"""Loading the tables of a finished run."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.results.columns import COUNT, FLAG, REAL, TABLES, TEXT, WHOLE, Columns
from graphmotif.results.provenance import check_format_version
from graphmotif.tsv import unescape

PARSERS: dict[str, Callable[[str], Any]] = {
    TEXT: unescape,
    WHOLE: int,
    COUNT: int,
    REAL: float,
    FLAG: lambda cell: {"true": True, "false": False}[cell.lower()],
}


def read_results(folder: StrPath) -> dict[str, pd.DataFrame]:
    """The tables in a folder such as `results/example`, by file name without `.tsv`.

    Text comes back as it was given, so a gene named NA is not a missing value; empty cells are.
    Counts are exact Python integers. Results of every released format have today's columns, and
    those that their format lacked hold missing values.

    Raises:
        InputError: the folder holds no results, a damaged table, or results of a later release.
    """
    check_format_version(Path(folder, "run.json"))
    paths = {table: Path(folder, f"{table}.tsv") for table in TABLES}
    tables = {table: _read(path, TABLES[table]) for table, path in paths.items() if path.is_file()}
    if not tables:
        raise InputError("holds no result tables; give a folder such as results/example", folder)
    return tables


def _read(path: Path, columns: Columns) -> pd.DataFrame:
    try:
        text = pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False, na_values=[""])
    except ValueError as error:
        raise InputError(f"is not a table as graphmotif writes it: {error}", path) from None
    if next(iter(columns)) not in text:
        raise InputError("is not a table as graphmotif writes it: its header differs", path, 1)
    kinds = columns | {name: TEXT for name in text.columns if name not in columns}  # users' own
    text = text.reindex(columns=list(kinds)).astype(object)
    values = {name: _values(text[name], kind, path) for name, kind in kinds.items()}
    return pd.DataFrame(values, dtype=object).astype(kinds)


def _values(cells: pd.Series, kind: str, path: Path) -> list[Any]:
    values = []
    for line, cell in enumerate(cells.tolist(), 2):
        try:
            values.append(None if pd.isna(cell) else PARSERS[kind](cell))
        except (KeyError, ValueError):
            raise InputError(
                f"{cell!r} is no value of the column {cells.name}", path, line
            ) from None
    return values

"""Making typed DataFrames from records, and writing them as result tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from graphmotif.files import StrPath
from graphmotif.records import Case, Screening, Search
from graphmotif.results.columns import TABLES
from graphmotif.tsv import write_tsv


def make_frame(table: str, rows: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """The columns of `table`, taken from each row. One that a row lacks is missing there."""
    columns = TABLES[table]
    # Starting from objects keeps pandas from turning large counts into floats.
    cells = [[row.get(column) for column in columns] for row in rows]
    return pd.DataFrame(cells, columns=list(columns), dtype=object).astype(columns)


def write_frame(path: StrPath, frame: pd.DataFrame) -> None:
    cells = frame.astype(object).where(frame.notna(), None)
    write_tsv(path, list(frame.columns), cells.itertuples(index=False))


def screening_frame(screenings: Iterable[Screening]) -> pd.DataFrame:
    rows = (vars(one.case) | vars(one) | {"feasible": one.feasible} for one in screenings)
    return make_frame("complexes", rows)


def node_rows(case: Case, search: Search, **more: Any) -> Iterator[dict[str, Any]]:
    """One row for each member of a match, and for each of its other proteins."""
    for node in search.match.nodes if search.match else ():
        yield vars(case) | vars(node) | {"status": search.status} | more

"""The result tables: their columns, and making, writing and reading them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.records import Case, Screening, Search
from graphmotif.results.provenance import check_format_version
from graphmotif.tsv import unescape, write_tsv

TEXT, WHOLE, REAL, FLAG = "string", "Int64", "float64", "boolean"
COUNT = "object"  # Python integers or None: counts of subtrees outgrow 64 bits

Columns = dict[str, str]

_CASE: Columns = {"species": TEXT, "network": TEXT, "complex": TEXT}
_NODES: Columns = _CASE | {
    "role": TEXT,
    "member": TEXT,
    "member_gene": TEXT,
    "protein": TEXT,
    "gene": TEXT,
    "evalue": REAL,
    "bitscore": REAL,
    "status": TEXT,
    "name": TEXT,
}
_NODES_WITH_EVIDENCE: Columns = _NODES | {
    "rank": WHOLE,
    "reciprocal": FLAG,
    "edges": WHOLE,
    "degree": WHOLE,
    "part": WHOLE,
    "runner_up": TEXT,
    "runner_up_gene": TEXT,
    "runner_up_bitscore": REAL,
    "note": TEXT,
}

# By file name without `.tsv`. New columns go last, so that programs that count columns still work.
TABLES: dict[str, Columns] = {
    "complexes": _CASE
    | {
        "size": WHOLE,
        "feasible": FLAG,
        "reason": TEXT,
        "name": TEXT,
        "colored": WHOLE,
        "after_pruning": WHOLE,
    },
    "runs": _CASE
    | {
        "size": WHOLE,
        "solver": TEXT,
        "status": TEXT,
        "seconds": REAL,
        "count": COUNT,
        "implementation": TEXT,
        "host": TEXT,
        "processor": TEXT,
        "detail": TEXT,
    },
    "matches": _NODES,
    "figure2": {
        "size": WHOLE,
        "solver": TEXT,
        "implementation": TEXT,
        "data": TEXT,
        "instances": WHOLE,
        "timeouts": WHOLE,
        "errors": WHOLE,
        "mean_seconds": REAL,
        "published_seconds": TEXT,  # such as "<0.1"
    },
    "conservation_summary": _CASE
    | {
        "size": WHOLE,
        "status": TEXT,
        "matched": WHOLE,
        "inserted": WHOLE,
        "missing": WHOLE,
        "p_value": REAL,
        "q_value": REAL,
        "observed": COUNT,
        "expected": REAL,
        "null_timeouts": WHOLE,
        "reason": TEXT,
        "detail": TEXT,
        "name": TEXT,
        "verdict": TEXT,
        "score": REAL,
        "reciprocal_share": REAL,
        "cohesion": REAL,
        "edges": REAL,
        "expected_edges": REAL,
        "null_model": TEXT,
        "alternatives": WHOLE,
        "subunits": TEXT,
        "subunits_found": WHOLE,
        "family_share": REAL,
    },
    "conservation": _NODES_WITH_EVIDENCE
    | {"verdict": TEXT, "member_status": TEXT, "probability": REAL, "member_protein": TEXT},
    "conservation_alternatives": _NODES_WITH_EVIDENCE | {"alternative": WHOLE, "score": REAL},
}


PARSERS: dict[str, Callable[[str], Any]] = {
    TEXT: unescape,
    WHOLE: int,
    COUNT: int,
    REAL: float,
    FLAG: lambda cell: {"true": True, "false": False}[cell.lower()],
}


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


def read_results(folder: StrPath) -> dict[str, pd.DataFrame]:
    """Load the tables of a finished run.

    Text comes back as it was given, so a gene named NA is not a missing value; empty cells are.
    Counts are exact Python integers. Results of every released format have today's columns, and
    those that their format lacked hold missing values.

    Args:
        folder: a run's results, such as `results/example`.

    Returns:
        Each table that the folder holds, by its file name without `.tsv`.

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

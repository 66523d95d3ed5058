"""The results as one workbook, in which a gene such as SEPT2 stays text.

It opens on two sheets of its own: complexes against species, and their legend.
"""

from __future__ import annotations

import io
import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd
from openpyxl.utils import get_column_letter
from xlsxturbo import dfs_to_xlsx

from graphmotif.conservation.verdicts import STATUSES
from graphmotif.files import StrPath, write_bytes
from graphmotif.results import legend
from graphmotif.results.findings import Finding, variant_groups
from graphmotif.results.graphml_export import NOT_XML
from graphmotif.results.legend import Look
from graphmotif.results.methods import Run
from graphmotif.results.result_tables import TEXT

MAX_ROWS = 1_048_575  # below the header of one sheet
MAX_CHARACTERS = 32_767  # of one cell
MAX_DIGITS = 15  # a spreadsheet rounds longer numbers
WIDE_COLUMNS = {"name": 44, "verdict": 32, "reason": 32, "note": 32, "text": 140}
WIDE_COLUMNS |= {"value": 34, "column": 16, "subunits": 15, "proteins": 44}
logger = logging.getLogger(__name__)


def write_workbook(path: StrPath, tables: Mapping[str, pd.DataFrame]) -> None:
    """Each table gets a sheet with its name. A `Look` in a cell is shown as its shaded label."""
    sheets = []
    for title, table in tables.items():
        if len(table) > MAX_ROWS:
            logger.warning("%s.tsv has more rows than a sheet holds, and is not in %s", title, path)
        else:
            sheets.append((_storable(table), title, _layout(table)))
    content = io.BytesIO()
    dfs_to_xlsx(sheets, content, header_format={"bold": True}, autofilter=True)
    write_bytes(path, content.getvalue())


def _storable(table: pd.DataFrame) -> pd.DataFrame:
    cells = table.astype(object).where(table.notna(), None).to_numpy(copy=True)
    for column, kind in enumerate(table.dtypes):
        if not pd.api.types.is_numeric_dtype(kind):
            cells[:, column] = list(map(_cell, cells[:, column]))
    return pd.DataFrame(cells, columns=list(map(_cell, table.columns)), dtype=object)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        text = NOT_XML.sub(" ", value)[:MAX_CHARACTERS]
        # The writer would take a text that stands between <r> and </r> for XML of its own.
        return f" {text}"[:MAX_CHARACTERS] if text.startswith("<r>") else text or None
    if isinstance(value, Look):
        return value.label
    return str(value) if isinstance(value, int) and value >= 10**MAX_DIGITS else value


def _layout(table: pd.DataFrame) -> Any:
    widths, shaded = {}, {}
    for column, (name, cells) in enumerate(table.items()):
        heading = str(name).rpartition(": ")[2]  # a species' name may go before it
        widths[column] = max(WIDE_COLUMNS.get(heading, 12), len(str(name)) + 4)
        for row, look in enumerate(cells if cells.dtype == object else (), 2):
            if isinstance(look, Look):
                place = f"{get_column_letter(column + 1)}{row}"
                shaded[place] = {"value": look.label, "format": _style(look)}
    texts = [name for name, kind in table.dtypes.items() if kind == TEXT]
    return {
        "column_widths": widths,
        # So that a cell stays text when it is edited.
        "column_formats": {name: {"num_format": "@"} for name in texts},
        "freeze_panes": (1, int(table.columns[0] == "name")),
        "cells": shaded,
    }


def _style(look: Look) -> dict[str, str]:
    """A sheet knows no opacity, so the colour is mixed with white."""
    mixed = (round(255 - look.strength * (255 - part)) for part in bytes.fromhex(look.colour[1:]))
    ink = "#FFFFFF" if look.strength == 1 else "#000000"
    return {"bg_color": f"#{bytes(mixed).hex()}", "font_color": ink}


def front_sheets(findings: Sequence[Finding], run: Run) -> dict[str, pd.DataFrame]:
    in_range = [one for one in findings if one.is_in_range]
    left_out = {(one.case.species, one.case.complex) for one in findings if not one.is_in_range}
    explained = pd.DataFrame(_legend(run, len(left_out)), columns=["column", "value", "text"])
    return {"overview": _overview(in_range, run.networks), "legend": explained}


def _overview(findings: Sequence[Finding], networks: Sequence[str]) -> pd.DataFrame:
    """A row for each complex, those with the most support first."""
    of_complex: dict[tuple[str, str], list[Finding]] = defaultdict(list)
    for one in findings:
        of_complex[one.case.species, one.case.complex].append(one)
    first_variant = {
        one.case: group[0].case.complex for group in variant_groups(findings) for one in group[1:]
    }
    rows = []
    for answers in sorted(of_complex.values(), key=_support, reverse=True):
        case = answers[0].case
        row: dict[str, Any] = vars(case) | {"name": case.name or case.complex}
        for one in answers:
            cells = {
                "subunits": legend.OF_SHARES[legend.share_of(one)],
                "found": one.subunits_found if one.has_statuses else one.matched or None,
                "verdict": legend.OF_VERDICTS[one.verdict],
                "proteins": ", ".join(sorted({n.label for n in one.nodes if n.role == "matched"})),
                "same as": first_variant.get(one.case),
            }
            row |= {f"{one.case.network}: {key}": value for key, value in cells.items()}
        rows.append(row)

    def of_networks(*keys: str) -> list[str]:
        return [f"{network}: {key}" for network in networks for key in keys]

    columns = ["name", "species", "size", *of_networks("subunits", "found", "verdict")]
    columns += ["complex", *of_networks("proteins", "same as")]
    return pd.DataFrame([list(map(row.get, columns)) for row in rows], None, columns, object)


def _support(answers: Sequence[Finding]) -> tuple[float, ...]:
    """The networks that support it, the share of its subunits found, and its size."""
    size = answers[0].case.size
    supported = sum(legend.OF_VERDICTS[one.verdict].strength == 1 for one in answers)
    return supported, sum(one.matched for one in answers) / size, size


def _legend(run: Run, left_out: int) -> Iterator[tuple[str, Any, str]]:
    yield (
        "",
        "",
        "The overview has a row for each complex and columns for each species in which it was "
        f"looked for. Complexes outside the size range are only in the other sheets: {left_out:,}.",
    )
    yield from (("subunits", look, look.meaning) for look in legend.shares_in(run).values())
    yield "found", "", "The number of subunits that have a protein, out of the complex's size."
    yield from (("verdict", look, look.meaning) for look in legend.verdicts_in(run).values())
    yield "proteins", "", "The gene names of the proteins that stand for its subunits."
    yield "same as", "", "Another variant of the complex, which ends in the same proteins there."
    for status in STATUSES if run.has_statuses else ():
        look = legend.OF_MEMBERS[status]
        yield "member_status", look, look.meaning

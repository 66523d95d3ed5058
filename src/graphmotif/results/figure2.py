"""The paper's Figure 2: mean seconds by size and solver, with the published figures beside ours."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from graphmotif.files import write_text
from graphmotif.records import ANSWERS
from graphmotif.results.result_tables import TABLES, write_frame
from graphmotif.solvers.catalog import REIMPLEMENTATION, origin_of

# Guillemot and Sikora, Figure 2, sizes 4 to 9: the tool measured there, and its mean seconds.
PUBLISHED_SIZES = range(4, 10)
PUBLISHED = {
    "mld-decide": ("Prop. 1", ["<0.1", "<0.1", "<0.1", "<0.1", "<0.1", "0.1"]),
    "mld-count": ("Prop. 5", ["0.1", "<0.1", "<0.1", "<0.1", "0.1", "1.5"]),
    "gramofone-pb": ("GraMoFoNe", ["<0.1", "<0.1", "<0.1", "<0.1", "<0.1", "0.2"]),
    "torque-dp": ("Torque", ["1.6", "2", "2.4", "2.5", "3.6", "3.4"]),
}
UNITS = {"s": 1, "ms": 1e-3, "\u00b5s": 1e-6}
LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
LATEX |= {"\u00b5": r"$\mu$", "<": "$<$", ">": "$>$", "|": r"\textbar{}"} | {
    sign: "\\" + sign for sign in "&%$#_{}"
}


def cells(runs: pd.DataFrame, synthetic: bool) -> pd.DataFrame:
    """One row for each size and solver. As in the paper, timeouts are left out of the mean."""
    groups = (
        runs.sort_values("size", kind="stable")
        .assign(
            timeouts=runs["status"] == "timeout",
            errors=runs["status"] == "error",
            seconds=runs["seconds"].where(runs["status"].isin(ANSWERS)),
        )
        .groupby(["size", "solver", "implementation"], sort=False, as_index=False)
    )
    table = groups.agg(
        instances=("status", "size"),
        timeouts=("timeouts", "sum"),
        errors=("errors", "sum"),
        mean_seconds=("seconds", "mean"),
    ).assign(data="synthetic" if synthetic else "real")
    table["published_seconds"] = list(map(_published, table["solver"], table["size"]))
    return table[list(TABLES["figure2"])].astype(TABLES["figure2"])


def label(solver: str) -> str:
    return f"{solver} ({REIMPLEMENTATION})" if origin_of(solver) == REIMPLEMENTATION else solver


def caption(synthetic: bool) -> str:
    return (
        ("Synthetic data. " if synthetic else "")
        + "Mean time for each size of complex, with instances and timeouts in brackets; "
        "timeouts and errors are left out of the mean. torque-dp and gramofone-pb are "
        "reimplementations, not the original tools. Each solver is timed on the pruned network; "
        "our pruning also drops whole components that lack a colour, which the paper's does not. "
        "auto begins with a greedy guess, which settles most small complexes without a search. "
        "The time of gramofone-pb includes building its model. Published figures are from "
        "Guillemot and Sikora, Figure 2, and were measured on other data and another machine."
    )


def grid(table: pd.DataFrame) -> list[list[str]]:
    """The table as text: a header, and one row for each size."""
    header = ["Size", *map(label, table["solver"].unique())]
    header += [f"{tool} (published)" for tool, _ in PUBLISHED.values()]
    return [header] + [
        [
            str(size),
            *map(_cell_text, row.itertuples()),
            *(f"{s} s" if (s := _published(solver, size)) else "-" for solver in PUBLISHED),
        ]
        for size, row in table.groupby("size")
    ]


def write_tables(table: pd.DataFrame, synthetic: bool, out: Mapping[str, str]) -> None:
    write_frame(out["figure_tsv"], table)
    write_text(out["figure_md"], _markdown(grid(table), caption(synthetic)))
    write_text(out["figure_tex"], _latex(grid(table), caption(synthetic)))


def _cell_text(cell: Any) -> str:
    mean = "-" if pd.isna(cell.mean_seconds) else readable_time(cell.mean_seconds)
    errors = f", {cell.errors} failed" if cell.errors else ""
    return f"{mean} ({cell.instances}, {cell.timeouts}{errors})"


def _published(solver: str, size: Any) -> str | None:
    if solver in PUBLISHED and size in PUBLISHED_SIZES:
        return PUBLISHED[solver][1][PUBLISHED_SIZES.index(size)]
    return None


def readable_time(seconds: float) -> str:
    """Two digits, in the largest unit that gives at least 1."""
    rounded = float(f"{seconds:.2g}")
    unit = next((unit for unit, size in UNITS.items() if rounded >= size), "\u00b5s")
    return f"{rounded / UNITS[unit]:g} {unit}"


def _markdown(rows: list[list[str]], note: str) -> str:
    escaped = [[re.sub(r"([\\|<*_`\[&])", r"\\\1", text) for text in row] for row in rows]
    escaped.insert(1, ["---:"] * len(rows[0]))
    return "".join(f"| {' | '.join(row)} |\n" for row in escaped) + f"\n{note}\n"


def _latex(rows: list[list[str]], note: str) -> str:
    header, *body = (
        " & ".join("".join(LATEX.get(sign, sign) for sign in text) for text in row) + r" \\"
        for row in rows
    )
    return "\n".join(
        [
            r"% Needs \usepackage{graphicx}.",
            r"\begin{table}",
            r"\resizebox{\textwidth}{!}{%",
            r"\begin{tabular}{r|" + "r" * (len(rows[0]) - 1) + "}",
            header,
            r"\hline",
            *body,
            r"\end{tabular}}",
            rf"\caption{{{note}}}",
            r"\end{table}",
            "",
        ]
    )

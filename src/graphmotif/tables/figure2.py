"""The paper's Figure 2: mean seconds by size and solver, with the published figures beside ours."""

from __future__ import annotations

import re
import statistics
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from graphmotif.experiment.solvers import REIMPLEMENTATION
from graphmotif.files import write_text
from graphmotif.tsv import write_tsv

Cell = dict[str, Any]

# Guillemot and Sikora, Figure 2, sizes 4 to 9: the tool measured there, and its mean seconds.
PUBLISHED_SIZES = range(4, 10)
PUBLISHED = {
    "mld-decide": ("Prop. 1", ["<0.1", "<0.1", "<0.1", "<0.1", "<0.1", "0.1"]),
    "mld-count": ("Prop. 5", ["0.1", "<0.1", "<0.1", "<0.1", "0.1", "1.5"]),
    "gramofone-pb": ("GraMoFoNe", ["<0.1", "<0.1", "<0.1", "<0.1", "<0.1", "0.2"]),
    "torque-dp": ("Torque", ["1.6", "2", "2.4", "2.5", "3.6", "3.4"]),
}
COLUMNS = (
    *("size", "solver", "implementation", "data", "instances", "timeouts", "errors"),
    *("mean_seconds", "published_seconds"),
)
LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
LATEX |= {"<": "$<$", ">": "$>$", "|": r"\textbar{}"} | {sign: "\\" + sign for sign in "&%$#_{}"}


def cells(runs: Iterable[Mapping[str, Any]]) -> list[Cell]:
    """As in the paper, a run that timed out is left out of the mean."""
    groups = defaultdict(list)
    for run in sorted(runs, key=lambda run: run["size"]):
        groups[run["size"], run["solver"], run["implementation"]].append(run)
    result = []
    for (size, solver, implementation), group in groups.items():
        statuses = [run["status"] for run in group]
        seconds = [run["seconds"] for run in group if run["status"] in ("found", "none")]
        result.append(
            {
                "size": size,
                "solver": solver,
                "implementation": implementation,
                "instances": len(group),
                "timeouts": statuses.count("timeout"),
                "errors": statuses.count("error"),
                "mean_seconds": statistics.fmean(seconds) if seconds else None,
                "published_seconds": _published(solver, size),
            }
        )
    return result


def label(cell: Cell) -> str:
    is_ours = cell["implementation"] == REIMPLEMENTATION
    return str(cell["solver"]) + (f" ({REIMPLEMENTATION})" if is_ours else "")


def caption(synthetic: bool) -> str:
    return (
        ("Synthetic data. " if synthetic else "")
        + "Mean seconds for each size of complex, with instances and timeouts in brackets; "
        "timeouts and errors are left out of the mean. torque-dp and gramofone-pb are "
        "reimplementations, not the original tools. Published figures are from Guillemot and "
        "Sikora, Figure 2, and were measured on other data and another machine."
    )


def grid(table: Sequence[Cell]) -> list[list[str]]:
    """A header and one row for each size."""
    header = ["Size", *dict.fromkeys(map(label, table))]
    header += [f"{tool} (published)" for tool, _ in PUBLISHED.values()]
    rows = defaultdict(list)
    for cell in table:
        mean = "-" if cell["mean_seconds"] is None else _two_digits(cell["mean_seconds"])
        errors = f", {cell['errors']} failed" if cell["errors"] else ""
        rows[cell["size"]].append(f"{mean} ({cell['instances']}, {cell['timeouts']}{errors})")
    return [header] + [
        [str(size), *texts, *(_published(solver, size) or "-" for solver in PUBLISHED)]
        for size, texts in rows.items()
    ]


def write_tables(table: Sequence[Cell], synthetic: bool, out: Mapping[str, str]) -> None:
    data = {"data": "synthetic" if synthetic else "real"}
    write_tsv(out["figure_tsv"], COLUMNS, (cell | data for cell in table))
    write_text(out["figure_md"], _markdown(grid(table), caption(synthetic)))
    write_text(out["figure_tex"], _latex(grid(table), caption(synthetic)))


def _published(solver: str, size: int) -> str | None:
    if solver in PUBLISHED and size in PUBLISHED_SIZES:
        return PUBLISHED[solver][1][PUBLISHED_SIZES.index(size)]
    return None


def _two_digits(value: float) -> str:
    return str(np.format_float_positional(value, 2, fractional=False, trim="-"))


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

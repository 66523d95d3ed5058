"""Assembling the report, the plot, the GraphML export and the closing summary."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2

from graphmotif import __version__
from graphmotif.files import atomic_path, read_json, write_text
from graphmotif.report.overview import Analysis
from graphmotif.report.plot import timing_plot
from graphmotif.tables import figure2
from graphmotif.tables.matches import write_graphml

TITLES = {"comparison": "Exact matches", "conservation": "Approximate matches"}
NODE_FIELDS = ("role", "protein", "gene", "member", "member_gene", "evalue")
HIDDEN_FIELDS = ("host", "processor", "nodes")


def write_report(data: Mapping[str, str], about: Mapping[str, Any], out: Mapping[str, str]) -> None:
    """`data` names the gathered results of each analysis; `about` describes the run."""
    results = {key: read_json(path) for key, path in data.items()}
    analyses = {
        key: Analysis(TITLES[key], result["complexes"], result["records"])
        for key, result in results.items()
    }
    cells = results["comparison"]["cells"]
    images = timing_plot(cells, about["synthetic"])
    for kind, image in images.items():
        with atomic_path(out[kind]) as scratch:
            scratch.write_bytes(image)
    write_text(out["html"], render(analyses, cells, images["svg"], about))
    write_graphml(out["graphml"], analyses.get("conservation", analyses["comparison"]).matches)
    write_text(out["summary"], _summary(analyses, cells, about, Path(out["html"])))


def render(
    analyses: Mapping[str, Analysis],
    cells: Sequence[figure2.Cell],
    plot: bytes,
    about: Mapping[str, Any],
) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("graphmotif.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template("report.html").render(
        about=about,
        version=__version__,
        analyses=analyses,
        networks=about["networks"],
        plot=base64.b64encode(plot).decode(),
        timings=figure2.grid(cells),
        caption=figure2.caption(about["synthetic"]),
        matches={
            key: [_compact(record) for record in analysis.matches if "nodes" in record]
            for key, analysis in analyses.items()
        },
    )


def _compact(record: Mapping[str, Any]) -> dict[str, Any]:
    """Nodes go as lists, which halves the size of a page with thousands of matches."""
    nodes = [[node.get(field) for field in NODE_FIELDS] for node in record["nodes"]]
    return {key: record[key] for key in record if key not in HIDDEN_FIELDS} | {"nodes": nodes}


def _summary(
    analyses: Mapping[str, Analysis],
    cells: Sequence[figure2.Cell],
    about: Mapping[str, Any],
    page: Path,
) -> str:
    lines = [f"Run {about['name']}" + (" on synthetic data" if about["synthetic"] else "")]
    lines += [f"{analysis.title}: {analysis.sentence()}" for analysis in analyses.values()]
    runs, timeouts, errors = (
        sum(cell[key] for cell in cells) for key in ("instances", "timeouts", "errors")
    )
    lines.append(f"Solver runs: {runs:,}, with {timeouts:,} timeouts and {errors:,} errors.")
    lines.append(f"Results are in {page.parent}/; open {page} first.")
    return "\n".join(lines) + "\n"

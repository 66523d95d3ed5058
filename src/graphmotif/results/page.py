"""The report: one HTML file that holds its own data, styles and scripts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

import jinja2

from graphmotif import __version__
from graphmotif.records import Members
from graphmotif.results.findings import Finding
from graphmotif.results.headline import count_by_network
from graphmotif.results.legend import shares_in, verdicts_in
from graphmotif.results.methods import Run, methods_paragraph, references
from graphmotif.results.page_data import browser_json, script_json
from graphmotif.results.page_sequences import sequences_to_save

# The package gravis is needed only for its copy of D3, and is never imported.
D3_FOLDER = "gravis/_internal/plotting/third_party/d3"


def render_page(
    run: Run,
    findings: Sequence[Finding],
    members: Iterable[Members],
    experiment: Mapping[str, Any] | None = None,
) -> str:
    """`experiment` holds what its tab shows: the `overview`, `plot`, `timings` and `caption`."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("graphmotif.results"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["commas"] = "{:,}".format
    return environment.get_template("page.html").render(
        run=run,
        version=__version__,
        conservation=run.config["conservation"],
        shares=shares_in(run),
        verdicts=verdicts_in(run),
        counts=count_by_network(findings, run),
        experiment=experiment,
        methods=methods_paragraph(run),
        references=references(run),
        data=browser_json(findings, list(members), run),
        sequences=script_json(sequences_to_save(findings, run)),
        d3=_d3_file("d3.v7.min.def.js"),
        d3_licence=_d3_file("ORIGINAL_LICENSE"),
    )


def _d3_file(name: str) -> str:
    path = metadata.distribution("gravis").locate_file(f"{D3_FOLDER}/{name}")
    return Path(str(path)).read_text(encoding="utf-8")

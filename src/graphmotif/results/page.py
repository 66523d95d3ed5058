"""Assembling the report, the plot, the GraphML export and the closing summary."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from graphmotif import __version__
from graphmotif.files import write_bytes, write_text
from graphmotif.records import Conservation, ConservationCase, Experiment, TimedCase, load
from graphmotif.results import figure2
from graphmotif.results.experiment_tables import run_frame
from graphmotif.results.graphml_export import write_graphml
from graphmotif.results.overview import Overview
from graphmotif.results.plot import timing_plot

NODE_FIELDS = ("role", "protein", "gene", "member", "member_gene", "evalue")


def write_report(data: Mapping[str, str], about: Mapping[str, Any], out: Mapping[str, str]) -> None:
    """`data` names the gathered results of each analysis; `about` describes the run."""
    experiment = load(data["comparison"], Experiment)
    overviews = {"comparison": Overview.of_experiment(experiment)}
    cases: dict[str, Iterable[TimedCase | ConservationCase]] = {"comparison": experiment.cases}
    if "conservation" in data:
        conservation = load(data["conservation"], Conservation)
        overviews["conservation"] = Overview.of_conservation(conservation)
        cases["conservation"] = conservation.cases
    cells = figure2.cells(run_frame(experiment.cases), about["synthetic"])
    images = timing_plot(cells, about["synthetic"])
    for kind, image in images.items():
        write_bytes(out[kind], image)

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("graphmotif.results"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    page = environment.get_template("page.html").render(
        about=about,
        version=__version__,
        analyses=overviews,
        networks=about["networks"],
        plot=base64.b64encode(images["svg"]).decode(),
        timings=figure2.grid(cells),
        caption=figure2.caption(about["synthetic"]),
        matches={key: list(_for_browser(found)) for key, found in cases.items()},
    )
    write_text(out["html"], page)
    exported = cases.get("conservation", experiment.cases)
    write_graphml(out["graphml"], ((one.case, one.search) for one in exported))
    write_text(out["summary"], _summary(overviews.values(), cells, about, Path(out["html"])))


def _for_browser(cases: Iterable[TimedCase | ConservationCase]) -> Iterable[dict[str, Any]]:
    """Nodes go as lists, which halves the size of a page with thousands of matches."""
    for one in cases:
        if (match := one.search.match) is None:
            continue
        entry = vars(one.case) | one.search.counts()
        entry |= {"status": one.search.status, "detail": one.search.detail, "edges": match.edges}
        entry["nodes"] = [[getattr(node, field) for field in NODE_FIELDS] for node in match.nodes]
        if isinstance(one, ConservationCase) and one.significance:
            entry |= vars(one.significance) | {"q_value": one.q_value}
        yield entry


def _summary(
    overviews: Iterable[Overview], cells: pd.DataFrame, about: Mapping[str, Any], page: Path
) -> str:
    lines = [f"Run {about['name']}" + (" on synthetic data" if about["synthetic"] else "")]
    lines += [f"Warning: {warning}" for warning in about["warnings"]]
    lines += [f"{overview.title}: {overview.sentence()}" for overview in overviews]
    runs, timeouts, errors = cells[["instances", "timeouts", "errors"]].sum()
    lines.append(f"Solver runs: {runs:,}, with {timeouts:,} timeouts and {errors:,} errors.")
    lines.append(f"Results are in {page.parent}/; open {page} first.")
    return "\n".join(lines) + "\n"

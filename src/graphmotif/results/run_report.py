"""Writing what sums up a run: the report, the workbook, the plot, GraphML and the summary."""

from __future__ import annotations

import base64
import multiprocessing
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from graphmotif.files import write_bytes, write_text
from graphmotif.readers.prepared import load_proteome
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.records import (
    Conservation,
    Experiment,
    InputRecord,
    LostPair,
    Members,
    Searched,
    load,
)
from graphmotif.results import conservation_tables, experiment_tables, figure2
from graphmotif.results.experiment_tables import Overview, counted
from graphmotif.results.figure2_plot import timing_plot
from graphmotif.results.findings import Finding, conservation_findings, exact_findings
from graphmotif.results.graphml_export import write_graphml
from graphmotif.results.headline import count_by_network
from graphmotif.results.methods import Run, methods_paragraph, references
from graphmotif.results.page import render_page
from graphmotif.results.provenance import aligner_versions
from graphmotif.results.result_tables import TEXT
from graphmotif.results.workbook import front_sheets, write_workbook


def describe_run(about: Mapping[str, Any], warnings: Iterable[str]) -> Run:
    """`about` are the parameters of the rule `report`, and `warnings` those of all jobs."""
    files = about["files"]

    def proteomes(names: Iterable[str], paths: Iterable[str]) -> dict[str, Proteome]:
        return dict(zip(names, map(load_proteome, paths), strict=True))

    searches = [load(path, Searched) for path in files["homologues"]]
    return Run(
        about["config"],
        about["networks"],
        [load(path, InputRecord) for path in files["reports"]],
        aligner_versions(files["chunks"], searches),
        about["synthetic"],
        list(dict.fromkeys([*about["warnings"], *warnings])),
        [LostPair(**one) for one in about["missing_pairs"]],
        searches=searches,
        species_proteomes=proteomes(about["species"], files["species_proteomes"]),
        target_proteomes=proteomes(about["networks"], files["target_proteomes"]),
    )


def write_report(
    files: Mapping[str, Any], run: Run, out: Mapping[str, str], threads: int = 1
) -> None:
    """`files` are the gathered results of each analysis, and the `members` of each pair."""
    experiment = load(files["comparison"], Experiment)
    found = load(files["conservation"], Conservation) if "conservation" in files else None
    searches = ((one.case, one.search) for one in (found or experiment).cases)
    # GraphML takes half as long as all the rest.
    with _meanwhile(partial(write_graphml, out["graphml"], searches), threads):
        members = [load(path, Members) for path in files["members"]]
        tables = experiment_tables.frames(experiment, run.synthetic)
        overview, cells = Overview(experiment), tables["figure2"]
        if found:
            findings = conservation_findings(found, members, run.config["conservation"], experiment)
            tables = conservation_tables.frames(found, findings) | tables
        else:
            findings = exact_findings(experiment, members)

        images = timing_plot(cells, run.synthetic)
        for kind, image in images.items():
            write_bytes(out[kind], image)
        tab = {
            "overview": overview,
            "plot": base64.b64encode(images["svg"]).decode(),
            "timings": figure2.grid(cells),
            "caption": figure2.caption(run.synthetic),
        }
        write_text(out["html"], render_page(run, findings, members, tab))
        about = [*run.warnings, methods_paragraph(run), *references(run)]
        tables["methods"] = pd.DataFrame({"text": about}, dtype=TEXT)
        write_workbook(out["workbook"], front_sheets(findings, run) | tables)
    lines = _summary(run, findings, overview, cells, Path(out["html"]))
    write_text(out["summary"], "".join(f"{line}\n" for line in lines))


@contextmanager
def _meanwhile(work: Callable[[], None], threads: int) -> Iterator[None]:
    """Do `work` in a second process during the block, or with one thread after it."""
    child = multiprocessing.get_context("fork").Process(target=work, daemon=True)
    if threads > 1:
        child.start()
    yield
    if threads > 1:
        child.join()
    if child.exitcode != 0:  # so an error of the child's is raised here, where it is reported
        work()


def _summary(
    run: Run, findings: Sequence[Finding], overview: Overview, cells: pd.DataFrame, page: Path
) -> Iterator[str]:
    yield f"Run {run.name}" + (" on synthetic data" if run.synthetic else "")
    yield from (f"Warning: {warning}" for warning in run.warnings)
    if run.config["conservation"]["enabled"]:
        yield from _conserved(findings, run)
    runs, timeouts, errors = cells[["instances", "timeouts", "errors"]].sum()
    yield f"The paper's experiment: {overview.sentence()}"
    faults = counted(timeouts, "timeout", "timeouts"), counted(errors, "error", "errors")
    yield f"  Solver runs: {runs:,}, with {' and '.join(faults)}."
    yield f"Results are in {page.parent}/; open {page} first."


def _conserved(findings: Sequence[Finding], run: Run) -> Iterator[str]:
    settings, counts = run.config["conservation"], count_by_network(findings, run)
    if run.has_statuses:
        yield "Complexes with all or most of their subunits:"
        yield from (f"  {one.with_most:,} of {one.total:,} in {one.network}." for one in counts)
    if not settings["significance"]["enabled"]:
        yield "No complex is called conserved, as the test against chance is switched off."
        return
    yield f"Conserved complexes, at q-values up to {settings['max_q_value']:g}:"
    for one in counts:
        if one.network in run.without_network:
            yield f"  {one.network} has no network, so none was tested there."
        else:
            yield f"  {one.conserved:,} of {one.total:,} in {one.network}. {one.remarks}".rstrip()
            if one.coverage:
                yield f"    {one.coverage}"
    if unproven := sum(one.is_unproven for one in findings):
        yield f"  Matches not proven best when time ran out: {unproven:,}."
    if failed := sum(one.has_failed for one in findings):
        yield f"  Searches that timed out or failed, and may have missed a match: {failed:,}."

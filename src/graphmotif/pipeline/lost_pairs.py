"""With --keep-going: leaving out the pairs whose sources failed, and finishing the others.

The tables need every pair, so Snakemake by itself would never write them. When it has done all that
it can, the lost pairs are noted and it is started once more without them. Only that second pass
reads the note, so the next run tries every pair again.
"""

from __future__ import annotations

import os
import subprocess
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from graphmotif.config.datasets import Dataset
from graphmotif.pipeline.bundles import Pair, stem
from graphmotif.pipeline.messages import ERROR, FAILED_PAIR
from graphmotif.pipeline.plan import COMPARISON, Plan
from graphmotif.records import LostPair, load, save

NOTE_VARIABLE = "GRAPHMOTIF_LOST_PAIRS"  # in a second pass, the path of the note
SECOND_PASS_OPTIONS = ["--envvars", NOTE_VARIABLE, "--keep-going"]  # cluster jobs need it too


def noted_lost_pairs() -> list[LostPair]:
    note = os.environ.get(NOTE_VARIABLE)
    return load(note, list[LostPair]) if note else []


def go_on_without_lost_pairs(workflow: Any, plan: Plan, started: float) -> None:
    """Call it when a run has failed. `graphmotif run` starts the second pass by itself."""
    was_interrupted = workflow.scheduler.running or workflow.scheduler.open_jobs
    if was_interrupted or not workflow.execution_settings.keep_going:
        return
    lost = find_lost_pairs(plan, started)
    if not 0 < len(lost) < len(plan.settings.pairs):
        return
    note = Path(plan.work, f"lost-pairs-{len(plan.lost) + len(lost)}.json").absolute()
    save(note, [*plan.lost, *lost])
    os.environ[NOTE_VARIABLE] = str(note)
    if "snakemake" in Path(sys.argv[0]).parts[-2:]:  # the command, or `python -m snakemake`
        # This process holds the folder's lock until the second pass has ended.
        command = [sys.executable, "-m", "snakemake", "--nolock", *SECOND_PASS_OPTIONS]
        subprocess.run([*command, *sys.argv[1:]], cwd=workflow.workdir_init)


def incompleteness(lost: Sequence[LostPair]) -> list[str]:
    """The warning that opens the summary, if any pair is missing."""
    by_cause = defaultdict(list)
    for one in lost:
        by_cause[one.cause].append(f"{one.species} in {one.network}")
    lines = [
        "these results are incomplete, as some pairs of a species and a network are missing. "
        "Running again completes them.",
        *(f"  Missing, as {cause}: {', '.join(pairs)}" for cause, pairs in by_cause.items()),
    ]
    return ["\n".join(lines)] if lost else []


def find_lost_pairs(plan: Plan, started: float) -> list[LostPair]:
    """On a cluster, inputs are read in groups that fail as one. So a missing file alone counts
    only where no download failed and no job logged an error."""
    return _lost_pairs(plan, started, True) or _lost_pairs(plan, started, False)


def _lost_pairs(plan: Plan, started: float, needs_error: bool) -> list[LostPair]:
    def fresh_text(log: Path) -> str:
        is_fresh = log.is_file() and log.stat().st_mtime >= started
        return log.read_text("utf-8", "replace") if is_fresh else ""

    def has_failed(output: str, log: str) -> bool:
        has_error = ERROR in fresh_text(Path(plan.logs, f"{log}.log"))
        return not Path(output).exists() and (has_error or not needs_error)

    def fault(dataset: Dataset, report: str, log: str) -> str:
        if not all(Path(stamp).exists() for stamp in plan.inputs.stamps(dataset)):
            return "could not be downloaded"
        return "could not be read" if has_failed(report, log) else ""

    logs = Path(plan.logs, "collect_hits").rglob("*.log")
    about_tables = {line for log in logs for line in fresh_text(log).splitlines()}

    def table_has_failed(pair: Pair) -> bool:
        if needs_error:
            return FAILED_PAIR + stem(pair) in about_tables
        return not Path(plan.hit_file(plan.aligner(COMPARISON), pair, "hits.tsv")).exists()

    lost = []
    for species, network in plan.settings.pairs:
        members, proteins = plan.settings.sides((species, network))
        report = plan.species_file(species, "report.json")
        if cause := fault(members, report, f"prepare_complexes/{species}"):
            cause = f"the complexes or sequences of {members.name} {cause}"
        elif cause := fault(
            proteins, plan.network_file(network, "report.json"), f"prepare_network/{network}"
        ):
            cause = f"the network {proteins.name} or its sequences {cause}"
        elif (species, network) in plan.tables and table_has_failed((species, network)):
            cause = "the hit table could not be used"
        if cause:
            lost.append(LostPair(members.name, proteins.name, cause))
    return lost

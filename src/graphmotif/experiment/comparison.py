"""Timing every solver on each complex of a batch, in one job so that the times compare."""

from __future__ import annotations

import logging
import platform
import statistics
import tempfile
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from graphmotif.experiment.batches import Batch, Record
from graphmotif.experiment.external import run_external
from graphmotif.experiment.isolation import Outcome, isolated
from graphmotif.experiment.matches import best_match
from graphmotif.experiment.solvers import SOLVERS
from graphmotif.experiment.warmup import warm_up
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.jit import compile_seconds
from graphmotif.solvers.solution import certify

MEASURABLE_SECONDS = 0.01  # shorter runs are repeated until they add up to this
logger = logging.getLogger(__name__)


def compare_batch(batch: Batch, settings: Mapping[str, Any]) -> list[Record]:
    warm_up(["auto", *settings["solvers"]])
    timeout, seed, commands = settings["timeout"], settings["seed"], settings["external_solvers"]
    solvers = [*settings["solvers"], *commands]

    def run(record: Record, solver: str | None, folder: str) -> Outcome:
        query = batch.query(record)
        if solver is None:  # untimed: the proteins to report
            return best_match(batch.pair, query, timeout, 0, seed)
        if solver in commands:
            return run_external(commands[solver], query.pruned, timeout, Path(folder))
        return time_solver(SOLVERS[solver].load(), query.pruned, timeout, seed)

    machine = {"host": platform.node(), "processor": processor_name()}
    with tempfile.TemporaryDirectory(prefix="graphmotif-") as folder:
        steps = [(record, solver) for record in batch.records for solver in (*solvers, None)]
        tasks = [partial(run, *step, folder) for step in steps]
        outcomes = isolated(tasks, timeout, settings["memory_mb"])
        for (record, solver), outcome in zip(steps, outcomes, strict=True):
            runs = record.setdefault("runs", {})
            if solver is None:
                record |= machine | outcome
            else:
                runs[solver] = outcome
                logger.info("%s, %s: %s", record["complex"], solver, outcome)
    return batch.records


def time_solver(
    solve: Callable[[Instance, Control], Any], instance: Instance, timeout: float, seed: int
) -> Outcome:
    """The verified answer and the median time of the solver alone, on one thread."""

    def run() -> tuple[float, Any]:
        control = Control(timeout, seed=seed)
        started = time.perf_counter() - compile_seconds()
        answer = solve(instance, control)
        return time.perf_counter() - compile_seconds() - started, answer

    seconds, answer = run()
    if seconds > timeout:
        return {"status": "timeout"}
    if seconds < 5 * MEASURABLE_SECONDS:  # the first run pays for cold caches
        times = [run()[0]]
        while sum(times) < MEASURABLE_SECONDS:
            times.append(run()[0])
        seconds = statistics.median(times)
    outcome: Outcome = {"seconds": seconds}
    if not isinstance(answer, bool | int | None):
        answer = certify(instance, answer) is not None
    elif not isinstance(answer, bool | None):
        outcome["count"] = answer
    return outcome | {"status": "found" if answer else "none"}


def processor_name() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else []:
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()

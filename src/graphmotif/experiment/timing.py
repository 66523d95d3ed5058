"""Timing every solver on each complex of a batch, in one job so that the times compare."""

from __future__ import annotations

import logging
import platform
import statistics
import tempfile
import time
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, TypeVar

from graphmotif.experiment.external import command_warnings, run_external
from graphmotif.instances.batch import Batch, Failure, isolated
from graphmotif.instances.protein_matches import best_match
from graphmotif.records import Case, Search, SolverRun, TimedCase
from graphmotif.solvers.catalog import SOLVERS
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.jit import compile_seconds
from graphmotif.solvers.solution import certify
from graphmotif.solvers.warmup import warm_up

MEASURABLE_SECONDS = 0.01  # shorter runs are repeated until they add up to this,
MOST_REPEATS = 25  # or until there are enough for a steady median
Result = TypeVar("Result")
logger = logging.getLogger(__name__)


def compare_batch(batch: Batch, settings: Mapping[str, Any]) -> list[TimedCase]:
    for warning in command_warnings(settings["external_solvers"]):
        logger.warning("%s", warning)
    warm_up(["auto", *settings["solvers"]])
    runs, searches = _time_solvers(batch, settings), _find_proteins(batch, settings)
    host, processor = platform.node(), processor_name()
    return [TimedCase(case, host, processor, runs[case], searches[case]) for case in batch.cases]


def _time_solvers(batch: Batch, settings: Mapping[str, Any]) -> dict[Case, dict[str, SolverRun]]:
    timeout, commands = settings["timeout"], settings["external_solvers"]
    query_of = lru_cache(1)(batch.query)  # the solvers of one case follow each other

    def run(case: Case, solver: str, folder: Path) -> SolverRun:
        instance = query_of(case).pruned
        if solver in commands:
            return run_external(commands[solver], instance, timeout, folder)
        return time_solver(SOLVERS[solver].load(), instance, timeout, settings["seed"])

    steps = [(case, solver) for case in batch.cases for solver in (*settings["solvers"], *commands)]
    runs: dict[Case, dict[str, SolverRun]] = {case: {} for case in batch.cases}
    with tempfile.TemporaryDirectory(prefix="graphmotif-") as folder:
        tasks = [partial(run, case, solver, Path(folder)) for case, solver in steps]
        results = isolated(tasks, timeout, settings["memory_mb"])
        for (case, solver), result in zip(steps, results, strict=True):
            if isinstance(result, Failure):
                result = SolverRun(result.status, result.detail)
            runs[case][solver] = result
            logger.info("%s, %s: %s", case.complex, solver, result)
    return runs


def _find_proteins(batch: Batch, settings: Mapping[str, Any]) -> dict[Case, Search]:
    """One match of each case for matches.tsv. Most timed solvers only say yes or no."""

    def find(case: Case) -> Search:
        return best_match(batch.pair, batch.query(case), settings["timeout"], 0, settings["seed"])

    return batch.search_each(find, settings["timeout"], settings["memory_mb"])


def time_solver(
    solve: Callable[[Instance, Control], Any], instance: Instance, timeout: float, seed: int
) -> SolverRun:
    """The verified answer and the median time of the solver alone, on one thread."""

    def run() -> tuple[float, Any]:
        return timed(partial(solve, instance, Control(timeout, seed=seed)))

    seconds, answer = run()
    if seconds > timeout:
        return SolverRun("timeout")
    if seconds < 5 * MEASURABLE_SECONDS:  # the first run pays for cold caches
        times = [run()[0]]
        while sum(times) < MEASURABLE_SECONDS and len(times) < MOST_REPEATS:
            times.append(run()[0])
        seconds = statistics.median(times)
    count = None
    if not isinstance(answer, bool | int | None):
        answer = certify(instance, answer) is not None
    elif not isinstance(answer, bool | None):
        count = answer
    return SolverRun("found" if answer else "none", seconds=seconds, count=count)


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    """The seconds that `work` takes, without compiling or loading kernels, and its result."""
    started = time.perf_counter() - compile_seconds()
    result = work()
    return time.perf_counter() - compile_seconds() - started, result


def processor_name() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else []:
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()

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

from graphmotif.experiment.batches import batch_queries
from graphmotif.experiment.external import run_external
from graphmotif.experiment.isolation import Outcome, isolated
from graphmotif.experiment.matches import best_match
from graphmotif.experiment.solvers import SOLVERS
from graphmotif.experiment.warmup import warm_up
from graphmotif.files import StrPath, write_json
from graphmotif.instances.coloring import Pair, Policy
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.jit import compile_seconds
from graphmotif.solvers.solution import certify

MEASURABLE_SECONDS = 0.01  # shorter runs are repeated until they add up to this
logger = logging.getLogger(__name__)


def compare_batch(
    files: Mapping[str, Any],
    policy: Policy,
    span: tuple[int, int],
    settings: Mapping[str, Any],
    out: StrPath,
) -> None:
    pair = Pair.load(files)
    warm_up(["auto", *settings["solvers"]])
    timeout, seed = settings["timeout"], settings["seed"]
    guard = partial(isolated, timeout=timeout, memory_mb=settings["memory_mb"])
    machine = {"host": platform.node(), "processor": processor_name()}
    records = []
    for identity, query in batch_queries(pair, files, policy, *span):
        runs = {
            name: guard(partial(time_solver, SOLVERS[name].load(), query.pruned, timeout, seed))
            for name in settings["solvers"]
        }
        for name, command in settings["external_solvers"].items():
            with tempfile.TemporaryDirectory(prefix="graphmotif-") as folder:
                runs[name] = guard(
                    partial(run_external, command, query.pruned, timeout, Path(folder))
                )
        logger.info("%s: %s", identity["complex"], runs)
        match = guard(partial(best_match, pair, query, timeout, 0, seed))
        records.append(identity | machine | match | {"runs": runs})
    write_json(out, records)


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
    if seconds < 5 * MEASURABLE_SECONDS:  # the first run in a new process pays for page faults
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

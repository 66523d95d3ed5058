"""A failure costs one row."""

import itertools
import os
import signal
import time
from functools import partial

import numpy as np
import psutil
import pytest
from numba.core.compiler_lock import global_compiler_lock

from graphmotif import SearchTimeout
from graphmotif.experiment.external import run_external
from graphmotif.experiment.timing import time_solver
from graphmotif.instances import batch as isolation
from graphmotif.instances.batch import Failure
from graphmotif.records import SolverRun
from graphmotif.results import figure2
from graphmotif.results.result_tables import make_frame
from graphmotif.solvers.catalog import SOLVERS
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance, make_graph, make_palette
from graphmotif.solvers.warmup import warm_up

# The test runner has threads of its own, which a job does not.
pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")


def path():
    return Instance(make_graph(3, [(0, 1), (1, 2)]), make_palette([[0], [1], [1]], [1, 1]), 2)


def hoard():
    held = np.ones(2**25)
    time.sleep(30)
    return held


@pytest.mark.parametrize(
    ("work", "detail"),
    [
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "crashed with SIGKILL"),
        (lambda: 1 / 0, "ZeroDivisionError: division by zero"),
        (hoard, "out of memory (over 100 MB)"),
        (
            lambda: time_solver(lambda *_: np.array([0, 2]), path(), 9, 1),
            "the match falls into 2 pieces",
        ),
    ],
)
def test_failures_are_errors(work, detail):
    outcomes = isolation.isolated([lambda: {"before": 1}, work, lambda: {"after": 2}], 30, 100)
    assert list(outcomes) == [{"before": 1}, Failure("error", detail), {"after": 2}]


@pytest.mark.slow
def test_a_hanging_command_times_out_and_is_ended(tmp_path, monkeypatch):
    monkeypatch.setattr(isolation, "GRACE_SECONDS", 1)
    command = f"sh -c 'echo $$ > {tmp_path}/pid; exec sleep 600'"
    work = partial(run_external, command, path(), 1, tmp_path)
    assert list(isolation.isolated([work, dict], 1, 1000)) == [Failure("timeout"), {}]
    pid = int((tmp_path / "pid").read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).wait(20) is None


def crowded(holes=11):
    """One pigeon too many, as a motif: no match, and no solver here sees that quickly."""
    pigeons = range(1, holes + 2)
    colors, edges = [[0], *([pigeon] for pigeon in pigeons)], []
    for hole, pigeon in itertools.product(range(holes), pigeons):
        edges += [(0, len(colors)), (pigeon, len(colors))]
        colors.append([holes + 2 + hole])
    size = 2 * holes + 2
    return Instance(make_graph(len(colors), edges), make_palette(colors, [1] * size), size)


def how_it_ends(solve, patience, holes=11):
    def task():
        try:
            return solve(crowded(holes), Control(0.05))
        except SearchTimeout:
            return "stopped by itself"

    return next(isolation.isolated([task], patience, 4000))


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_solver_stops_by_itself_at_its_deadline(solver):
    warm_up([solver])
    holes = 30 if solver == "gramofone-pb" else 11  # it counts 12 pigeons in about that time
    assert how_it_ends(SOLVERS[solver].load(), 60, holes) == "stopped by itself"


def test_a_solver_that_ignores_its_deadline_is_told_apart(monkeypatch):
    monkeypatch.setattr(isolation, "GRACE_SECONDS", 0)
    assert how_it_ends(lambda *_: time.sleep(30), 0.2) == Failure("timeout")


def test_the_watchdog_waits_while_a_kernel_compiles_and_no_longer(monkeypatch):
    monkeypatch.setattr(isolation, "GRACE_SECONDS", 0)

    def compile_then_work(seconds):
        with global_compiler_lock:
            time.sleep(0.8)
        time.sleep(seconds)
        return "done"

    tasks = [partial(compile_then_work, 0), partial(compile_then_work, 30)]
    assert list(isolation.isolated(tasks, 0.4, 1000)) == ["done", Failure("timeout")]


@pytest.mark.parametrize(("seconds", "runs"), [(1e-5, 26), (0.003, 5), (0.049, 2), (0.05, 1)])
def test_a_short_run_is_repeated_for_ten_milliseconds_or_25_times(monkeypatch, seconds, runs):
    calls = []
    monkeypatch.setattr("graphmotif.experiment.timing.timed", lambda work: (seconds, work()))
    assert time_solver(lambda *_: calls.append(1), path(), 9, 1).seconds == seconds
    assert len(calls) == runs


def test_an_answer_after_the_deadline_is_a_timeout():
    assert time_solver(lambda *_: True, path(), 1e-12, 1) == SolverRun("timeout")


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("printf 'hello\\nfound v0 v1\\nseconds 0.25'", {"status": "found", "seconds": 0.25}),
        ("echo count 0", {"status": "none", "count": 0}),
        ("sh -c 'echo count $(cat {edges} {colors} {motif} | wc -l)'", {"count": 7}),
        ("echo found v1 v2", {"status": "error"}),
        *(
            (f"printf 'found\\n{line}'", {"status": "error"})
            for line in ("seconds nan", "seconds -3", "seconds inf", "count -3", "count 0", "none")
        ),
        ("printf 'found\\nseconds 31'", {"status": "timeout"}),
        ("echo hello", {"status": "error"}),
        ("no-such-program", {"status": "error"}),
    ],
)
def test_the_protocol_of_outside_solvers(command, expected, tmp_path):
    (outcome,) = isolation.isolated(
        [partial(run_external, command, path(), 30, tmp_path)], 30, 1000
    )
    assert vars(outcome).items() >= expected.items()


def test_timeouts_are_counted_and_left_out_of_the_mean():
    run = {"size": 4, "solver": "torque-dp", "implementation": "reimplementation"}
    outcomes = [("found", 1.0), ("none", 2.0), ("timeout", None), ("error", None)]
    rows = [run | {"status": status, "seconds": seconds} for status, seconds in outcomes]
    cells = figure2.cells(make_frame("runs", rows), synthetic=False)
    assert figure2.grid(cells)[1] == [
        "4",
        "1.5 s (4, 1, 1 failed)",
        "<0.1 s",
        "0.1 s",
        "<0.1 s",
        "1.6 s",
    ]

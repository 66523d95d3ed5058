"""What `graphmotif run` shows, and the locks that it releases."""

import io
import itertools
import os
import platform
import re
import subprocess

import psutil
import pytest

from graphmotif.pipeline import locks
from graphmotif.pipeline.progress import STAGES, Display, Progress
from graphmotif.records import save
from tests.projects import ROOT

ALL_RULES = [rule for rules in STAGES.values() for rule in rules]
RULES = re.findall(
    r"^(?:rule|checkpoint) (\w+):\n(.*?)(?=^\S|\Z)",
    "".join(path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk")),
    re.MULTILINE | re.DOTALL,
)


def test_every_rule_has_a_stage_a_docstring_and_a_message():
    assert {name for name, _ in RULES} == set(ALL_RULES)
    assert all(body.startswith('    """') and "    message:" in body for _, body in RULES)


class Run:
    """Jobs on two cores, by a clock of their own."""

    def __init__(self, **planned):
        self.now, self.jobs = 0, itertools.count()
        self.progress = Progress(planned | {"total": sum(planned.values())}, lambda: self.now)

    def start(self, *rules):
        jobs = {next(self.jobs): rule for rule in rules}
        for job, rule in jobs.items():
            self.progress.start(job, rule)
        return jobs

    def do(self, seconds, *rules):
        jobs = self.start(*rules)
        self.now += seconds
        for job in jobs:
            self.progress.finish(job)

    def line(self):
        Display(stream := io.StringIO()).show(self.progress)
        return stream.getvalue()


def test_the_time_left_follows_three_finished_jobs_unless_one_is_overdue():
    run = Run(search=11)
    run.do(100, "search", "search")
    jobs = run.start("search")
    assert "left" not in run.line()
    run.now += 100
    run.progress.finish(*jobs)
    run.start("search", "search")
    run.now += 40
    assert run.line().endswith("3 of 11 jobs done, 4 min so far, about 6 min left for the search\n")
    run.now += 160
    assert "about 3 min left" in run.line()
    run.now += 1
    assert "left" not in run.line()


def test_no_time_is_foretold_while_kernels_compile():
    run = Run(search=10, compile=1)
    compiling = run.start("compile")
    for _ in range(3):
        run.do(10, "search")
    run.start("search")
    assert "left" not in run.line()
    run.progress.finish(*compiling)
    assert "about 70 s left" in run.line()


def test_solving_is_neither_over_nor_timed_before_the_last_schedule_has_added_its_batches():
    run = Run(schedule=2)
    run.do(1, "schedule")
    run.progress.total_jobs += 6
    run.do(100, "compare", "compare")  # which may have compiled
    run.do(10, "compare", "compare", "compare")
    jobs = run.start("compare")
    assert "left" not in run.line()
    run.now += 10
    run.progress.finish(*jobs)
    run.do(1, "schedule")
    assert run.progress.stages()[3][1:] == (8, 9)
    run.progress.total_jobs += 3
    run.do(100, "conserve")
    run.start("conserve")
    assert run.line().endswith("9 of 11 jobs done, 4 min so far, about 20 s left for solving\n")


def test_a_long_run_with_many_warnings_stays_within_forty_lines():
    now, stream = 0, io.StringIO()
    display = Display(stream)
    progress = Progress(dict.fromkeys(ALL_RULES, 1) | {"total": len(ALL_RULES)}, lambda: now)
    for job, rule in enumerate(ALL_RULES):
        progress.start(job, rule)
        for _ in range(50):
            now += 600
            display.show(progress)
        progress.finish(job)
    display.close(
        ["Error: first\n  why", *(f"Warning: {n}\n  why" for n in range(99))], "a\nb\nend"
    )
    lines = stream.getvalue().splitlines()
    assert len(lines) == 40 and lines[-1] == "end" and "Error: first" in lines
    assert {line[:5] for line in lines} >= {f"[{stage}/5]" for stage in range(1, 6)}
    assert re.fullmatch(r"\.\.\. and \d+ more lines in the log", lines[-4])


@pytest.mark.parametrize(
    ("owner", "is_released"),
    [("dead", True), ("alive", False), ("elsewhere", False), ("of an older lock", False)],
)
def test_only_the_lock_of_a_dead_run_on_this_host_is_released(
    owner, is_released, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    lock = locks.LOCKS / "0.output.lock"
    lock.parent.mkdir(parents=True)
    lock.touch()
    with subprocess.Popen(["true"]) as ended:
        pass
    host = "another host" if owner == "elsewhere" else platform.node()
    pid = os.getpid() if owner == "alive" else ended.pid
    held = [(lock.name, lock.stat().st_mtime_ns - (owner == "of an older lock"))]
    save(locks.OWNERS / "run.json", locks.Owner(host, pid, psutil.Process().create_time(), held))
    locks.release_dead_locks()
    assert lock.exists() != is_released

"""What `graphmotif run` shows, and the locks that it releases."""

import io
import os
import platform
import re
import subprocess

import psutil
import pytest

from graphmotif.pipeline import locks
from graphmotif.pipeline.progress import GUESSES, Display, Progress
from graphmotif.records import save
from tests.projects import ROOT

RULES = re.findall(
    r"^(?:rule|checkpoint) (\w+):\n(.*?)(?=^\S|\Z)",
    "".join(path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk")),
    re.MULTILINE | re.DOTALL,
)


def test_every_rule_has_a_stage_a_docstring_and_a_message():
    assert {name for name, _ in RULES} == set(GUESSES)
    assert all(body.startswith('    """') and "    message:" in body for _, body in RULES)


def test_the_time_left_follows_the_jobs_that_have_finished():
    now = 0
    progress = Progress({"search": 10, "total": 10}, lambda: now)
    for job in (1, 2):
        progress.start(job, "search")
    now = 100
    for job in (1, 2):
        progress.finish(job)
    assert progress.seconds_left() == 8 * 100 / 2
    progress.total_jobs = 13  # screening has added three batches
    assert [counts[1:] for counts in progress.stages()] == [(0, 0), (2, 10), (0, 0), (0, 3), (0, 0)]


def test_solving_is_not_over_before_the_last_screening_has_added_its_batches():
    progress = Progress({"screen": 2, "total": 2})
    for job, rule in enumerate(["screen", "compare", "compare", "screen"]):
        progress.start(job, rule)
        progress.finish(job)
        progress.total_jobs = 4
    assert progress.stages()[3][1:] == (2, 3)


def test_a_long_run_with_many_warnings_stays_within_forty_lines():
    now, stream = 0, io.StringIO()
    display = Display(stream)
    progress = Progress(dict.fromkeys(GUESSES, 1) | {"total": len(GUESSES)}, lambda: now)
    for job, rule in enumerate(GUESSES):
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

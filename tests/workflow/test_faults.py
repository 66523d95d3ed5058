import os
import signal
import subprocess

import pytest

from tests.projects import Project, small_project

# Jobs load this at start-up. It makes the step named in HANG hang, once, at its worst moment.
HANGING = """
import os, pathlib, sys, time

def watch(event, arguments):
    hang = os.environ.get("HANG", "")
    blast = event == "subprocess.Popen" and "-query" in arguments[1] and hang == "blast"
    solve = event == "os.fork" and hang == "solve"
    write = event == "os.rename" and str(arguments[1]).endswith(hang or "?")
    if write or (blast and list(pathlib.Path("resources/hits").glob("*/*.json"))) or (
        solve and list(pathlib.Path("results").glob("*/work/*/solved/[!.]*/*.json"))
    ):
        pathlib.Path("hanging-" + hang).touch()
        time.sleep(600)

sys.addaudithook(watch)
"""


def expected(example, name):
    rows = example.findings_of("gamma", "alpha")[name]
    return [row for row in rows if row.get("solver") in (None, "auto", "mld-count")]


def assert_complete(project, example):
    for name in ("complexes.tsv", "runs.tsv", "matches.tsv"):
        assert project.findings()[name] == expected(example, name)


def test_a_killed_run_resumes_and_redoes_only_unfinished_jobs(tmp_path, example):
    project = small_project(tmp_path, solvers=["mld-count", "auto"], search_chunks=2, batch_size=6)
    (tmp_path / "hook").mkdir()
    (tmp_path / "hook/sitecustomize.py").write_text(HANGING)
    project.environment["PYTHONPATH"] = str(tmp_path / "hook")
    finished = {}
    for moment, kept in [
        ("blast", "resources/hits/*/*.json"),
        ("solve", "results/example/work/*/solved/[!.]*/*.json"),
        ("runs.tsv", "results/example/work/*/solved/[!.]*/*.json"),
    ]:
        project.environment["HANG"] = moment
        project.kill_when(tmp_path / f"hanging-{moment}", "--cores", "1")
        assert not (project.results / "runs.tsv").exists()
        assert project.stamps(kept).keys() - finished.keys()
        finished = project.stamps(kept) | finished
        assert project.stamps(".snakemake/locks/*")

    # Ctrl-C reaches the whole group of processes, as from a terminal.
    project.environment["HANG"] = "run.json"
    process = project.start(own_group=True)
    project.wait_for(tmp_path / "hanging-run.json", process)
    assert "--unlock" in Project(tmp_path, output="other.log").run(fails=True)  # a live run's lock
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait() == 130
    *before, last = project.output.read_text().splitlines()
    assert "same command again" in last and all(line.startswith("[") for line in before)

    del project.environment["HANG"]
    project.run()
    assert all(path.stat().st_mtime_ns == stamp for path, stamp in finished.items())
    assert_complete(project, example)


def test_a_full_disk_leaves_nothing_that_looks_complete(tmp_path, example, needs):
    needs("unshare")
    private = ["unshare", "--map-root-user", "--mount"]
    if subprocess.run(
        [*private, "mount", "-t", "tmpfs", "none", tmp_path], capture_output=True
    ).returncode:
        pytest.skip("this user may not mount a small disk in a private namespace")
    project = small_project(tmp_path, solvers=["mld-count", "auto"])
    project.run()
    whole = {path.name: path.read_bytes() for path in project.results.glob("*.*")}
    for name in whole.keys() - {"inputs.txt"}:
        (project.results / name).unlink()
    (project.results / "work/comparison-v3.json").unlink()
    # A disk with room for the first of the missing tables, and not for all.
    script = """
        mv results kept && mkdir results && mount -t tmpfs -o size=8m none results
        cp -a kept/. results && head -c 24k /dev/zero > results/room
        cat /dev/zero > results/filler; rm results/room
        "$@"; status=$?
        rm results/filler && rm -r kept && cp -a results kept && umount results
        rmdir results && mv kept results && exit $status
    """
    output = project.run(fails=True, prefix=[*private, "sh", "-c", script, "sh"])
    assert "No space left on device" in output
    left = {path.name: path.read_bytes() for path in project.results.glob("*.*")}
    assert "run.json" not in left and "summary.txt" not in left
    assert left == {name: whole[name] for name in left}
    project.run()
    assert_complete(project, example)

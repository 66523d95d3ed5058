"""A folder that a release has run in."""

import json
import shutil
import subprocess

import pytest

from graphmotif import read_results
from tests.projects import ROOT, conserved, found, planted, small_project


@pytest.mark.parametrize(("version", "release"), [(1, "ed1e7a1"), (2, "38bb2b0")])
def test_results_of_a_release_open_and_are_made_anew_from_its_hits(
    version, release, tmp_path, needs
):
    needs("blastp", "git", "tar")
    archive = subprocess.run(["git", "archive", release], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("this clone does not reach back to that release")
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=tmp_path, check=True)
    project = small_project(tmp_path / "study", solvers=["torque-dp"], seed=1)
    project.configure(conservation={"enabled": version > 1})
    # Spares compiling all of that release's kernels.
    (project.results / "work").mkdir(parents=True)
    for half in ("search", "others"):
        (project.results / f"work/compiled-{half}").touch()
    today = dict(project.environment)
    project.environment["PYTHONPATH"] = str(tmp_path / "src")
    if version == 1:
        project.environment["NUMBA_CACHE_DIR"] = str(tmp_path)
    else:  # Today's solvers store nothing, and are compiled already.
        solvers = "src/graphmotif/solvers"
        shutil.copytree(ROOT / solvers, tmp_path / solvers, dirs_exist_ok=True)
    project.run()
    record = project.results / "run.json"
    assert json.loads(record.read_text())["format_version"] == version
    before, searched = read_results(project.results), project.stamps("resources/hits/**/*")

    project.environment = today
    project.run()
    after = read_results(project.results)
    assert json.loads(record.read_text())["format_version"] == 3
    assert project.stamps("resources/hits/blastp*/*") == searched != {}
    assert found(project) == conserved(
        planted(project.folder / "data/truth.tsv", ("gamma", "alpha"))
    )
    table, column = [("complexes", "colored"), ("conservation", "member_status")][version - 1]
    assert before[table][column].isna().all() and after[table][column].notna().any()
    assert before["runs"]["status"].tolist() == after["runs"]["status"].tolist()

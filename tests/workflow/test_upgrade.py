"""A folder that the first release has run in."""

import json
import subprocess

import pytest

from graphmotif import read_results
from tests.projects import ROOT, conserved, found, planted, small_project

FIRST_RELEASE = "ed1e7a1"


def test_results_of_the_first_release_open_and_are_made_anew_from_its_hits(tmp_path, needs):
    needs("blastp", "git", "tar")
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("this clone does not reach back to the first release")
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=tmp_path, check=True)
    project = small_project(tmp_path / "study", solvers=["torque-dp"], seed=1)
    # Spares compiling all of that release's kernels.
    (project.results / "work").mkdir(parents=True)
    for half in ("search", "others"):
        (project.results / f"work/compiled-{half}").touch()
    today = dict(project.environment)
    project.environment |= {"PYTHONPATH": str(tmp_path / "src"), "NUMBA_CACHE_DIR": str(tmp_path)}
    project.run()
    record = project.results / "run.json"
    assert json.loads(record.read_text())["format_version"] == 1
    before, searched = read_results(project.results), project.stamps("resources/hits/**/*")

    project.environment = today
    project.run()
    after = read_results(project.results)
    assert json.loads(record.read_text())["format_version"] == 2
    assert project.stamps("resources/hits/**/*") == searched != {}
    assert found(project) == conserved(
        planted(project.folder / "data/truth.tsv", ("gamma", "alpha"))
    )
    assert before["complexes"]["colored"].isna().all() and after["complexes"]["colored"].max() > 0
    assert before["runs"]["status"].tolist() == after["runs"]["status"].tolist()

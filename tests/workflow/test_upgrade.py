"""A folder that a release has run in."""

import json
import subprocess

import pytest

from graphmotif import read_results
from tests.projects import ROOT, conserved, found, planted, small_project

STORED = "resources/hits/**/*"


@pytest.mark.parametrize(("version", "release"), [(1, "ed1e7a1"), (2, "38bb2b0"), (3, "91cb515")])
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
    project.environment["NUMBA_CACHE_DIR"] = str(tmp_path)
    project.run()
    record = project.results / "run.json"
    assert json.loads(record.read_text())["format_version"] == version
    before, searched = read_results(project.results), project.stamps(STORED)

    project.environment = today
    project.run()
    after = read_results(project.results)
    assert json.loads(record.read_text())["format_version"] == 3
    # Only format 2 had matches by evidence without the search of whole proteomes.
    assert project.stamps("resources/hits/blastp*/*" if version == 2 else STORED) == searched != {}
    assert found(project) == conserved(
        planted(project.folder / "data/truth.tsv", ("gamma", "alpha"))
    )
    if version < 3:
        table, column = [("complexes", "colored"), ("conservation", "member_status")][version - 1]
        assert before[table][column].isna().all() and after[table][column].notna().any()
    else:
        for table in before.keys() - {"runs", "figure2"}:  # which hold times
            assert before[table].equals(after[table]), table
    assert before["runs"]["status"].tolist() == after["runs"]["status"].tolist()

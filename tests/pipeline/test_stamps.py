"""What a run finds out about its files before any job starts."""

import os
from pathlib import Path

import pytest

from graphmotif import InputError
from graphmotif.config.settings import load_settings
from graphmotif.files import write_json, write_text
from graphmotif.pipeline.lost_pairs import find_lost_pairs
from graphmotif.pipeline.messages import keep_warnings, kept_warnings
from graphmotif.pipeline.plan import Plan
from graphmotif.results.provenance import move_aside
from graphmotif.sources import stored as checksums

OWN_FILES = ["cx", "cx.fasta", "net", "net.fasta", "map", "hits/fly_own.tsv"]
SHEETS = {
    "species": "name,source,sequences\nfly,cx,cx.fasta\n",
    "networks": "name,taxon,source,sequences,mapping\n"
    "own,,net,net.fasta,map\nyeast,4932,string,,\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for path, text in (dict.fromkeys(OWN_FILES, "old\n") | SHEETS).items():
        write_text(path, text)


def make_plan(**changes):
    config = {"name": "run", "species": "species", "networks": "networks", "hits_dir": "hits"}
    return Plan(load_settings(config | changes))


def stamp_times():
    return {str(path): path.stat().st_mtime_ns for path in Path("resources").rglob("*.sha256")}


def test_a_stamp_follows_the_content_of_its_file_and_not_the_date(monkeypatch):
    monkeypatch.setattr(checksums, "SETTLING_SECONDS", 0)
    inputs = make_plan().inputs
    download = next(iter(inputs.of_downloads))
    write_text(download, "old\n")
    for path in [*OWN_FILES, *SHEETS, download]:
        inputs.refresh()
        os.utime(inputs.stamp(path), (1, 1))
        before = stamp_times()
        os.utime(path)
        inputs.refresh()
        assert stamp_times() == before
        date = Path(path).stat().st_mtime_ns
        write_text(path, Path(path).read_text().upper())
        os.utime(path, ns=(date, date))
        inputs.refresh()
        assert [stamp for stamp, _ in stamp_times().items() - before.items()] == [
            inputs.stamp(path)
        ]
    Path(download).unlink()
    inputs.refresh()
    assert inputs.stamp(download) not in stamp_times()


def test_an_unchanged_file_is_hashed_once_it_has_settled_and_never_again(monkeypatch):
    hashed = []
    monkeypatch.setattr(checksums, "sha256_of", lambda path: hashed.append(path) or "digest")
    for settling, expected in [(600, 2), (0, 3)]:
        monkeypatch.setattr(checksums, "SETTLING_SECONDS", settling)
        assert checksums.checksum("net") == checksums.checksum("net") == "digest"
        assert len(hashed) == expected


@pytest.mark.parametrize(
    ("stored", "downloads", "expected"),
    [
        ({}, {}, "12.5"),
        ({"12.0": "2026"}, {}, "12.0"),
        ({"12.0": "2026", "12.5": "2027"}, {}, "12.0"),
        ({"12.0": "2027", "12.5": "2026"}, {}, "12.5"),
        ({"11.5": "2026"}, {}, "12.5"),
        ({"12.0": "2026"}, {"releases": {"string": "12.5"}}, "12.5"),
        ({}, {"checksums": {"string/12.0/4932.protein.info.v12.0.txt.gz": "a" * 64}}, "12.0"),
    ],
)
def test_a_project_stays_with_its_release_of_string(stored, downloads, expected):
    for release, date in stored.items():
        write_text(file := f"resources/downloads/string/{release}/any.gz", "")
        write_json(f"{file}.json", {"date": date})
    remotes = make_plan(downloads=downloads).settings.remotes.values()
    assert {remote.release for remote in remotes} == {expected}


def test_a_run_does_not_overwrite_the_hit_tables_that_it_is_given():
    write_text("results/run/hits/blastp/fly_own.tsv", "")
    with pytest.raises(InputError, match="overwrite its own hits_dir"):
        make_plan(hits_dir="results/run/hits/blastp").check_stored_files()


def test_a_failure_loses_its_own_pairs_and_not_those_of_its_group():
    plan = make_plan()
    plan.inputs.refresh()

    def causes():
        return {one.network: one.cause for one in find_lost_pairs(plan, 0)}

    # No input has been read, as on a cluster where one group of jobs waits for the download.
    assert causes() == {"yeast": "the network yeast or its sequences could not be downloaded"}
    write_text(log := f"{plan.logs}/collect_hits/blastp/x.log", "Error: no\nFailed: fly_owner\n")
    assert "own" not in causes()
    write_text(log, "Error: no row joins\nFailed: fly_own\n")
    assert causes()["own"] == "the hit table could not be used"
    rest = Plan(plan.settings, lost=find_lost_pairs(plan, 0)[:1]).settings
    assert (rest.pairs, list(rest.networks)) == ([("fly", "yeast")], ["yeast"])


def test_a_table_whose_job_was_killed_is_lost_without_any_error():
    write_text("networks", "name,source,sequences\nown,net,net.fasta\nother,net,net.fasta\n")
    plan = make_plan()
    plan.inputs.refresh()
    for report in plan.input_reports()[:3]:
        write_text(report, "")
    assert [one.network for one in find_lost_pairs(plan, 0)] == ["own"]


def test_only_a_new_or_changed_input_has_its_search_wait_for_the_report():
    plan = make_plan()
    plan.inputs.refresh()
    marks = plan.checked(plan.settings.pairs)
    assert list(plan.unchecked()) == marks and len(marks) == 3

    def unchecked():
        plan = make_plan()
        plan.inputs.refresh()
        return [Path(mark).name for mark in plan.unchecked()]

    for mark, state in list(plan.unchecked().items())[:2]:
        write_text(mark, state.text())
        os.utime(mark, (1, 1))
    assert unchecked() == ["yeast"]  # which is still to be downloaded
    write_text("map", "new\n")
    assert unchecked() == ["own", "yeast"]
    write_text("species", "name,source,sequences,format\nfly,cx,cx.fasta,gmt\n")
    assert unchecked() == ["fly", "own", "yeast"]


def test_warnings_last_until_their_job_runs_without_them():
    keep_warnings(["work/a", "table.tsv"], ["first", "both"])
    keep_warnings(["work/b"], ["both"])
    assert kept_warnings(["work/a", "work/b", "table.tsv"]) == ["first", "both"]
    keep_warnings(["work/a"], [])
    assert kept_warnings(["work/a", "work/b"]) == ["both"]


def test_hit_tables_that_are_no_longer_made_are_moved_aside():
    for name in ("blastp/a_b", "blastp/gone_b", "diamond/a_b", "mine/a_b"):
        write_text(f"run/hits/{name}.tsv", name)
    move_aside(Path("run"), [], ["run/hits/blastp/a_b.tsv"])
    moved = {path.read_text() for path in Path("run/earlier").rglob("*.tsv")}
    assert moved == {"blastp/gone_b", "diamond/a_b"}
    assert len(list(Path("run/hits").rglob("*.tsv"))) == 2

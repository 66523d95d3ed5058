"""Small pairs that share their jobs."""

import json
import re

from benchmarks.waiting import write_study
from tests.projects import ROOT, Project, found

STUDY = "--configfile", "study.yaml", "--config", "solvers=auto"


def keep_rows(path, count):
    path.write_text("".join(path.read_text().splitlines(keepends=True)[: 1 + count]))


def test_a_bad_table_costs_its_own_pair_and_an_addition_solves_no_other_again(tmp_path):
    project = Project(tmp_path, "study")
    write_study(tmp_path, 3)
    keep_rows(tmp_path / "species.tsv", 2)
    keep_rows(tmp_path / "networks.tsv", 2)
    (tmp_path / "hits/s0_n1.tsv").write_text((tmp_path / "hits/s1_n0.tsv").read_text())
    assert "1 of 4 pairs are missing" in project.run("--keep-going", *STUDY, fails=True)
    record = json.loads((project.results / "run.json").read_text())
    assert record["missing_pairs"] == [
        {"species": "s0", "network": "n1", "cause": "the hit table could not be used"}
    ]
    before = project.table("runs.tsv")
    assert len(before) == 30

    write_study(tmp_path, 3)
    project.run(*STUDY)
    for rule in ("collect_hits", "homologues", "compare", "conserve", "significance"):
        assert project.jobs()[rule] == 1
    runs = project.table("runs.tsv")
    assert all(row in runs for row in before)  # with the very same times
    pairs = [(f"s{one}", f"n{other}") for one in range(3) for other in range(3)]
    assert [(row["species"], row["network"]) for row in runs[::10]] == pairs
    assert len(found(project)) == 90
    members = project.table("conservation.tsv")
    assert len(members) == 9 * 45
    for row in members:
        assert row["protein"] == row["network"].upper() + row["member"].removeprefix(
            row["species"].upper()
        )
    assert len(list(project.results.glob("work/pairs-*/hits/blastp/*/"))) == 1
    assert "Nothing to be done" in project.run(*STUDY)

    # The rules can still be named, and a deleted table comes back without any solving.
    (table := project.results / "hits/blastp/s2_n0.tsv").unlink()
    project.run(table.relative_to(tmp_path), *STUDY)
    assert set(project.jobs()) == {"pair_hits"} and "\nS2C0M0\tN0C0M0\t" in table.read_text()
    planned = project.run(*STUDY, "--dry-run", "--forcerun", "compare")
    assert re.search(r"^compare +2$", planned, re.MULTILINE) and "\nconserve " not in planned


# Jobs load this at start-up, and fail when they are about to finish the output named in FAIL.
FAILING = """
import os, sys

def watch(event, arguments):
    if event == "os.rename" and os.environ.get("FAIL", "?") in str(arguments[1]):
        os._exit(1)

sys.addaudithook(watch)
"""


def test_a_step_that_failed_after_a_change_of_settings_is_taken_again(tmp_path):
    project = Project(tmp_path, "study")
    write_study(tmp_path, 1)
    (tmp_path / "sitecustomize.py").write_text(FAILING)
    project.environment["PYTHONPATH"] = str(tmp_path)
    project.run(*STUDY)
    for output, change, rule in [
        ("/solved/", "conservation={alternatives: 0}", "conserve"),
        ("/screened/", "max_size=4", "screen"),
    ]:
        project.environment["FAIL"] = output
        project.run(*STUDY, change, fails=True)
        del project.environment["FAIL"]
        project.run(*STUDY, change)
        assert project.jobs()[rule] == project.jobs()["report"] == 1
    assert {row["size"] for row in project.table("runs.tsv")} == {"4"}


def test_no_rule_has_an_ancient_input():
    """Snakemake would not see that such a rule's settings have changed: its issue 4166."""
    rules = [path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk")]
    assert rules and not any("ancient(" in text for text in rules)

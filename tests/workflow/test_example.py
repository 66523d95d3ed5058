import json
import re
import zipfile

import networkx as nx
import pandas as pd
import pytest

from graphmotif import read_complexes, read_results
from graphmotif.files import sha256_of
from tests.projects import ROOT, conserved, found, key, planted


@pytest.fixture
def truth(example):
    return planted(example.folder / "resources/example/seed-1/truth.tsv")


def test_every_solver_finds_what_was_planted(example, truth):
    feasible = {pair for pair, (fate, *_) in truth.items() if fate in ("conserved", "broken")}
    complexes, runs = example.table("complexes.tsv"), example.table("runs.tsv")
    assert {key(row) for row in complexes} == set(truth)
    assert {key(row) for row in complexes if row["feasible"] == "true"} == feasible
    assert all((row["feasible"] == "true") == (row["reason"] == "") for row in complexes)
    assert len(runs) == 6 * len(feasible)
    for row in runs:
        assert row["status"] == ("found" if key(row) in conserved(truth) else "none")
        assert float(row["seconds"]) > 0
        assert row["host"] and row["processor"]
        assert (row["count"] != "") == row["solver"].endswith("count")
        assert (row["implementation"] == "reimplementation") == (
            row["solver"][-3:] in ("-dp", "-pb")
        )
    assert {key(row) for row in example.table("matches.tsv")} == found(example)


def test_the_verdicts_are_those_planted(example, truth):
    summary = {key(row): row for row in example.table("conservation_summary.tsv")}
    verdicts = {
        "absent": "homologues without network support",
        "paralogous": "too few homologues",
        "small": "not tested",
        "only hub": "homologues without network support",
    }
    by_chance = 0
    for pair, (fate, *_) in truth.items():
        if fate == "random":
            by_chance += summary[pair]["verdict"] == "conserved"
        else:
            assert summary[pair]["verdict"] == verdicts.get(fate, "conserved"), pair
        subunits = {"small": [""], "paralogous": ["none"], "diverged": ["most"]}
        assert summary[pair]["subunits"] in subunits.get(fate, ["all"]), pair
    # Two random proteins may happen to interact, and the q-value says how often that may mislead.
    assert by_chance <= 0.05 * sum(row["verdict"] == "conserved" for row in summary.values())


def test_matches_hold_the_planted_proteins_and_never_the_hub(example, truth):
    members = example.table("conservation.tsv")
    sizes = {key(row): int(row["size"]) for row in example.table("complexes.tsv")}
    assert "hsp70" not in {row["gene"] for row in members}
    for pair, (fate, *_) in truth.items():
        rows = [row for row in members if key(row) == pair]
        if fate == "split":
            assert sorted(row["part"] for row in rows) == [*"11112222"]
        if fate == "diverged":
            assert [(r["role"], r["gene"] or r["member_gene"], r["note"]) for r in rows[-2:]] == [
                ("inserted", "cpx24g", ""),
                ("missing", "cpx24g", "no homologue"),
            ]
        statuses = [row["member_status"] for row in rows if row["member"]]
        assert len(statuses) == (0 if fate == "small" else sizes[pair])
        if fate in ("outside", "absent"):
            assert statuses[-1] == "outside the network"
        if fate == "paralogous":
            assert set(statuses) == {"none detected"}
    faint = {row["member_status"] for row in members if row["member_gene"] == "cpx31f"}
    assert faint == {"diverged, supported by the network"}
    matched = [row for row in members if row["role"] == "matched"]
    assert all(row["gene"].partition("_")[0] == row["member_gene"] for row in matched)
    graph = nx.read_graphml(example.results / "matches.graphml")
    drawn = sorted(row["role"] for row in members if row["status"] == "found")
    assert sorted(role for _, role in graph.nodes(data="role")) == drawn
    book = pd.read_excel(example.results / "results.xlsx", None, dtype=str, keep_default_na=False)
    assert book["conservation"]["gene"].tolist() == [row["gene"] for row in members]


def test_the_figure_is_labelled_in_every_format(example):
    for name in ("figure2.tsv", "figure2.md", "figure2.tex", "figure2.svg", "report.html"):
        text = (example.results / name).read_text().lower()
        assert all(word in text for word in ("synthetic", "reimplementation", "published")), name
    cell = next(
        c for c in example.table("figure2.tsv") if (c["size"], c["solver"]) == ("4", "torque-dp")
    )
    times = [
        float(r["seconds"])
        for r in example.table("runs.tsv")
        if (r["size"], r["solver"]) == ("4", "torque-dp")
    ]
    assert (cell["instances"], cell["timeouts"], cell["published_seconds"]) == (
        str(len(times)),
        "0",
        "1.6",
    )
    assert float(cell["mean_seconds"]) == pytest.approx(sum(times) / len(times), rel=1e-4)


def test_the_run_says_what_it_read_before_searching_and_ends_with_a_summary(example, truth):
    whole = (example.folder / "first-whole.log").read_text()
    assert whole.index("have a sequence (100.0%)") < whole.index("Searching the network")
    output = (example.folder / "first.log").read_text()
    assert len(output.splitlines()) <= 40 < len(whole.splitlines())
    assert re.search(
        r"^\[2/5\] Finding homologues: \d of 7 jobs done, \d+ s so far", output, re.MULTILINE
    )
    assert f"{len(conserved(truth))} have a match" in output[-700:]
    verdicts = [(r["network"], r["verdict"]) for r in example.table("conservation_summary.tsv")]
    assert f"{verdicts.count(('alpha', 'conserved'))} of 59 in alpha" in output
    assert "results/example/report.html" in output[-700:]


def test_the_stages_are_counted(example):
    tables = read_results(example.results)
    cases = tables["complexes"]
    assert (cases["colored"] >= cases["after_pruning"]).all()
    feasible = cases[cases["feasible"]]
    assert (feasible["after_pruning"] >= feasible["size"]).all()
    # The homologues of one complex, counted from the hit table.
    first = feasible.iloc[0]
    complexes = read_complexes(
        example.folder / f"resources/example/seed-1/{first.species}.complexes.tsv"
    )
    hits = example.table(f"hits/blastp/{first.species}_{first.network}.tsv")
    members = complexes[first.complex].members
    assert first.colored == len({hit["subject"] for hit in hits if hit["query"] in members})


def test_the_record_of_the_run(example):
    record = json.loads((example.results / "run.json").read_text())
    assert (record["format_version"], record["data"], record["seed"]) == (3, "synthetic", 1)
    assert record["config"]["evalue"] == 1e-7
    assert record["aligners"][0].startswith("blastp: 2.")
    assert len(record["inputs"]) == 10
    assert all(f["sha256"] == sha256_of(example.folder / p) for p, f in record["inputs"].items())


def test_a_second_run_does_nothing_and_snakemake_reports(example_copy):
    before = example_copy.stamps("res*/**/*")
    assert "Nothing to be done" in example_copy.run()
    assert "Building DAG" in example_copy.run("--show-log")
    example_copy.run("--report", "report.zip")
    with zipfile.ZipFile(example_copy.folder / "report.zip") as archive:
        assert (example_copy.results / "report.html").read_bytes() in map(
            archive.read, archive.namelist()
        )
    assert example_copy.stamps("res*/**/*") == before


def test_a_config_with_a_budget_gets_the_fewest_gaps_and_rewired_networks(example_copy, truth):
    before = example_copy.stamps("results/example/work/comparison-*/solved/*/*.json")
    test = {"enabled": True, "draws": 49}
    example_copy.configure(conservation={"enabled": True, "insertions": 2, "significance": test})
    example_copy.run()
    assert example_copy.stamps("results/example/work/comparison-*/solved/*/*.json") == before != {}
    summary = {key(row): row for row in example_copy.table("conservation_summary.tsv")}
    for pair, (fate, insertions, deletions) in truth.items():
        row = summary[pair]
        if fate in ("absent", "small"):
            assert row["status"] == "infeasible"
        elif fate not in ("broken", "random", "outside", "paralogous"):
            assert row["status"] == "found"
            assert (int(row["missing"]), int(row["inserted"])) <= (int(deletions), int(insertions))
        if fate == "conserved":
            assert int(row["observed"]) >= 1 > float(row["expected"])
            assert 0.02 <= float(row["p_value"]) <= float(row["q_value"]) < 0.2


def test_the_manual_draws_the_rules(example_copy):
    dot = example_copy.run("--rulegraph")
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
    edges = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", dot)}
    drawn = set(re.findall(r"(\w+) --> (\w+)", (ROOT / "docs/workflow.md").read_text()))
    assert drawn == {edge for edge in edges if edge[1] != "all"}

"""What users change: species, settings, names, solvers and hit tables."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

from graphmotif.config.datasets import slug
from tests.projects import ROOT, conserved, found, own_files, planted, small_project

SOLVED = "results/example/work/comparison-*/solved/*/*.json"


@pytest.fixture
def project(tmp_path, needs):
    needs("blastp")
    return small_project(tmp_path / "my project")


def truth(project, *pairs):
    return conserved(planted(project.folder / "data/truth.tsv", *pairs))


def test_a_new_species_or_setting_redoes_only_what_depends_on_it(project):
    project.run()
    solved = project.stamps(SOLVED)
    searched = project.stamps("resources/hits/**/*")
    assert found(project) == truth(project, ("gamma", "alpha"))

    # The twin has gamma's sequences, and stands above it in the sheet.
    gamma = own_files("gamma", "complexes")
    project.sheet("species", own_files("gamma", "complexes", "twin"), gamma)
    project.run()
    assert project.stamps("resources/hits/**/*") == searched
    assert {pair[2] for pair in found(project) if pair[0] == "twin"} == {
        p[2] for p in truth(project, ("gamma", "alpha"))
    }

    project.sheet("species", own_files("beta", "complexes"), gamma)
    project.run()
    assert found(project) == truth(project, ("gamma", "alpha"), ("beta", "alpha"))
    assert len(solved) == project.jobs()["compare"] == 1
    assert all(path.stat().st_mtime_ns == stamp for path, stamp in (solved | searched).items())
    assert len(project.stamps(SOLVED)) == 3  # the twin's batch is kept for its return

    hits = project.stamps("results/example/hits/**/*")
    project.run("--config", "timeout=100", "solvers=auto", "max_size=6")
    assert project.jobs()["search"] == 0 < project.jobs()["compare"]
    assert project.stamps("results/example/hits/**/*") == hits
    assert {(row["solver"], int(row["size"]) <= 6) for row in project.table("runs.tsv")} == {
        ("auto", True)
    }


def test_tables_follow_a_removed_species_and_a_stricter_e_value(project):
    """Both rerun the search, while a batch has no hits among the inputs that Snakemake sees."""
    gamma = own_files("gamma", "complexes")
    project.sheet("species", own_files("beta", "complexes"), gamma)
    project.run()
    project.sheet("species", gamma)
    project.run("--config", "solvers=auto")
    assert {(row["species"], row["solver"]) for row in project.table("runs.tsv")} == {
        ("gamma", "auto")
    }

    hits = "hits/blastp/gamma_alpha.tsv"
    assert max(float(row["evalue"]) for row in project.table(hits)) > 1e-70
    project.run("--config", "solvers=auto", "evalue=1e-70")
    assert max(float(row["evalue"]) for row in project.table(hits)) <= 1e-70
    assert found(project) < truth(project, ("gamma", "alpha"))


def test_odd_names_and_files_from_windows(project):
    species, network, name = '=cmd|"a b"/{c}<d>', "../ré seau's <$(x)>", "run/1 <e> %"
    data = project.folder / "data"
    (data / "gamma.fasta").rename(data / "ж {1} <x>.fasta")
    config = project.folder / "config"
    quoted = species.replace('"', '""')
    sheet = (
        f'Mine\r\n\r\nName;Source;Sequences\r\n"{quoted}";gamma.complexes.tsv;ж {{1}} <x>.fasta\r\n'
    )
    (config / "species.tsv").write_bytes(sheet.encode("utf-16"))
    project.sheet("networks", own_files("alpha", "network", network))
    project.configure(name=name, evalue="1,0e-7", max_size=4, batch_size=1)
    (config / "saved.yaml").write_bytes((config / "config.yaml").read_text().encode("utf-16"))
    project.run("--configfile", "config/saved.yaml")

    project.results = project.folder / "results" / slug(name)
    runs = project.table("runs.tsv")
    assert {(row["species"], row["network"]) for row in runs} == {(species, network)}
    assert found(project)
    assert project.jobs()["compare"] == len(runs) / 2 > 1
    assert (project.results / "runs.tsv").read_text().splitlines()[1].startswith("\"'=cmd")


def test_own_hits_and_outside_solvers(project, example):
    (project.folder / "hits").mkdir()
    shutil.copy(example.results / "hits/blastp/gamma_alpha.tsv", project.folder / "hits")
    project.sheet("networks", own_files("alpha", "network")[:2])
    python = shlex.quote(sys.executable)
    (project.folder / "solver.py").write_text(
        "import json, sys, networkx, graphmotif\n"
        "case = json.load(open(sys.argv[1]))\n"
        "match = graphmotif.find(networkx.Graph(case['edges']), case['colors'], case['motif'])\n"
        "print(*(['found', *match.vertices] if match else ['none']))\n"
    )
    solvers = {"my_tool & co": f"{python} solver.py {{instance}}", "crash": "sh -c 'kill -SEGV $$'"}
    project.configure(hits_dir="hits", max_size=4, external_solvers=solvers)
    project.run()
    assert project.jobs()["search"] == 0 < project.jobs()["pair_hits"]
    statuses = {
        name: [r["status"] for r in project.table("runs.tsv") if r["solver"] == name]
        for name in ("auto", *solvers)
    }
    assert statuses["my_tool & co"] == statuses["auto"]
    assert "found" in statuses["auto"] and set(statuses["crash"]) == {"error"}
    assert r"my\_tool \& co" in (project.results / "figure2.tex").read_text()

    assert "gamma_alpha.tsv: hits, " in (project.results / "inputs.txt").read_text()

    first = min(found(project))
    project.configure(external_solvers={"liar": "echo none"})
    output = project.run(fails=True)
    assert f"complex {first[2]} of gamma in the network alpha" in output
    assert "liar: none" in output
    assert not (project.results / "runs.tsv").exists()


def test_low_coverage_stops_the_run_before_blast(project):
    project.sheet("networks", ("alpha", "alpha.network.tsv", "beta.fasta"))
    output = project.run(fails=True)
    assert "below the minimum coverage" in output and "In the FASTA:" in output
    assert "Searching the network" not in project.log()


def test_the_documented_module_runs_diamond_under_a_prefix_beside_the_hosts_keys(project, needs):
    needs("diamond")
    project.sheet("networks", ("alpha", "synthetic"))  # a generated file beside the user's own
    project.configure(aligner="diamond", samples="samples.tsv", timout=3)
    recipe = re.search(r"```python\n(.*?)```", (ROOT / "docs/workflow.md").read_text(), re.DOTALL)[
        1
    ]
    assert 'prefix: "motifs"' in recipe
    (project.folder / "Snakefile").write_text(recipe.replace("path/to/graphmotif", str(ROOT)))
    command = [sys.executable, "-m", "snakemake", "--cores", "2"]
    result = subprocess.run(command, cwd=project.folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr[-4000:]
    assert re.findall("ignores '(.*?)'", result.stderr) == ["timout"]
    project.results = project.folder / "motifs/results/example"
    assert found(project) == truth(project, ("gamma", "alpha"))
    assert (project.results / "hits/diamond/gamma_alpha.tsv").exists()
    assert not project.stamps("res*/**/*")

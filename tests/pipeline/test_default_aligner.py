"""The aligner of a run whose config names none, on a host without BLAST+."""

from pathlib import Path
from types import SimpleNamespace

import pytest
from snakemake.settings.types import DeploymentMethod, DeploymentSettings

from graphmotif.cli.config_check import check_inputs
from graphmotif.files import write_fasta, write_json, write_text
from graphmotif.homology.stores import digest
from graphmotif.pipeline.startup import start

CONFIG = {"name": "run", "species": "species.csv", "networks": "networks.csv"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setattr("sys.executable", "python")
    write_fasta("all.fasta", [(name, "MKV") for name in ("A1", "A2", "A3", "A4", "P1", "P2")])
    write_text("cx.tsv", "complex\tmembers\nc\tA1;A2;A3;A4\n")
    write_text("net.tsv", "protein1\tprotein2\nP1\tP2\n")
    write_text("species.csv", "name,source,sequences\nfly,cx.tsv,all.fasta\n")
    write_text("networks.csv", "name,source,sequences\nyeast,net.tsv,all.fasta\n")


def started(is_main=True, methods=(), **changes):
    """The plan that the Snakefile gets, on the submitting host or in a job on a cluster."""
    paths = SimpleNamespace(replace_prefix=str)
    workflow = SimpleNamespace(
        modifier=SimpleNamespace(is_main_snakefile=lambda: True, path_modifier=paths),
        is_main_process=is_main,
        deployment_settings=DeploymentSettings(deployment_method=set(methods)),
    )
    return start(workflow, CONFIG | changes)


def install_blast():
    for program in ("bin/blastp", "bin/makeblastdb"):
        write_text(program, "#!/bin/sh\n")
        Path(program).chmod(0o755)


def test_jobs_follow_the_submitting_host_whatever_their_node_has(monkeypatch):
    plan = started()
    assert plan.aligners == ["pyhmmer"] and "BLAST+ was not found" in plan.aligner_warnings()[0]
    install_blast()
    assert started(is_main=False).aligners == ["pyhmmer"]
    assert started().aligners == ["blastp"]
    monkeypatch.setenv("PATH", "")
    assert started(is_main=False).aligners == ["blastp"]


@pytest.mark.parametrize(
    ("changes", "aligners"),
    [
        ({"methods": [DeploymentMethod.CONDA]}, ["blastp"]),
        ({"hits_dir": "hits"}, ["blastp"]),
        ({"aligner": "blastp"}, ["blastp"]),
        ({"aligner": "pyhmmer"}, ["pyhmmer"]),
    ],
)
def test_no_fallback_with_conda_supplied_hits_or_a_named_aligner(changes, aligners):
    write_text("hits/fly_yeast.tsv", "A1\tP1\t1e-9\t50\n")
    plan = started(**changes)
    assert (plan.aligners, plan.aligner_warnings()) == (aligners, [])


def test_a_run_that_was_searched_with_blastp_stays_with_it():
    write_json("results/run/work/search/blastp/yeast/0.json", {})
    assert started().aligners == ["blastp"]
    assert started(name="another").aligners == ["pyhmmer"]


def test_only_a_store_of_the_runs_own_network_keeps_it_with_blastp():
    for subjects, aligner in [("MAA MCC", "pyhmmer"), ("MKV MKV", "blastp")]:
        about = digest(f"blastp: 2.16.0+ {subjects}")[:16]
        write_json(f"resources/hits/blastp-1e-07-{about}/piece.json", {})
        assert started().aligners == [aligner]
    assert "Aligner: the stored hits of blastp" in "".join(check_inputs(started().settings))
    assert started(evalue=1e-3).aligners == ["pyhmmer"]

"""`query` and `init` with --of and --in, from names to answers through the loopback mirror."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import platformdirs
import pytest
from click.testing import CliRunner

import graphmotif
from graphmotif.cli import main
from graphmotif.sources.databases import DownloadSettings, complex_remotes
from graphmotif.sources.synthetic import write_example
from tests.mirror import (
    Mirror,
    fill_with_paper_species,
    fill_with_real_files,
    serve_as_fission_yeast,
)
from tests.projects import Project

pytestmark = pytest.mark.slow
BOTH_YEASTS = "--of", "human", "--in", "yeast", "--in", "fission yeast"


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    """Only the compiled kernels are shared with the other tests."""
    kernels = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("graphmotif")
    monkeypatch.setenv("NUMBA_CACHE_DIR", kernels)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "my cache"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def served():
    with Mirror(page_size=1000) as server:
        fill_with_paper_species(server)
        serve_as_fission_yeast(server)
        yield server


@pytest.fixture
def mirror(served):
    served.requests.clear()
    return served


def cli(mirror, *arguments, status=0):
    arguments = ["query", "--mirror", mirror.url, *arguments]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def table_in(output):
    table = output[output.index("\nsubunit ") :].strip().partition("\n\n")[0]
    return [re.split("  +", line) for line in table.splitlines()]


def test_human_tfiih_in_yeast_from_real_files_and_again_without_a_network(shared):
    arguments = "--complex", "TFIIH", *BOTH_YEASTS, "--html", "tfiih.html"
    with Mirror(page_size=30_000) as mirror:
        fill_with_real_files(mirror, shared)
        serve_as_fission_yeast(mirror, has_experiments=False)
        # Reading and searching all human proteins would double the time of this test.
        human = complex_remotes("complexportal", 9606, DownloadSettings()).sequences
        records = re.split(rb"(?m)^(?=>)", mirror.content(human))
        related = re.compile(rb"GN=(ERCC|CDK|CCN|MNAT|GTF2)")
        kept = (one for n, one in enumerate(records) if n % 20 == 0 or related.search(one))
        mirror.serve(human, b"".join(kept))
        first = cli(mirror, *arguments)
    assert "In yeast\n  Subunits: 10 of 10 found (all).\n  Verdict: conserved." in first.stdout
    header, *rows = table_in(first.stdout)
    assert header == ["subunit", "member", "yeast", "fission yeast"]
    assert {row[0]: row[2].split()[0] for row in rows} == {
        "ERCC2": "RAD3",
        "ERCC3": "SSL2",
        "CDK7": "KIN28",
        "CCNH": "CCL1",
        "MNAT1": "TFB3",
        "GTF2H1": "TFB1",
        "GTF2H2": "SSL1",
        "GTF2H3": "TFB4",
        "GTF2H4": "TFB2",
        "GTF2H5": "TFB5",
    }
    assert {row[3] for row in rows} == {"none detected"}  # in the simulated stand-in
    assert "taken to be 1009" in first.stdout and "non-commercial" in first.stdout
    assert "9606.fasta: 100%" in first.stderr and "yeast: searching for 10 seq" in first.stderr
    page = Path("tfiih.html").read_text()
    assert "STRING (release 12.5, downloaded on" in page and "CORUM (release" in page
    assert "3,384 proteins, 43,030 edges" in page

    # What makes it quick: no file is parsed, and the slow libraries are not loaded.
    Path("tfiih.html").unlink()
    code = (
        "import sys; from graphmotif.cli import main; from graphmotif.readers.tables import table; "
        "table.Table = None; main(standalone_mode=False); "
        "assert not {'numba', 'scipy', 'requests'} & set(sys.modules)"
    )
    command = [sys.executable, "-c", code, "query", "--mirror", mirror.url, *arguments]
    again = subprocess.run(command, capture_output=True, text=True)
    assert (again.returncode, again.stdout) == (0, first.stdout), again.stderr
    assert Path("tfiih.html").read_text() == page


def test_a_study_from_init_and_a_query_give_the_same_answer(tmp_path):
    with Mirror(page_size=1000) as mirror:
        fill_with_paper_species(mirror)
        # Two complexes keep the run short. One gets a set of alternatives, as the Portal has them.
        portal = complex_remotes("complexportal", 9606, DownloadSettings()).data
        header, one, other = mirror.content(portal).decode().splitlines()[:3]
        one = one.replace("Q30250(1)", "[Q30200,Q30250](1)")
        mirror.serve(portal, "\n".join([header, one, other, ""]).encode())

        CliRunner().invoke(main, ["init", "study", "--of", "human", "--in", "yeast"])
        project = Project(tmp_path / "study", "study")
        # Only as far as the verdicts: the report and the experiment would take as long again.
        target = "results/study/conservation.tsv"
        project.run(target, "--config", f"downloads={{mirror: '{mirror.url}'}}")
        ask = {"of": "Homo sapiens", "hosts": 4932, "downloads": {"mirror": mirror.url}}
        by_name = graphmotif.query_by_name("CPX-30001", **ask)["yeast"]
    members = by_name.proteins["member"].dropna().tolist()
    assert "[Q30200,Q30250]" in members and (project.folder / "config/README.md").is_file()
    by_members = graphmotif.query_by_name(members=members[::-1], **ask)["yeast"]

    summary, _ = project.table("conservation_summary.tsv")
    rows = [row for row in project.table("conservation.tsv") if row["complex"] == "CPX-30001"]
    pairs = [[row["member"], row["protein"], float(row["probability"])] for row in rows]
    numbers = pytest.approx((float(summary["score"]), float(summary["p_value"])), rel=1e-5, abs=0)
    for answer in (by_name, by_members):
        assert answer.proteins[["member", "protein", "probability"]].to_numpy().tolist() == pairs
        assert (answer.score, answer.p_value) == numbers


def test_members_by_gene_in_two_species_and_a_third_adds_only_its_own_work(mirror):
    arguments = "--members", "cpx1a,CPX1B,cpx1c,cpx1d", *BOTH_YEASTS
    result = json.loads(cli(mirror, *arguments, "--json", "--graphml=m.graphml").stdout)
    assert {key: one["subunits"] for key, one in result["answers"].items()} == {
        "yeast": "all",
        "fission yeast": "all",
    }
    assert set(dict(nx.read_graphml("m.graphml").nodes("network")).values()) == {*result["answers"]}
    assert not any("complextab" in request.path for request in mirror.requests)

    mirror.requests.clear()
    more = cli(mirror, *arguments, "--in", "mouse,none")
    assert {re.search(r"10090|$", request.path)[0] for request in mirror.requests} == {"10090"}
    assert "mouse: searching for 4 sequences" in more.stderr and "yeast" not in more.stderr
    assert [len(row) for row in table_in(more.stdout)] == [5] * 5


def test_a_species_without_experiments_gets_its_subunits_and_a_warning(caplog):
    with Mirror(page_size=1000) as mirror:
        fill_with_paper_species(mirror)
        serve_as_fission_yeast(mirror, has_experiments=False)
        answers = graphmotif.query_by_name(
            "CPX-30001", of="human", hosts=["S. pombe"], downloads={"mirror": mirror.url}
        )
    answer = answers["fission yeast"]
    assert (answer.subunits, answer.verdict, answer.p_value) == ("all", "not tested", None)
    assert "string has no interactions of fission yeast with evidence experiments" in caplog.text
    assert list(answers.table.columns) == ["subunit", "member", "fission yeast"]
    assert len(answers.table) == len(answers.proteins)


def test_files_stand_for_every_part(mirror, tmp_path):
    write_example(tmp_path, 1)
    hosts = "--in", "alpha.network.tsv,alpha.fasta", "--in", "beta.fasta"
    of = "--of", "gamma.fasta,gamma.complexes.tsv"
    output = cli(mirror, "--complex", "C31", *of, *hosts, "--exclude=cpx31a,nothing").stdout
    header, *rows = table_in(output)
    assert header[2:] == ["alpha.network.tsv", "beta.fasta"] and not mirror.requests
    assert rows[0][2:] == ["none detected"] * 2 and "excluded from every match" in output
    assert "diverged" in rows[-1][2] and "lost" not in output
    gaps = cli(mirror, "--complex", "C24", *of, *hosts[:2], "--deletions=1").stdout
    assert "Subunits" not in gaps and table_in(gaps)[-1][2] == "no homologue"
    wrong = "--of", "alpha.fasta,gamma.complexes.tsv"
    assert (
        "no sequence for 6 of the 6"
        in cli(mirror, "--complex=C31", *wrong, *hosts, status=1).stderr
    )


@pytest.mark.parametrize(
    ("arguments", "message", "fetched"),
    [
        (["--complex=CPX-30001", "--in=yeti"], "'yeti' is not a model organism", ""),
        (["--complex=CPX-30001", "--in=fly", "--hits", __file__], "belongs to one species", ""),
        ([], "give the name of a complex, or its members", ""),
        (["--complex=synthetic"], "give its accession:\n  CPX-300", "complextab|corum"),
        (["--members=cpx1a,cpx1z"], "cpx1z (did you mean", "uniprot"),
    ],
)
def test_a_slip_is_met_before_a_network_is_downloaded(mirror, arguments, message, fetched):
    for _ in range(2):  # the second time from what was stored
        assert message in cli(mirror, "--of=human", "--in=yeast", *arguments, status=1).stderr
    assert all(fetched and re.search(fetched, request.path) for request in mirror.requests)

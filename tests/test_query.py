"""`graphmotif query` and `graphmotif.query`, on the synthetic example."""

import json
import os
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner

import graphmotif
from graphmotif.api import memory
from graphmotif.cli import main
from graphmotif.files import write_fasta
from graphmotif.readers.proteins.fasta import read_fasta
from graphmotif.sources.synthetic import write_example
from tests.projects import planted

pytestmark = pytest.mark.slow
FILES = "alpha.network.tsv", "alpha.fasta", "gamma.fasta"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("query")
    write_example(folder, 1)
    (folder / "resources").mkdir()
    return folder


@pytest.fixture
def members(folder, monkeypatch, needs):
    """Gives the members of the first complex that was planted so."""
    needs("blastp")
    monkeypatch.chdir(folder)
    truth = planted(folder / "truth.tsv", ("gamma", "alpha"))
    complexes = graphmotif.read_complexes("gamma.complexes.tsv")
    return lambda *fate: next(
        complexes[case[2]].members for case, its in truth.items() if its[: len(fate)] == [*fate]
    )


def cli(*arguments, status=0):
    result = CliRunner().invoke(main, ["query", *arguments], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def own_fasta(members):
    records = read_fasta("gamma.fasta")[0]
    write_fasta("complex.fa", [(r.id, r.sequence) for r in records if r.id in members])
    return *FILES[:2], "complex.fa"


def test_members_by_gene_name_get_the_verdict_and_evidence_of_the_workflow(members, example):
    answer = graphmotif.query(*FILES, ["CPX24A", "cpx24b, cpx24c", *members("diverged")[3:]])
    assert (answer.verdict, answer.status) == ("conserved", "found")
    table = graphmotif.read_results(example.results)["conservation"]
    of_run = table.query("species == 'gamma' and network == 'alpha' and complex == 'C24'")
    columns = ["role", "member", "gene", "bitscore", "rank", "reciprocal", "edges", "note"]
    assert answer.proteins[columns].equals(of_run[columns].reset_index(drop=True))
    assert answer.proteins.query("role == 'inserted'")["gene"].tolist() == ["cpx24g"]
    assert answer.p_value < 0.01 and answer.score > 0.8


def test_a_closer_protein_of_the_species_is_noticed_only_with_its_fasta(members, folder):
    wanted = members("split")
    record = next(r for r in read_fasta("alpha.fasta")[0] if r.gene_name == "cpx23a")
    species = (folder / "gamma.fasta").read_text()
    (folder / "more.fasta").write_text(f"{species}>RIVAL GN=rival\n{record.sequence}\n")
    answer = graphmotif.query(*FILES[:2], "more.fasta", wanted)
    assert answer.proteins.query("reciprocal == False")["gene"].tolist() == ["cpx23a"]
    alone = graphmotif.query(*own_fasta(wanted))
    assert alone.proteins["reciprocal"].all() and alone.score > answer.score


def test_a_budget_asks_for_the_fewest_gaps(members):
    files = own_fasta(wanted := members("gapped", "1", "0"))
    result = json.loads(cli(*files, "--insertions=2", "--json", "--graphml=m.graphml").stdout)
    assert [result[key] for key in ("matched", "inserted", "missing")] == [len(wanted), 1, 0]
    assert nx.is_connected(nx.read_graphml("m.graphml"))
    verdict, why, _, *rows = cli(*files, "--insertions=0", "--deletions=0").stdout.splitlines()
    assert why == "No match: no component has enough colours."
    assert verdict.startswith("Verdict: homologues without network support.")
    assert len(rows) == len(wanted) and all("its homologues lie apart" in row for row in rows)


def test_without_a_match_each_member_says_why_and_the_page_says_so_too(members, folder):
    unrelated = members("diverged")[-1], members("paralogous")[-1]
    (folder / "list.txt").write_text("\n".join(unrelated))
    output = cli(*FILES, "--members=list.txt", "--html=page.html", "--name=<i>mine").stdout
    assert output.startswith("Subunits: 0 of 2 found (none).\nVerdict: too few homologues")
    assert output.count("no homologue") == 2 and "may still be there" in output
    page = (folder / "page.html").read_text()
    assert "&lt;i&gt;mine" in page and "<i>mine" not in page and "no homologue" in page


def test_top_limits_the_matches_and_hits_are_kept(members, folder):
    wanted = graphmotif.read_complexes("gamma.complexes.tsv")["C16"].members
    assert "Alternative 1, not tested" in str(graphmotif.query(*FILES, wanted))
    stored = {path: path.stat().st_mtime_ns for path in folder.glob("resources/hits/*/*")}
    assert graphmotif.query(*FILES, wanted, top=1).alternatives.empty
    assert stored == {p: p.stat().st_mtime_ns for p in folder.glob("resources/hits/*/*")} != {}


def gene_of(answer):
    """By member's gene."""
    return dict(answer.proteins.query("role == 'matched'")[["member_gene", "gene"]].values)


def test_without_a_network_there_are_subunits_and_no_claim(members):
    result = json.loads(cli("none", *FILES[1:], "--members=cpx23a,CPX23B,cpx23c", "--json").stdout)
    assert (result["subunits"], result["verdict"], result["p_value"]) == ("all", "not tested", None)
    assert (
        "need a network"
        in cli("none", *FILES[1:], "--members=cpx23a", "--insertions=1", status=1).stderr
    )


def test_listed_orthologues_are_trusted_and_the_search_fills_in_the_rest(members):
    Path("pairs.tsv").write_text("gamma\talpha\ncpx24a\tcpx24a\ncpx24g\tcpx24g\n")
    arguments = *FILES, f"--members={','.join(members('diverged'))}", "--json"
    result = json.loads(cli(*arguments, "--orthologues=pairs.tsv").stdout)
    assert (result["subunits_found"], result["verdict"]) == (7, "conserved")
    listed = {node["gene"] for node in result["nodes"] if node["evalue"] is None}
    assert listed == {"cpx24a", "cpx24g"}


def test_a_table_of_hits_takes_the_place_of_the_search(members, caplog):
    rows = [f"cpx23{x}\tcpx23{x}\t90\t200\t0\t0\t1\t200\t1\t200\t1e-50\t200\n" for x in "abc"]
    Path("hits.tsv").write_text("".join(rows))
    answer = graphmotif.query(*FILES, "cpx23a cpx23b cpx23c cpx23d", hits="hits.tsv")
    assert gene_of(answer) == {gene: gene for gene in ("cpx23a", "cpx23b", "cpx23c")}
    assert "no sequences were searched" in caplog.text


def test_members_through_a_mapping_and_an_excluded_gene(members):
    wanted = members("split")[:4]
    Path("names.tsv").write_text("".join(f"SUB{n}\t{one}\n" for n, one in enumerate(wanted)))
    names = [f"SUB{n}" for n in range(4)]
    answer = graphmotif.query(*FILES, names, members_mapping="names.tsv", exclude=["CPX23B"])
    assert {"cpx23a", "cpx23c", "cpx23d"} == set(gene_of(answer).values())
    assert "excluded from every match: CPX23B" in str(answer)


def test_an_answer_is_remembered_until_what_it_rests_on_changes(members, monkeypatch, caplog):
    files = own_fasta(members("split"))

    def ask(**settings):
        steps = []
        caplog.clear()
        answer = graphmotif.query(*files, progress=lambda *step: steps.append(step), **settings)
        return answer, bool(steps), caplog.messages

    first, is_worked_out, warnings = ask(name="kept")
    again, is_worked_out_again, warnings_again = ask(name="kept")
    assert is_worked_out and not is_worked_out_again
    assert warnings == warnings_again != []
    assert (str(again), again.as_dict()) == (str(first), first.as_dict())
    assert ask(name="kept", max_q_value=0.01)[1]
    hurried = {"timeout": 0, "insertions": 2}
    assert ask(**hurried)[0].status in ("timeout", "unproven") and ask(**hurried)[1]

    for stored in Path("resources/answers").glob("*.msgpack"):
        stored.write_bytes(stored.read_bytes()[:100])
    assert ask(name="kept")[1] and not ask(name="kept")[1]

    before = Path("complex.fa").stat()
    Path("complex.fa").write_text(Path("complex.fa").read_text().replace("K", "R", 1))
    os.utime("complex.fa", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert ask(name="kept")[1]
    monkeypatch.setattr(memory, "_code", lambda: ["a later version"])
    assert ask(name="kept")[1]


def test_slips_are_refused(members):
    assert "cpx23z (did you mean cpx23" in cli(*FILES, "--members=cpx23a,cpx23z", status=1).stderr
    assert "no protein SSB1" in cli(*FILES, "--members=cpx23a", "--exclude=SSB1", status=1).stderr
    assert "lists 33 complexes" in cli(*FILES, "--members=gamma.complexes.tsv", status=1).stderr
    with pytest.raises(TypeError, match="did you mean 'evalue'"):
        graphmotif.query(*FILES, "cpx23a", e_value=1)

import json

import networkx as nx
import pytest
from click.testing import CliRunner

import graphmotif
from graphmotif.cli import main
from graphmotif.errors import InputError
from graphmotif.readers.networks.link_kinds import EVIDENCE, LACKS_EVIDENCE, evidence_used
from graphmotif.readers.networks.network_formats import load_network
from tests.sources.database_files import STRING_FULL_HEADER

# homology, then experiments, database and textmining, each with its transferred part, then all
FULL = f"""{STRING_FULL_HEADER}
4932.A 4932.Z 0 700 900 0 0 0 0 968
4932.B 4932.Z 0 0 800 0 500 0 300 923
4932.C 4932.Z 0 0 0 900 0 0 0 900
4932.D 4932.Z 0 400 0 500 0 300 0 771
4932.E 4932.Z 0 150 600 150 0 150 0 721
4932.F 4932.Z 0 149 600 0 0 0 0 645
"""


def scores(network):
    return {
        network.proteins[u][-1]: s for (u, _), s in zip(network.edges, network.scores, strict=True)
    }


@pytest.mark.parametrize(
    ("evidence", "expected", "warning"),
    [
        ("experiments", {"A": 0.7, "D": 0.4, "E": 0.15}, ""),
        ("Species", {"A": 0.7, "C": 0.9, "D": 0.772, "E": 0.332}, "curated complexes"),
    ],
)
def test_the_chosen_channels_make_the_score(write, evidence, expected, warning):
    network = load_network(write(FULL), evidence=evidence)
    assert scores(network) == expected
    assert network.report.dropped == {LACKS_EVIDENCE: 6 - len(expected)}
    assert evidence_used(network.report.as_dict()) == EVIDENCE[evidence.lower()]
    assert [warning in text for text in network.report.warnings] == [True] * bool(warning)
    assert "combined_score" not in " ".join(network.report.notes)


@pytest.mark.parametrize("options", [{"min_score": 700}, {"min_score": 0.7, "columns": "1,2"}])
def test_the_minimum_applies_to_the_chosen_evidence(write, options):
    graph = graphmotif.read_network(write(FULL), evidence="experiments", **options)
    assert list(graph.edges(data="score")) == [("4932.A", "4932.Z", 0.7)]


def test_the_option_of_the_commands(write):
    colors = write("4932.B\tx\n4932.Z\ty\n", "colors.tsv")
    command = ["find", str(write(FULL)), str(colors), "x", "y", "--json"]
    answers = [
        CliRunner().invoke(main, [*command, *more]) for more in ([], ["--evidence", "experiments"])
    ]
    assert ["4932.B" in json.dumps(answer.stdout) for answer in answers] == [True, False]
    assert LACKS_EVIDENCE in answers[1].stderr


GRAPH = nx.Graph([("A", "B", {"stringdb::score": 0.9})])
MIXED = {
    "plain": "protein1 protein2 combined_score\n4932.A 4932.B 900\n",
    "detailed": "protein1 protein2 experimental database combined_score\n4932.A 4932.B 900 0 900\n",
    "no header": "4932.A 4932.B 900\n",
    "from the site": "#node1\tnode2\thomology\tcombined_score\nA\tB\t0\t0.9\n",
    "partners alone": "4932.YAL001C\t4932.YBR123C\n",
    "from Cytoscape": "\n".join(nx.generate_graphml(GRAPH)),
}


@pytest.mark.parametrize("text", MIXED.values(), ids=MIXED)
def test_links_with_mixed_evidence_warn_and_cannot_be_narrowed(write, text):
    for evidence in (None, "all"):
        report = load_network(write(text), evidence=evidence).report
        assert report.kept == 1 and "transferred evidence" in report.warnings[0]
        assert evidence_used(report.as_dict()) == EVIDENCE["all"]
    with pytest.raises(InputError, match=r"use STRING's protein\.physical\.links\.full file"):
        load_network(write(text), evidence="experiments")


def test_other_files_claim_no_evidence(write):
    report = load_network(write("A\tB\n1234.x\tB\n"), evidence="experiments").report
    assert evidence_used(report.as_dict()) is None and not report.warnings
    assert "names no kinds of evidence" in report.notes[-1]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (FULL.replace(" 400 ", " 0.4 "), {}, r"line 5: expected a channel's score.*'0\.4'"),
        (FULL.replace(" 400 ", " 1001 "), {}, "line 5: expected a channel's score"),
        (FULL, {"columns": "1,2,database"}, "the evidence decides the score"),
        (FULL, {"evidence": "direct"}, "'direct' is unknown; use experiments, species, all"),
        ("\n".join(FULL.split("\n")[:4:2]), {}, "intact and biogrid may have experiments"),
    ],
    ids=["fraction", "too high", "another score", "unknown", "none left"],
)
def test_mistakes(write, text, options, message):
    with pytest.raises(InputError, match=message):
        load_network(write(text), **{"evidence": "experiments"} | options)


def test_real_links_without_transferred_evidence_get_the_score_of_string(shared, write):
    sample = shared / "data/formats/string.protein.physical.links.full.v12.0.txt"
    header, *rows = sample.read_text().splitlines()
    direct = [row for row in rows if set(row.split()[4:9:2]) == {"0"}]
    path = write("\n".join([header, *direct]))
    ours, theirs = (load_network(path, evidence=one).scores for one in ("species", "all"))
    assert len(ours) > 50 and ours == pytest.approx(theirs, abs=0.0011)

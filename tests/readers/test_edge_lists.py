import datetime
import json

import networkx as nx
import numpy as np
import pytest

from graphmotif.errors import InputError, LimitError
from graphmotif.readers.networks.network_formats import load_network, read_network
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.delimited import BATCH_LINES


def scored_edges(path, **options):
    graph = read_network(path, **options)
    return {tuple(sorted((u, v))): score for u, v, score in graph.edges(data="score")}


@pytest.mark.parametrize(
    "text",
    [
        "A B 0.5\nB C 0.25\n",
        "A   B  0,5\n\n  B C 0,25",
        "A,B,0.5\nB,C,2.5e-1\n,,\n",
        "A;B;0,5\nB;C;0,25\n",
        'A, B, "0,5"\nB, C, "0,25"\n',
        "My network\n\nA\tB\t0.5\nB\tC\t0.25\n",
        "My own yeast network\n\nA B 0.5\nB C 0.25\n",
        "# from source to target proteins\nA B 0.5\nB C 0.25\n",
        "Exported:\ttoday\nProtein A\tProtein B\tScore\nA\tB\t0.5\nB\tC\t0.25\n",
        "weight,method,target,source\n0.5,y2h,B,A\n0.25,y2h,C,B\n",
        "#node1\tnode2\tyear\tcombined_score\nA\tB\t2001\t0.5\nB\tC\t2002\t0.25\n",
        "Wert,from,to\n0.5,A,B\n0.25,B,C\n",
        "A \uff22 0.5\nB C \uff10\uff0e25\n",
        "links rechts Wert\nA B 0.5\nB C 0.25\n",
        ",from,to,weight\n0,A,B,0.5\n1,B,C,0.25\n",
        '"from" "to" "weight"\n"1" "A" "B" 0.5\n"2" "B" "C" 0.25\n',
        "from,to,weight\nA,B,0.5\nfrom,to,weight\nB,C,0.25\n",
        "A\tB\t0.5\ty2h\nB\tC\t0.25\ttap tag\n",
    ],
)
def test_edge_lists_as_people_save_them(write, text):
    assert scored_edges(write(text)) == {("A", "B"): 0.5, ("B", "C"): 0.25}


@pytest.mark.parametrize("first", ["node1 node2", "a b", "protein1 protein2", "source target"])
def test_a_first_edge_is_not_taken_for_a_header(write, first):
    assert len(load_network(write(f"{first}\n{first.split()[1]} z\n")).edges) == 2


def test_numbered_vertices_are_not_taken_for_a_header(write):
    assert len(load_network(write("gene1 gene2\ngene3 gene4\n")).edges) == 2
    assert len(load_network(write("gene1 gene2 score\ngene1 gene3 1\n")).edges) == 1


def test_every_row_is_accounted_for(write):
    text = "B\tA\t0.5\nA\tB\t0.9\nL\tL\t1\nA\t-\t1\nA\tC\t0.1\nC\tB\tNA\nC\tB\t0.4\n"
    network = load_network(write(text), min_score=0.4)
    assert network.proteins == ["A", "B", "C"]
    assert network.edges.dtype == np.int32
    assert network.edges.tolist() == [[0, 1], [1, 2]]
    assert network.scores.tolist() == [0.9, 0.4]
    report = json.loads(json.dumps(network.report.as_dict()))
    assert (report["rows_read"], report["kept"]) == (7, 2)
    assert report["dropped"] == {
        "no score": 1,
        "score below the minimum": 1,
        "a partner is missing": 1,
        "self-loop": 1,
        "repeated or reversed pair": 1,
    }
    assert "dropped 1: self-loop" in network.report.describe()


def test_weights_are_kept_as_they_are(write):
    expected = {("1", "2"): 0, ("2", "3"): 700, ("3", "4"): -2.5, ("4", "5"): None}
    assert scored_edges(write("1,2,0\n2,3,700\n3,4,-2.5\n4,5,\n")) == expected
    assert scored_edges(write("A\tB\t2\nB\tC\nC\tD\n"))["A", "B"] == 2
    assert load_network(write("A B\n")).scores is None
    assert load_network(write("from,to,pubmed_id\nA,B,123\n")).scores is None


def test_awkward_gene_names(write):
    network = load_network(write("nan NA\nNone dl\nDl sep-2\nyal001c NA\nYAL001C NA\n"))
    assert network.proteins == ["Dl", "NA", "None", "YAL001C", "dl", "nan", "sep-2"]
    assert "Dl and dl" in network.report.describe()


def test_a_gene_turned_into_a_date_in_a_workbook(write_workbook):
    path = write_workbook(edges=[["a", "b"], ["b", datetime.datetime(2024, 9, 2)]])
    with pytest.raises(InputError, match=r"line 2: .* is a date"):
        load_network(path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "holds no interactions"),
        ('{"edges": [1, 2]}', "is JSON"),
        ("complex,protein\nX,A\n", "looks like complexes"),
        ("A A\n", "self-loop: 1"),
        ("A\nB\n", "need two partners"),
        ("A\tB\nB\t2-Sep\n", "line 2: '2-Sep' is a date"),
        ("A B 0.5\nB C high\nC D 1\n", "line 2: expected a finite number, found 'high'"),
        ("A B 0.5\nB C inf\n", "line 2: expected a finite number"),
        ("A\tB\nB C\nC\tD\nD\tE\n", "line 2: 'B C' is not separated"),
        ("A B\nheat shock C\nC D\n", "line 2: the row has 3 columns"),
        ("from,to,score\nA,B,1\nB,C,0,5\nC,D,1\n", "line 3: the row has 4 columns"),
        ("from,to,score\nA,B,0,5\nB,C,0,25\n", "line 2: the row has 4 columns"),
    ],
)
def test_broken_edge_lists(write, text, cause):
    with pytest.raises(InputError, match=cause):
        load_network(write(text))


def test_options_that_cannot_apply(write):
    with pytest.raises(InputError, match="has no scores"):
        load_network(write("A B\n"), min_score=0.5)
    with pytest.raises(InputError, match="not one of auto, edge-list"):
        load_network(write("A B\n"), format="csv2")


@pytest.mark.parametrize(
    "odd_row",
    ["p5\tp6\t5", "", "# a\tb\tc", '"p5"\tp6\t5', "p5 \tp6\t5,0", "from\tto\tw", "\tp6\t1"],
)
def test_plain_batches_read_like_others(write, odd_row):
    rows = [f"p{n}\tp{n + 1}\t{n}" for n in range(2 * BATCH_LINES)]
    rows.insert(BATCH_LINES + 9, odd_row)
    text = "from\tto\tw\n" + "\n".join(rows)
    expected = {tuple(sorted((f"p{n}", f"p{n + 1}"))): n for n in range(2 * BATCH_LINES)}
    assert scored_edges(write(text)) == expected


def test_line_numbers_in_a_plain_batch(write):
    with pytest.raises(InputError, match=f"line {BATCH_LINES + 6}: expected a finite"):
        load_network(write("a b 1\n" * (BATCH_LINES + 5) + "a b x\n"))


@pytest.mark.parametrize("limit", ["INTERACTIONS", "PROTEINS"])
def test_size_limits(write, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(LimitError, match=f"limit of 2 {limit.lower()}"):
        load_network(write("A B\nB C\nC D\n"))


@pytest.mark.parametrize("min_score", [0.7, 700])
@pytest.mark.parametrize(
    "header", ["protein1 protein2 experimental combined_score\n", "", "My links\n\n"]
)
def test_string(write, header, min_score):
    rows = "4932.A 4932.B 0 700\n4932.B 4932.A 0 700\n4932.A 4932.C 900 699\n9606.X 9606.Y 0 999\n"
    edges = scored_edges(write(header + rows), min_score=min_score, organism=559292)
    assert edges == {("4932.A", "4932.B"): 0.7}


def test_sif(write):
    path = write("A pp B C\nD\nB pd C\nC gi E\n")
    assert set(scored_edges(path)) == {("A", "B"), ("A", "C")}
    assert {("B", "C"), ("C", "E")} < set(scored_edges(path, physical_only=False))
    assert set(scored_edges(write("A\ttouches\tB\nB\ttouches\tC\n"))) == {
        ("A", "B"),
        ("B", "C"),
    }
    assert set(scored_edges(write("A\tB\tpp\nB\tC\tpp\n"))) == {("A", "B"), ("B", "C")}


def test_graphml(write):
    graph = nx.MultiDiGraph([("n0", "n1", {"weight": 0.2}), ("n1", "n0", {"weight": 0.6})])
    assert scored_edges(write("\n".join(nx.generate_graphml(graph)))) == {("n0", "n1"): 0.6}
    nx.set_node_attributes(graph, {"n0": "A", "n1": "B"}, "name")
    text = "\n".join(nx.generate_graphml(graph))
    assert scored_edges(write(text.encode("utf-16"))) == {("A", "B"): 0.6}
    with pytest.raises(InputError, match="not valid GraphML"):
        load_network(write(text[:-20]))
    with pytest.raises(InputError, match="entities"):
        load_network(write('<!DOCTYPE graphml [<!ENTITY a "b">]>' + text))

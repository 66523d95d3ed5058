"""Networks in the layouts of databases and tools, and tables that only look like one."""

import json
import re

import pytest

from graphmotif.errors import InputError
from graphmotif.readers.inputs import read_network_input
from graphmotif.readers.networks.link_kinds import why_no_contact
from graphmotif.readers.networks.network_formats import load_network, read_network

SCORED = {("A", "B"): 0.5, ("B", "C"): 0.25}
UNSCORED = dict.fromkeys(SCORED)
CX1 = [
    {"numberVerification": []},
    {"nodes": [{"@id": number, "n": name} for number, name in enumerate("ABCD")]},
    {"edges": [{"@id": 7, "s": 0, "t": 1}, {"@id": 8, "s": 1, "t": 2, "i": "binds"}]},
    {"edges": [{"@id": 9, "s": 0, "t": 3}]},
    {"nodeAttributes": [{"po": 3, "n": "type", "v": "SmallMolecule"}]},
    {"edgeAttributes": [{"po": 7, "n": "score", "v": "0.5"}, {"po": 8, "n": "score", "v": 0.25}]},
]
DECLARED = {"nodes": {"name": {"a": "x"}}, "edges": {"score": {"a": "s", "v": 0.25}}}
CX2 = [
    {"CXVersion": "2.0"},
    {"attributeDeclarations": [DECLARED]},
    {"nodes": [{"id": number, "v": {"x": name}} for number, name in enumerate("ABC")]},
    {"edges": [{"id": 0, "s": 0, "t": 1, "v": {"s": 0.5}}, {"id": 1, "s": 1, "t": 2}]},
]
ELEMENTS = {
    "nodes": [{"data": {"id": str(number), "name": name}} for number, name in enumerate("ABC")],
    "edges": [
        {"data": {"source": "0", "target": "1", "weight": 0.5}},
        {"data": {"source": "1", "target": "2", "weight": 0.25}},
        {"data": {"source": "0", "target": "2", "interaction": "pd"}},
    ],
}
GML_NODES = 'node [ id 0 label "A" ] node [ id 1 label "B" ] node [ id 2 label "C" ]'
LAYOUTS = {
    "cytoscape-table": "SUID,EdgeBetweenness,name,weight\n7,9.5,A (pp) B,0.5\n8,3.0,B (pp) C,0.25\n"
    "9,1.0,A (pd) C,1\n",
    "cx": json.dumps(CX1),
    "cx 2": json.dumps(CX2, indent=1),
    "cytoscape-json": json.dumps({"elements": ELEMENTS}),
    "gml": f"graph [ {GML_NODES} edge [ source 0 target 1 weight 5e-01 ]\n"
    "edge [ source 0 target 1 weight 0.1 ] edge [ source 1 target 2 weight 0.25 ] ]",
    "pajek": '% mine\n*Vertices 3\n1 "A"\n2 "B"\n3 "C"\n*Arcs :1 "x"\n1 2 0.5\n*Edges\n2 3 0.25\n',
    "pajek matrix": '*Vertices 3\n1 "A"\n2 "B"\n3 "C"\n*Matrix\n0 0.5 0\n0 0 0.25\n0 0 0\n',
    "leda": "LEDA.GRAPH\nstring\ndouble\n3\n|{A}|\n|{B}|\n|{C}|\n2\n1 2 0 |{0.5}|\n2 3 0 |{0.25}|",
    "networkx": "A B {'weight': 0.5, 'by': 'x, y'}\nB C {'weight': np.float64(0.25)}\n",
    "matrix": "gene,A,B,C\nA,0,0.5,0\nB,0.5,0,0.25\nC,0,0.25,0\n",
    "matrix from R": "A B C\nA 0 0.5 0\nB 0.5 0 0.25\nC 0 0.25 0\n",
    "edge-list by two names": "1\tA\t2\tB\t0.5\n2\tB\t3\tC\t0.25\n",
    "edge-list numbered": "no,left,right,conf\n1,A,B,0.5\n2,B,C,0.25\n",
    "edge-list like SIF": "A pp B 0.5\nB pp C 0.25\nC pd D 0.1\n",
    "edge-list with flags": "name_x,name_y,is_confidence,my_score\nA,B,0,0.5\nB,C,1,0.25\n",
    "edge-list with kinds": "from,to,score,type\nA,B,0.5,binding\nB,C,0.25,\nC,D,1,activation\n",
}


def scored_edges(path, **options):
    graph = read_network(path, **options)
    return {tuple(sorted((u, v))): score for u, v, score in graph.edges(data="score")}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(write, name):
    path = write(LAYOUTS[name])
    assert scored_edges(path) == SCORED
    assert load_network(path).report.format == name.split()[0]


@pytest.mark.parametrize(
    "text",
    [
        "A\tB\t1e-10\nB\tC\t0.003\n",
        "from,to,p-value\nA,B,0.01\nB,C,0.03\n",
        "A B 16429126\nB C 11805826\n",
        "A B 1\nB C 0\n",
        '*Vertices 3\n1 "A"\n2 "B"\n3 "C"\n*Edgeslist\n2 1 3\n',
        ",A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1,0\n",
        "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tSOURCE\nA\tin-complex-with\tB\tx\n"
        "B\tinteracts-with\tC\tx\nA\tcontrols-expression-of\tC\tx\n\n"
        "PARTICIPANT\tPARTICIPANT_TYPE\tPARTICIPANT_NAME\nA\tProteinReference\tA_HUMAN\n",
    ],
)
def test_what_is_no_score(write, text):
    assert scored_edges(write(text)) == UNSCORED


def test_a_flag_is_told_by_the_whole_file(write):
    rows = [f"p{n} p{n + 1} 1\n" for n in range(600)]
    path = write("".join(rows) + "p0 p9 0\n")
    assert "rows with a 0 were kept" in load_network(path).report.warnings[0]
    with pytest.raises(InputError, match="write 1,2,3 in"):
        load_network(path, min_score=1)
    assert len(load_network(path, min_score=1, columns="1,2,3").edges) == 600
    assert load_network(write("".join(rows) + "p0 p9 0.5\n")).scores.min() == 0.5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("P00001\tAAA\nP00002\tBBB\nP00003\tCCC\n", "UniProt accessions and the other names"),
        ("gene,day1,day2\nA,0.5,0.2\nB,0.1,0.7\n", "decimal numbers"),
        ("SUID,Degree,name,selected\n11,2,A,false\n12,3,B,false\n13,1,C,false\n", "in both"),
        ("".join(f"x{n}\ty{n}\n" for n in range(20)), "no name occurs in both"),
        ("A B C\nB C D\nC E F\n", "list of complexes"),
        ("0 1 0\n1 0 1\n0 1 0\n", "matrix without names"),
        ("A\tB;C\nB\tC;D\n", "holds lists"),
    ],
)
def test_tables_that_are_no_network(write, text, cause):
    with pytest.raises(InputError, match=f"(?s){cause}.*first rows.*--columns") as refusal:
        load_network(write(text))
    setting = re.search("--columns '(.*?)'", str(refusal.value))[1]
    assert len(load_network(write(text), columns=setting).edges)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LAYOUTS["gml"][:-1], "not valid GML"),
        (LAYOUTS["leda"].rpartition("\n")[0], "not valid LEDA"),
        (LAYOUTS["pajek"] + "3 4\n", "leads to 4"),
        (LAYOUTS["cx"][:-9], "not valid JSON"),
        (LAYOUTS["matrix"].removesuffix("C,0,0.25,0\n"), "no row for 'C'"),
        (LAYOUTS["matrix"].replace("C,0,0.25", "X,0,0.25"), "line 4: the row 'X'"),
        ("A pd B\n", "physical_only"),
    ],
)
def test_broken_networks(write, text, cause):
    with pytest.raises(InputError, match=cause):
        load_network(write(text))


def test_gene_numbers_as_pandas_writes_them(write):
    assert load_network(write("1,2.0\n2,3.0\n3,nan\n")).proteins == ["1", "2", "3"]


def test_a_sorted_network_may_share_proteins_only_far_down(write):
    rows = [f"a{n % 30} b{n}\n" for n in range(600)]
    assert not load_network(write("".join(rows) + "b1 b2\n")).report.warnings


def test_naming_columns(write):
    path = write("Title\nx,Left one,y,Right one\n0.5,A,1,B\n0.25,B,2,C\n")
    assert scored_edges(path, columns="left_one, Right one, x") == SCORED
    assert scored_edges(path, columns=[4, 2]) == UNSCORED
    with pytest.raises(InputError, match=r"(?s)no column 'z'.*\(Right one\): B \| C"):
        load_network(path, columns="Left one,z")
    with pytest.raises(InputError, match="from 1 to 4"):
        load_network(path, columns="1,5")
    assert scored_edges(write(LAYOUTS["gml"]), columns="id") == {("0", "1"): None, ("1", "2"): None}


def test_sheets(write_workbook):
    path = write_workbook(
        first=[["column", "meaning"], ["bait", "the tagged one"], ["prey", "the other one"]],
        mine=[["bait", "prey", "score"], ["A", "B", 0.5], ["B", "C", 0.25]],
        theirs=[["bait", "prey"], ["X", "Y"]],
    )
    assert scored_edges(path) == SCORED
    assert "only 'mine' was read" in load_network(path).report.as_dict()["warnings"][0]
    assert scored_edges(path, sheet="Theirs") == {("X", "Y"): None}
    assert not load_network(path, sheet=4).report.warnings
    with pytest.raises(InputError, match="its sheets are 'Sheet', 'first', 'mine', 'theirs'"):
        load_network(path, sheet="ours")


def test_a_faulty_sheet_is_not_passed_over(write_workbook):
    path = write_workbook(a=[["A", "B", 1], ["B", "C", "x"]], b=[["X", "Y"], ["Y", "Z"]])
    with pytest.raises(InputError, match=r"(?s)line 2.*sheet 'a'"):
        load_network(path)


@pytest.mark.parametrize("date", ["Dec-01", "2-Jun", "1-mrt", "01. Mai", "9/2/24", "Sep-11"])
def test_a_few_dates_cost_their_rows(write, date):
    rows = "".join(f"g{n}\tg{n + 1}\n" for n in range(10))
    network = load_network(write(f"{rows}g1\t{date}\nOct-1\tjun-1\n"))
    assert len(network.edges) == 11
    assert "warning: 1 row(s) were dropped because a spreadsheet" in network.report.describe()
    assert f"{date!r} on line 11" in network.report.warnings[0]


def test_isoforms_are_merged_in_a_run(write):
    path = write("P00001\tP00002-1\nP00002-2\tP00003\nP00003\tNA\n")
    merged = read_network_input("n", {"data": path}, {}, 0).data
    assert merged.proteins == ["P00001", "P00002", "P00003"]
    assert "2 isoform(s)" in merged.report.describe()
    apart = read_network_input("n", {"data": path}, {"merge_isoforms": False}, 0).data
    assert (
        apart.proteins
        == load_network(path).proteins
        == ["P00001", "P00002-1", "P00002-2", "P00003"]
    )


def test_databases_tables(write):
    bioplex = load_network(
        write(
            "GeneA\tGeneB\tUniprotA\tUniprotB\tSymbolA\tSymbolB\tp(Wrong)\tp(Interaction)\n"
            "1\t2\tP00001\tP00002-3\tAA\tBB\t1e-9\t0.8\n1\t3\tP00001\tUNKNOWN\tAA\tCC\t1e-9\t0.9\n"
        )
    )
    assert (bioplex.gene_names, list(bioplex.scores)) == ({"P00001": "AA", "P00002": "BB"}, [0.8])
    hippie = "A_HUMAN,D_HUMAN\t1\tB_HUMAN\t2\t0.7\texperiments:x\n\t3\tB_HUMAN\t2\t0.6\tpmids:1\n"
    assert scored_edges(write(hippie)) == {("A_HUMAN", "B_HUMAN"): 0.7}
    reactome = (
        "# Interactor 1 uniprot id\tInteractor 1 Entrez Gene id\tInteractor 2 uniprot id\n"
        "uniprotkb:P00001-2\t-\tuniprotkb:P00002\nChEBI:15422\t-\tuniprotkb:P00002\n"
    )
    assert scored_edges(write(reactome)) == {("P00001", "P00002"): None}


def test_biogrid_tab1_below_its_preamble(write):
    header = "INTERACTOR_A INTERACTOR_B OFFICIAL_SYMBOL_A OFFICIAL_SYMBOL_B EXPERIMENTAL_SYSTEM"
    rows = [f"{header} ORGANISM_A_ID ORGANISM_B_ID", "A B a b PCA 7227 7227"]
    rows += ["A C a c Protein-RNA 7227 7227", "A D a d PCA 7227 9606", "A E a e Dosage 7227 7227"]
    text = "About a column\n" * 30 + "\n".join(rows).replace(" ", "\t")
    network = load_network(write(text), organism="fly")
    assert network.gene_names == {"A": "a", "B": "b"}
    assert sorted(network.report.dropped.values()) == [1, 1, 1]


def test_biogrids_methods():
    contacts = "Biochemical Activity,Co-localization,Protein-peptide,Affinity Capture-Western,FRET"
    others = "Affinity Capture-RNA,Negative Genetic,Phenotypic Suppression,Synthetic Rescue"
    assert not any(map(why_no_contact, contacts.split(",")))
    assert all(map(why_no_contact, others.split(",")))

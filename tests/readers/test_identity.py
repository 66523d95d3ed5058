"""One protein under its many spellings: splitting cells, the index, and what is built on them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphmotif.conservation.query_inputs import read_named_members
from graphmotif.errors import InputError
from graphmotif.readers import prepared
from graphmotif.readers.complexes.complex_formats import load_complexes
from graphmotif.readers.identifiers import split_identifiers
from graphmotif.readers.inputs import read_complexes_input, read_network_input
from graphmotif.readers.networks.network_formats import load_network
from graphmotif.readers.proteins.mappings import read_mapping
from graphmotif.readers.proteins.proteome import Proteins
from graphmotif.readers.vertex_tables import read_colors

WHOLE = [
    "P12345",
    "YAL001C",
    "l(2)gl",
    "ARG5,6",
    "P12345_YEAST",
    "sp|P12345|AB_YEAST",
    "tr|A0A024R1R8|A0A024R1R8_HUMAN",
    "gi|42|ref|NP_1.1|",
    "jgi|Mite1|77|e_gw.1",
    "ENSP01.2|ENST01.2|ENSG01.5|-|ABC1|80",
    "a::b::g.1",
    "[P12345,Q12345]",
]
FASTA = """\
>sp|P00001|CDK7_HUMAN Kinase GN=CDK7
MKVLAAGIVGLCWAEDRTSPQHMKVLNNF
>sp|P00001-2|CDK7_HUMAN Isoform 2 GN=CDK7
MKVLAAGIVGLCWAEDRTSPQHM
>ENSP02.1 pep gene:ENSG02.4 transcript:ENST02.1 gene_symbol:CCNH
MWWDEEFFHH
>ENSP03.1 pep gene:ENSG02.4 transcript:ENST03.1 gene_symbol:CCNH
MYYDE
>P00004
MPPQQRRSSEE
>P00005
MLLIIEEFF
"""


@given(
    st.lists(st.sampled_from(WHOLE), min_size=1, max_size=6),
    st.sampled_from([";", "; ", ", ", " ", "\t"]),
)
def test_a_list_gives_back_its_identifiers(identifiers, separator):
    assert split_identifiers(separator.join(identifiers)) == identifiers


@pytest.mark.parametrize(
    ("cell", "identifiers"),
    [
        ("YAL001C|YAL002W", "YAL001C YAL002W"),
        ("ENSP01|ENSP02", "ENSP01 ENSP02"),
        ("emb|Ran|sp|Nup88", "emb Ran sp Nup88"),
        ("sp|P00001|A_RAT|sp|P00002|B_RAT", "sp|P00001|A_RAT sp|P00002|B_RAT"),
        ("Hsap|a Scer|b", "Hsap|a Scer|b"),
        ("A|B;C", "A B C"),
        ("COMPLEX:P00001_P00002-PRO_01_P00003", "P00001 P00002-PRO_01 P00003"),
    ],
)
def test_bars_and_underscores(cell, identifiers):
    assert split_identifiers(cell) == identifiers.split()


@pytest.mark.parametrize(
    ("listed", "name", "meant"),
    [
        ("AT1G01010", "At1g01010.2", "AT1G01010"),
        ("g7", "g7.t2", "g7"),
        ("g7.t1", "g7.t2", ""),
        ("scaffold00012", "scaffold00012.3", ""),
        ("Zm00001d027230", "Zm00001d027230_P001", "Zm00001d027230"),
        ("C01G5", "C01G5.3", ""),
        ("a:b(1)", "a_b_1_", "a:b(1)"),
        ("FBgn0000001", "FB:FBgn0000001", "FBgn0000001"),
        ("5", "HGNC:5", ""),
        ("P00001", "sp_P00001_A_RAT", "P00001"),
        ("EPQ1.1", "Bgt|EPQ1.1", "EPQ1.1"),
        ("Ene|g1", "Bgt|g1", ""),
        ("dl Dl", "dl", "dl"),
        ("dl Dl", "DL", "dl Dl"),
        ("na", "NA", ""),
    ],
)
def test_a_name_without_a_fasta(listed, name, meant):
    assert Proteins("", listed.split(), {}, {}).called(name) == meant.split()


@pytest.fixture
def network(write):
    def read(edges, mapping=None, fasta=FASTA):
        files = {"data": edges, "sequences": fasta, "mapping": mapping}
        paths = {role: str(write(text, role)) for role, text in files.items() if text}
        return read_network_input("net", paths, {}, 0)

    return read


def test_every_spelling_in_the_fasta_leads_to_the_listed_protein_also_once_stored(
    network, tmp_path
):
    out = {part: str(tmp_path / part) for part in ("edges", "proteins", "proteome")}
    prepared.save_network(network("CDK7\tENSG02\n"), out)
    proteins = prepared.load_proteins(out["proteins"])
    for name in ("P00001", "sp|P00001-2|CDK7_HUMAN", "CDK7_HUMAN", "cdk7"):
        assert proteins.called(name) == ["CDK7"]
    for name in ("ENSP03", "ENSP02.1", "ENST03.7", "CCNH"):
        assert proteins.called(name) == ["ENSG02"]
    assert proteins.called("P00004") == []


def test_a_gene_outside_the_network_does_not_pass_for_its_twin_in_it(network):
    fasta = ">x1 GN=Dl\nMK\n>x2 GN=dl\nME\n"
    assert network("Dl\tN\n", fasta=fasta).proteins.called("dl") == []


@pytest.mark.parametrize(
    "mapping",
    [
        "P00004\tMAT1\nP00005\tXPB\n",
        "Gene name,Protein stable ID\nNONCODING,\nMAT1,P00004\nXPB,P00005\n",
        "uniprot\thgnc\tdescription\tsymbol\nP00004\tHGNC:1\ta b\tMAT1\nP00005\tHGNC:2\tc d\tXPB\n",
        "P00004\tGene_Name\tMAT1\nP00005\tGene_Name\tXPB\n",
        "From\tEntry\tGene Names\n1\tP00004\tMAT1 RNF66\n2\tP00005\tXPB\n",
        "#string_protein_id\talias\tsource\n9606.a\tP00004\tUniProt_AC\n9606.b\tP00005\tUniProt_AC\n"
        "9606.a\tTWIN\tUniProt_GN_Name\n9606.a\tMAT1\tUniProt_GN_Name\n9606.a\tMAT1\tKEGG_NAME\n"
        "9606.b\tXPB\tUniProt_GN_Name\n",
    ],
    ids=["plain", "BioMart", "wide", "idmapping", "web", "STRING"],
)
def test_gene_names_come_from_any_mapping(network, write, mapping):
    read = network("P00001\tP00004\n", mapping)
    assert read.proteins.gene_names == {"P00001": "CDK7", "P00004": "MAT1"}
    assert read.proteome.gene_names["P00005"] == "XPB"
    assert network("P00001\tP00004\n", mapping, fasta=None).proteins.called("mat1") == ["P00004"]
    assert network(None, mapping).proteome.gene_names["P00004"] == "MAT1"
    named = read_named_members("xpb, MAT1", write(FASTA, "fasta"), write(mapping))
    assert named.data.members == ("P00005", "P00004")
    assert named.proteins.gene_names == {"P00005": "XPB", "P00004": "MAT1"}


def test_a_tag_that_many_identifiers_have_names_none(network):
    proteins = network("Mite|g1\tMite|g2\n", fasta=">Mite|g1\nMK\n>Mite|g2\nME\n").proteins
    assert (proteins.called("Mite"), proteins.called("g2")) == ([], ["Mite|g2"])


def test_bars_in_a_mapping_are_a_list_unless_the_fasta_has_them(network):
    read = network("A\tC\n", "A|B\tc1|m.1\nC\tc1|m.2\n", ">c1|m.1\nMK\n>c1|m.2\nME\n")
    assert (read.proteins.sequences, read.proteins.called("B")) == ({"A": "MK", "C": "ME"}, ["A"])


def test_a_synonym_gives_way_to_a_gene_name(network):
    mapping = "P00004\tGene_Name\tMAT1\nP00004\tGene_Synonym\tCDK7\nP00004\tGene_Synonym\tRNF66\n"
    proteins = network("P00001\tP00004\n", mapping).proteins
    assert (proteins.called("CDK7"), proteins.called("RNF66")) == (["P00001"], ["P00004"])


def test_named_members(write):
    fasta = write(FASTA, "fasta")
    named = read_named_members("sp|P00001|CDK7_HUMAN,ccnh,cdk7,[Q99999,P00005]", fasta)
    assert named.data.members == ("P00001", "ENSP02.1", "P00005")
    with pytest.raises(InputError, match=r"CDK8 \(did you mean CDK7\?\)"):
        read_named_members("CDK8", fasta)
    with pytest.raises(InputError, match=r"called CDK7\. Its headers give no gene names.*mapping"):
        read_named_members("CDK7", write(">Q9C0K7\nMK\n"))


def test_two_names_of_one_protein_are_one_member_and_one_vertex(write, network):
    files = {
        "data": write("complex\tmembers\nX\tCDK7;P00001;P00004\n"),
        "sequences": write(FASTA, "f"),
    }
    read = read_complexes_input("", files, {}, 1)
    assert read.data[0].members == ("P00001", "P00004")
    assert read.proteins.identifiers == ["P00001", "P00004"]
    assert (read.reports[0].kept_members, read.reports[0].members_read) == (2, 3)
    read = network("a\tb\tscore\nCDK7\tP00004\t0.9\nP00001\tP00004\t0.5\nCDK7\tP00001\t0.7\n")
    assert list(read.data.to_networkx().edges(data="score")) == [("P00001", "P00004", 0.9)]
    assert read.proteins.identifiers == list(read.proteins.sequences) == ["P00001", "P00004"]
    assert "such as CDK7 as P00001" in read.describe() and read.reports[0].totals["edges"] == 1


def test_the_gene_names_of_complexes_are_shown_and_lead_to_sequences(write):
    text = "complex\tuniprot\tgene symbol\nX\tQ99999\tCDK7\nX\tP00004\tMAT1\n"
    read = read_complexes_input("", {"data": write(text), "sequences": write(FASTA, "f")}, {}, 1)
    assert read.proteins.gene_names == {"P00004": "MAT1", "Q99999": "CDK7"}
    assert read.proteome.main_isoform["Q99999"] == "P00001"


def test_identifiers_with_bars_are_known_by_the_fasta_or_by_their_common_tag(write):
    files = {"data": write("X\ta|1\nX\tb|2\n"), "sequences": write(">a|1\nMK\n>b|2\nME\n", "f")}
    assert read_complexes_input("", files, {}, 1).data[0].members == ("a|1", "b|2")
    for rows, size in ((5, 5), (4, 5)):
        text = "complex\tprotein\n" + "".join(f"X\tHsap|g{n}\n" for n in range(rows))
        members = load_complexes(write(text))[0]["X"].members
        assert (len(members), "Hsap" in members) == (size, rows == 4)


def test_a_run_reads_a_partner_by_its_accession_and_a_group_by_its_first(write):
    path = write("sp|P00001-2|A_RAT\tP00002;P00003\nP00002\tARG5,6\nx|1\tP00001\n")
    read = load_network(path, merge_isoforms=True)
    assert read.proteins == ["ARG5,6", "P00001", "P00002", "x|1"]
    assert read.report.dropped_members.total() == 1
    assert "sp|P00001-2|A_RAT" in load_network(path).proteins


@given(
    st.lists(
        st.lists(
            st.sampled_from(
                [
                    "P00001",
                    "P00001-2",
                    "sp|P00002|B_RAT",
                    "P00003(2)",
                    "CHEBI:1",
                    "-",
                    "NA",
                    "[P00004,P00005]",
                    "[P00004,P00004-2]",
                ]
            ),
            min_size=1,
            max_size=5,
        ),
        min_size=1,
        max_size=4,
    )
)
def test_each_identifier_of_a_complex_is_kept_or_dropped_for_a_reason(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "counted.tsv"
    path.write_text("".join(f"c{n % 2}\t{';'.join(row)}\n" for n, row in enumerate(rows)))
    complexes, report = load_complexes(path, columns="1,2")
    written = sum(1 + entry.count(",") for row in rows for entry in row)
    kept = sum(len(one.proteins_of(m)) for one in complexes.values() for m in one.members)
    assert (report.members_read, report.kept_members, report.rows_read) == (
        written,
        kept,
        len(rows),
    )


@given(
    st.lists(st.tuples(*[st.sampled_from(["A1", "B2", "P00001-2", "A1;C3", "-"])] * 2), max_size=6)
)
def test_each_row_of_the_other_tables_is_counted(tmp_path_factory, drawn):
    path, rows = tmp_path_factory.getbasetemp() / "pairs.tsv", [("A1", "B2"), *drawn]
    path.write_text("".join(f"{first}\t{second}\n" for first, second in rows))
    network = load_network(path, columns="1,2", merge_isoforms=True)
    colors, of_colors = read_colors(path)
    for report in (network.report, read_mapping(path)[1], of_colors):
        assert report.rows_read == len(rows)
    assert network.report.kept == len(network.edges)
    assert of_colors.kept_members == sum(map(len, colors.values()))

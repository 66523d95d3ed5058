import pytest

from graphmotif.errors import InputError
from graphmotif.readers.complexes.complex_formats import load_complexes, read_complexes

CORUM_5 = (
    "complex_id\tcomplex_name\tcomment\torganism\tsubunits_uniprot_id\n"
    '1\tFirst\t"two\nlines"\tBovine\tP00001;q00002-2;P00003-;None\n'
    "2\tSecond\t\tHuman\tP00004;P00005\n"
)


def members(path, **options):
    return {key: found.members for key, found in read_complexes(path, **options).items()}


@pytest.mark.parametrize(
    "text",
    [
        "complex\tprotein\nX\tA\nX\tB\nY\tB\nY\tC\nY\tNA\n",
        "My complexes\n\nGene;Complex ID\nA;X\nB;Y\nB;X\nC;Y\nNA;Y\nA;X\n",
        "complex_id,name,members\nX,first,A;B\nY,second,B;C;NA\n",
        'Complex,Subunits\nX,"A, B"\nY,"B, C, NA"\n',
        "name\tmembers\nX\tA\tB\nY\tB\tC\tNA\n",
        "Complex,Member 1,Member 2,Member 3,Note\nX,A,B,,old\nY,B,C,NA,new\n",
        "ORF\tName\tComplex\tGO_id\nA\ta\tX\tGO:1\nB\tb\tX\nB\tb\tY\nC\tc\tY\nNA\tn\tY\n",
        "X\thttp://example.org\tA\tB\nY\tna\tB\tC\tNA\n",
        "X\tA\nX\tB\nY\tB\nY\tC\nY\tNA\n",
        "X\tA B\nY\tB C NA\n",
        "X: A B\nY: B C NA\n",
        "X: A, B\nY: B, C, NA\n",
    ],
)
def test_layouts(write, text):
    assert members(write(text)) == {"X": ("A", "B"), "Y": ("B", "C", "NA")}


def test_one_complex_a_line(write):
    path = write("A B l(2)gl\nB C\n")
    assert members(path) == {"complex_1": ("A", "B", "l(2)gl"), "complex_2": ("B", "C")}
    assert members(path, format="named-lines") == {"A": ("B", "l(2)gl"), "B": ("C",)}
    assert members(write("TRAPP yal001c YAL002W-A\n")) == {"TRAPP": ("YAL001C", "YAL002W-A")}
    assert members(write("P00001\tbig complex\nP00002\tbig complex\n")) == {
        "big complex": ("P00001", "P00002")
    }


def test_a_column_for_each_complex(write):
    path = write("Complex I,Complex II\nA,B\n,C\n")
    assert members(path) == {"Complex I": ("A",), "Complex II": ("B", "C")}


def test_a_header_in_another_language(write):
    assert members(write("Komplex\tEiweiss\nX\tP00001\nX\tP00002\n")) == {"X": ("P00001", "P00002")}


def test_workbook_with_awkward_names(write_workbook):
    name = 'Arp2/3 "core", 50%'
    path = write_workbook(complexes=[["Table S1"], ["Complex", "Members"], [name, "A; B"]])
    assert members(path) == {name: ("A", "B")}


@pytest.mark.parametrize("organism", ["Bovine", "bos TAURUS", 9913, "cow"])
def test_corum(write, organism):
    complexes, report = load_complexes(write(CORUM_5), organism=organism)
    assert [(c.id, c.name, c.members) for c in complexes.values()] == [
        ("1", "First", ("P00001", "Q00002", "P00003"))
    ]
    assert (report.format, report.rows_read, report.kept) == ("corum", 2, 1)
    assert report.dropped_members == {"not a UniProt accession": 1}


def test_old_corum_with_alternatives(write):
    text = "Complex id;Complex name;organism;subunits (UniProt IDs)\n7;X;Rat;P00001,(P00002,P00003)"
    assert members(write(text), organism="rat") == {"7": ("P00001", "[P00002,P00003]")}


def test_complex_portal(write):
    text = (
        "#Complex ac\tRecommended name\tTaxonomy identifier\tComment\tExpanded participant list\n"
        'CPX-1\tFirst\t559292\t"unclosed\tP00001(2)|[P00003,P00002](3)|CHEBI:1(1)|'
        "P00004-PRO_01(1)|P00004-PRO_02(1)|P00005-2(0)|URS00000ABCDE_559292(1)|[P00006](0)\n"
        "CPX-2\tSecond\t559292\t-\tP00001-1(1)|P00001-2(1)\n"
    )
    complexes, report = load_complexes(write(text), organism=4932)
    first, either = complexes["CPX-1"], "[P00002,P00003]"
    assert first.members == ("P00001", either, "P00004", "P00005", "P00006")
    assert first.proteins_of(either) == ("P00002", "P00003")
    assert first.proteins_of("P00001") == ("P00001",)
    assert first.copies == {"P00001": 2, either: 3, "P00004": 1}
    assert len(first.multiset()) == 8
    assert complexes["CPX-2"].multiset() == ("P00001", "P00001")
    assert report.dropped_members["not a protein"] == 2


def test_copies_in_a_long_table(write):
    path = write("complex,protein,copies\nX,A,2\nX,B,\n")
    assert read_complexes(path)["X"].multiset() == ("A", "A", "B")


@pytest.mark.parametrize(
    ("text", "organism", "cause"),
    [
        ("", None, "holds no complexes"),
        (">a\nMKV\n", None, "looks like FASTA"),
        ("A B 0.5\nB C 0.2\nC D 1\n", None, "looks like a network"),
        ("complex,A,B\nX,1,0\nY,0,1\n", None, "looks like a matrix"),
        (CORUM_5, "mouse", "its organisms are Bovine, Human"),
        ("complex,protein\nX,A\n,B\n", None, "line 3: .*names no complex"),
        ("complex,protein\nX,A\nX,2-Sep\n", None, "line 3: '2-Sep' is a date"),
        ("complex,protein,species\nX,A,rat\nX,B,mouse\n", None, "line 3: .*both rat and mouse"),
    ],
)
def test_broken_files(write, text, organism, cause):
    with pytest.raises(InputError, match=cause):
        read_complexes(write(text), organism)


def test_gene_names_come_with_corum_and_cyc2008(tmp_path):
    (tmp_path / "corum.txt").write_text(
        "ComplexID\tComplexName\tsubunits(UniProt IDs)\tsubunits(Gene name)\n"
        "1\tfull\tP11111-2;P22222;P33333\tAAA;None;CCC\n2\tshort\tP11111;P22222\tBBB\n"
    )
    (tmp_path / "cyc.txt").write_text("ORF\tName\tComplex\nYAL001C\tTFC3\tTFIIIC\n")
    corum = read_complexes(tmp_path / "corum.txt")
    assert [one.gene_names for one in corum.values()] == [{"P11111": "AAA", "P33333": "CCC"}, {}]
    assert read_complexes(tmp_path / "cyc.txt")["TFIIIC"].gene_names == {"YAL001C": "TFC3"}

"""Complexes in the layouts of databases and tools, and tables whose cells are no members."""

import re

import pytest

from graphmotif.errors import InputError
from graphmotif.readers.complexes.complex_formats import load_complexes, read_complexes

GROUPS = [("AA", "BB"), ("CC", "DD", "EE")]
ROWS = [(member, number) for number, group in enumerate(GROUPS, 1) for member in group]


def groups(path, **options):
    return [one.members for one in read_complexes(path, **options).values()]


def long_table(row):
    return "".join(row.format(member, number) + "\n" for member, number in ROWS)


def gaf(member, number, qualifier="part_of", aspect="C", kind="protein"):
    cells = ["DB", member, member.lower(), qualifier, f"GO:{number:07}", "PMID:1", "IDA", ""]
    return "\t".join([*cells, aspect, '"Odd', "", kind, "taxon:7227", "20200101", "DB"]) + "\n"


@pytest.mark.parametrize(
    "text",
    [
        "HuMAP3_ID,ComplexConfidence,Uniprot_ACCs,genenames\nh.1,1,AA BB,x y\nh.2,4,CC DD EE,z\n",
        "#clustering method\tcluster number\tgene count\tprotein name\tprotein identifier\n"
        + long_table("MCL\t{1}\t9\tx{0}\t{0}"),
        "MCODE Results\nDate: Jan 1, 2020\nParameters:\n  Scoring:\n  Loops: false\n  Finding:\n"
        "Cluster\tScore\tNodes\tEdges\tNode IDs\n1\t2\t2\t1\tAA, BB\n2\t3\t3\t3\tCC, DD, EE\n",
        "Complex,Subunits,Subunit gene names\nX,2,AA;BB\nY,3,CC;DD;EE\n",
        "complex,members\nX,\"['AA', 'BB']\"\nY,\"['CC', 'DD', 'EE']\"\n",
        "UNIQUE-ID\tGENE-NAME\tGENE-NAME\tGENE-NAME\tGENE-ID\nX\tAA\tBB\t\tG1\nY\tCC\tDD\tEE\tG2\n",
        "Component: a/b complex/1\t//AA/S000000001/ORF|Verified/|/b/BB/S000000002/ORF|Verified/\n"
        "Component: c/2\t/c/CC/S000000003/ORF/|/d/DD/S000000004/ORF/|/e/EE/S000000005/ORF/"
        "|/f/FF/S000000006/snRNA gene/\n",
        "SUID,__mclCluster,name\n" + long_table("7,{1},{0}"),
        "Machine,Parts\nX,AA BB\nY,CC DD EE\n",
        long_table("{0}\t{1}"),
        "gene,cluster\n" + long_table("{0},{1}") + "FF,NA\nGG,NA\n",
        "#cluster number,protein name,about\n" + long_table("{1},{0},big; odd"),
        long_table('{0}\t{1}\t"complex no. {1}"'),
        long_table("{0} big complex {1}"),
        "!gaf-version: 2.2\n" * 30
        + "".join(gaf(*row) for row in ROWS)
        + gaf("FF", 1, "NOT|part_of")
        + gaf("FF", 3, "located_in")
        + gaf("FF", 4, "", "P")
        + gaf("FF", 1, kind="snRNA")
        + gaf("FF", 32991),
    ],
    ids=lambda text: text[:20],
)
def test_layouts(write, text):
    assert groups(write(text)) == GROUPS


@pytest.mark.parametrize(
    "text",
    [
        "complex,protein\nComplex 1,7157\nComplex 1,4193\nComplex 2,1017\nComplex 2,1026\n",
        "1\t7157\t4193\n2\t1017\t1026\n",
    ],
)
def test_numbered_complexes_of_gene_numbers(write, text):
    assert groups(write(text)) == [("7157", "4193"), ("1017", "1026")]


def test_an_old_gaf_is_read_with_a_warning(write):
    _, report = load_complexes(write(gaf("AA", 1, "") + gaf("BB", 1, "")), organism="fly")
    assert "nucleus" in report.warnings[0]


@pytest.mark.parametrize("top", ["", "Gene\n", "My favourite proteins\n\n", "Lab report\n\ngene\n"])
def test_one_gene_a_line_is_one_complex(write, top):
    complexes = read_complexes(write(f"{top}AA\nBB\nCC\n", "mine.txt"))
    assert {key: one.members for key, one in complexes.items()} == {"mine": ("AA", "BB", "CC")}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("X\t2\tAA\tBB\nY\t3\tCC\tDD\tEE\n", "like sizes"),
        ("0.5\tAA\tBB\n0.5\tCC\tDD\tEE\n", "starts with a score"),
        ("Nr,Titel,Eiweisse\n1,Erster,AA BB\n2,Zweiter,CC DD EE\n", "one column holds lists"),
        ("".join(f"{m}\t0.{ord(m[0])}\tbig complex {n}\n" for m, n in ROWS), "decimal"),
    ],
)
def test_a_refusal_gives_the_setting_that_works(write, text, cause):
    with pytest.raises(InputError, match=f"(?s){cause}.*first rows") as refusal:
        read_complexes(write(text))
    setting = re.search("--columns '(.*?)'", str(refusal.value))[1]
    assert groups(write(text), columns=setting) == GROUPS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Complex,Subunits\nX,2\nY,3\n", "like sizes"),
        ("Complex,Protein\nX,DNA polymerase alpha\nX,DNA primase\n", "words"),
        ("name,gene\na,AA\nb,BB\nc,CC\n", "no complex would have two members"),
        ("AA pp BB\nBB pp CC\n", "relations"),
    ],
)
def test_cells_that_are_no_members(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_complexes(write(text))


def test_naming_columns_and_a_sheet(write_workbook):
    rows = [["Wer", "Wo", "Titel"], *([member, n, f"Nr {n}"] for member, n in ROWS)]
    path = write_workbook(other=[["X", "QQ;RR"], ["Y", "SS;TT"]], mine=rows)
    found = read_complexes(path, columns=["Wo", "Wer", "Titel"], sheet="mine")
    assert [(one.name, one.members) for one in found.values()] == [
        ("Nr 1", GROUPS[0]),
        ("Nr 2", GROUPS[1]),
    ]
    assert groups(path, columns="Wer", sheet="mine") == [GROUPS[0] + GROUPS[1]]


def test_dates_and_placeholders_are_no_members(write):
    members = [f"P0000{n}" for n in range(10)]
    text = "complex,protein\n" + "".join(f"X,{m}\n" for m in [*members, "1-Mar", "NA"])
    complexes, report = load_complexes(write(text))
    assert list(complexes["X"].members) == members
    assert report.dropped_members.total() == 2
    assert "'1-Mar' on line 12" in report.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "complex\tmembers\nX\tAA;BB\nY\tCC;DD;EE\nTotal\t5\n",
        "complex,members\nX,AA BB\nY,CC DD EE\nTotal (2 complexes),5 proteins\n",
        "AA BB\nCC DD EE\nTOTAL: 5\n",
    ],
)
def test_a_total_is_no_complex(write, text):
    complexes, report = load_complexes(write(text))
    assert [one.members for one in complexes.values()] == GROUPS
    assert report.dropped == {"a total": 1}


def test_a_complex_may_start_with_the_word_total(write):
    assert groups(write("complex\tmembers\nTotal lysate\tAA;BB\n")) == GROUPS[:1]


@pytest.mark.parametrize(
    "text",
    [
        "complex\tmembers\nX\tAA;A2 BB\nY\tCC DD EE\n",
        "AA;A2\tBB\nCC\tDD\tEE\n",
        "complex\tprotein\nX\tAA;A2\nX\tBB\nY\tCC\nY\tDD\nY\tEE\n",
    ],
)
def test_a_protein_group_is_one_member(write, text):
    complexes, report = load_complexes(write(text))
    assert [one.members for one in complexes.values()] == [("[A2,AA]", "BB"), GROUPS[1]]
    assert "protein groups" in report.warnings[0]


@pytest.mark.parametrize(("parts", "size"), [("A;B C;D E", 3), ("A;B C;D E;F G", 7)])
def test_rows_that_mostly_hold_lists_are_parts_of_one_list(write, parts, size):
    text = "complex\tmembers\n" + "".join(f"X\t{part}\n" for part in parts.split())
    complexes, report = load_complexes(write(text))
    assert len(complexes["X"].members) == size and "protein groups" in report.warnings[0]
    assert len(groups(write(text.replace("members", "protein group")))[0]) == len(parts.split())
    assert len(groups(write(f"complex\tmembers\nX\t{parts}\n"))[0]) == len(parts.split())


@pytest.mark.parametrize("label", ["", "Arp\t"])
def test_lines_of_fasta_identifiers(write, label):
    rows = [[f"sp|P0000{n}|G{n}_RAT" for n in row] for row in ((1, 2), (3, 4, 5))]
    text = "".join(label.replace("p", "p" * len(row)) + "\t".join(row) + "\n" for row in rows)
    assert groups(write(text)) == [("P00001", "P00002"), ("P00003", "P00004", "P00005")]


def test_omnipath(write):
    path = write(
        "name\tcomponents\tcomponents_genesymbols\tstoichiometry\n"
        "X\tP00001_P00002\tAA_BB\t2:1\n\tP00003_P00004\tCC_DD\t0:0\nX\tP00001_P00005\tAA_EE\t\n"
    )
    found = read_complexes(path)
    assert list(found) == ["X", "P00003_P00004", "P00001_P00005"]
    assert found["X"].multiset() == ("P00001", "P00001", "P00002")
    assert found["X"].gene_names == {"P00001": "AA", "P00002": "BB"}
    assert groups(path, columns="components,components_genesymbols")[0] == GROUPS[0]


def test_named_columns_that_give_no_lists_are_pointed_out(write):
    _, report = load_complexes(write("X\tA/B\nY\tC/D\nZ\tE/F\n"), columns="1,2")
    assert "no complex has two members" in report.warnings[0]


@pytest.mark.parametrize("comment", ["a\nb, c", "a\n\nb\nc", "\nb", "a\n", "since\n2004"])
@pytest.mark.parametrize("layout", ["{comment}\t\t{members}\tx", "\t\t{members}\t{comment}"])
def test_a_line_break_in_corum_loses_no_complex(write, comment, layout):
    def row(number, comment):
        cells = layout.format(comment=comment, members=f"P0000{number};Q0000{number}")
        return f"{number}\tname\t\tHuman\t{cells}\n"

    header = "complex_id\tcomplex_name\tsynonyms\torganism\ta\tb\tsubunits_uniprot_id\tc\n"
    path = write(header + row(1, "plain") + row(2, comment) + row(3, "plain"))
    assert groups(path) == [(f"P0000{n}", f"Q0000{n}") for n in (1, 2, 3)]

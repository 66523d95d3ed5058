import pytest

from graphmotif.errors import InputError
from graphmotif.readers.homologues.hit_tables import Hit, read_hits
from graphmotif.readers.vertex_tables import read_colors

ALIGNMENT = "35.5\t100\t60\t2\t1\t100\t5\t104"


@pytest.mark.parametrize(
    "text",
    [
        "P1\tgi:2\t1e-9\t50\nP1\tgi:2\t1.5e-20\t80.5\nP1\tgi:2\t1e-8\t40\n",
        "Bit score;E-value;Subject;Query\n80,5;1,5E-20;gi:2;P1\n",
        "# 0 hits found\n" * 600 + f"P1\tgi:2\t{ALIGNMENT}\t1.5e-20\t80.5\n",
        "# Fields: Query ID, Subject ID, Raw score, Bit score, Expected value\n"
        "P1 gi:2 9 80.5 1.5e-20",
        "# target name accession query name accession E-value score\ngi:2 - P1 - 1.5e-20 80.5 a, b",
        "q s e b\nP1 gi:2 1.5e-20 80.5\n",
        f"sp|P1|X_RAT\tgi|2\t{ALIGNMENT}\t1.5e-20\t80.5\n",
        "# BLASTP 2.12.0+\n# Fields: query acc.ver, subject acc.ver, score, bit score, evalue\n"
        "P1\tgi:2\t200\t80.5\t1.5e-20\n# BLAST processed 1 queries\n",
    ],
)
def test_hit_tables(write, text):
    hits, report = read_hits(write(text))
    assert hits == [Hit("P1", "gi:2", 1.5e-20, 80.5)]
    assert report.kept == 1


@pytest.mark.parametrize("text", ["", "qseqid\tsseqid\tevalue\tbitscore\n", "# 0 hits found\n"])
def test_a_table_without_hits(write, text):
    assert read_hits(write(text))[0] == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a\tb\t1e-9\n", "has 3 columns"),
        ("a\tb\t80\t1e-9\n", "swapped"),
        ("a\tb\t0.45\t200\n", "far smaller E-values"),
        ("a\tb\t1e-50\t45.1\n", "percentage"),
        ("".join(f"a\tb{n}\t1e-{n}0\t{400 - n}\n" for n in range(1, 7)), "does not fall"),
        (f"a\t210\tb\t{ALIGNMENT[5:]}\t1e-20\t80\n", 'hit_columns: "1,3,11,12"'),
        ("a\tb\t1e-9\t80\na\tc\t1e-9\t80\na\td\n", "line 3: the row has 2 columns"),
        ("query\tsubject\tevalue\na\tb\t1e-9\n", "no column for the bit score"),
    ],
)
def test_broken_hit_tables(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_hits(write(text))


def test_naming_the_columns_of_hits(write):
    path = write(f"a\tb\t210\t215\t{ALIGNMENT}\t1e-20\t80\n")
    with pytest.raises(InputError, match='hit_columns: "1,2,13,14"'):
        read_hits(path)
    assert read_hits(path, columns="1,2,13,14")[0] == [Hit("a", "b", 1e-20, 80)]


@pytest.mark.parametrize(
    "text",
    [
        "a red\na blue\nNA red\na red\nb\n",
        "a\tred\tblue\nNA\tred\n",
        "a red blue\n\nNA red\nNA red\n",
        "a red,blue\nNA red\n",
        "a,red;blue\nNA,red\n",
        "Colours of my graph\n\nVertex;Colour\na;red, blue\nNA;red\n",
        "color,note,node\nred|blue,x,a\nred,y,NA\n",
        "protein\tcolor 1\tcolor 2\na\tred\tblue\nNA\tred\t\n",
    ],
)
def test_color_tables(write, text):
    assert read_colors(write(text))[0] == {"a": ["red", "blue"], "NA": ["red"]}


def test_numbered_names_are_no_header(write):
    assert read_colors(write("node1 color1\nnode2 color2\n"))[0] == {
        "node1": ["color1"],
        "node2": ["color2"],
    }


def test_a_color_table_without_colors(write):
    with pytest.raises(InputError, match="holds no colours"):
        read_colors(write("a\nb\n"))

"""Tables of orthologues in place of hits."""

import pytest

from graphmotif import Complex, InputError
from graphmotif.homology.supplied import read_supplied
from graphmotif.readers.detect import check_file
from graphmotif.readers.inputs import Proteins

EXPECTED = [
    ("M1", "P00001"),
    ("M2", "P00002"),
    ("M2", "P00003"),
    ("M3", "P00002"),
    ("M3", "P00003"),
]
PAIRS = "".join(f"{member}\t{protein}\n" for member, protein in EXPECTED)
TABLES = {
    "two columns": PAIRS,
    "two columns, turned, as CSV": "yeast,human\r\n" + "".join(f"{p},{m}\r\n" for m, p in EXPECTED),
    "a run's own table": "query\tsubject\n" + PAIRS,
    "OrthoFinder's orthologues": "Orthogroup\tsc\ths\nOG1\tsp|P00001|A_YEAST\tM1\n"
    "OG2\tP00002, P00003\tM2, M3, M9\n",
    "OrthoFinder's groups": "Orthogroup\tdm\ths\tsc\nOG1\tF1\tM1\tP00001\nOG3\tF2\tM4\t\n"
    "OG2\t\tM2, M3\tP00002, P00003\n",
    "OrthoFinder's N0": "HOG\tOG\tGene Tree Parent Clade\ths\tsc\nN0.HOG1\tOG1\tn0\tM1\tP00001\n"
    "N0.HOG2\tOG2\tn1\tM2, M3\tP00002, P00003\n",
    "OMA's pairs, in either order": "# Format: Protein 1<tab>Protein 2<tab>Orthology type\n"
    "P00001\tM1\t1:1\t17\n" + "".join(f"{m}\t{p}\tm:n\t\n" for m, p in EXPECTED[1:]),
    "OMA standalone": "".join(
        f"1\t2\t{m} a kinase, M4\tYEAST01 | YAL1; YAL2 | A_YEAST; {p} | like P00004\tmany:many\n"
        for m, p in EXPECTED
    ),
}


@pytest.fixture
def read(tmp_path):
    def supplied(text, encoding="utf-8", names=("human", "yeast"), **changes):
        (tmp_path / "table").write_text(text, encoding, newline="")
        members = Proteins(names[0], ["M1", "M2", "M3", "M4"], {}, {})
        network = Proteins(names[1], [f"P0000{n}" for n in range(1, 5)], {}, {})
        settings = {"evalue": 1e-7, "min_hit_share": 0.1, "min_size": 4} | changes
        complexes = [Complex("c", "", tuple(members.identifiers))]
        return read_supplied(str(tmp_path / "table"), complexes, members, network, settings)

    return supplied


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("kind", TABLES)
def test_each_layout_gives_the_same_pairs(read, kind, encoding):
    supplied = read(TABLES[kind], encoding)
    assert [hit[:2] for hit in supplied.hits] == EXPECTED
    assert not any(hit.is_alignment for hit in supplied.hits) and not supplied.warnings
    assert "read as orthologues" in supplied.describe()


def test_rows_that_join_nothing_are_counted_and_another_pairs_table_is_refused(read):
    assert read(TABLES["OrthoFinder's groups"]).report.dropped.total() == 1
    with pytest.raises(InputError, match=r"no row joins .* none of the table's, such as F1"):
        read("F1\tW1\nF2\tW2\n")


def test_pairs_among_other_columns_are_read_once_they_are_named(read):
    table = "".join(f"{member}\t{protein}\t71.5\n" for member, protein in EXPECTED)
    with pytest.raises(InputError, match='hit_columns: "1,2"'):
        read(table)
    assert [hit[:2] for hit in read(table, hit_columns="1,2").hits] == EXPECTED


def test_species_that_share_names_are_told_apart_by_their_columns_or_refused(read):
    table = "Orthogroup\tmouse\thuman\tyeast\nOG1\tm2\tM1\tP00001\n"
    assert [hit[:2] for hit in read(table).hits] == [("M1", "P00001")]
    with pytest.raises(InputError, match='hit_columns to "mouse,yeast" or "human,yeast"'):
        read(table, names=("a", "b"))
    assert read(table, names=("a", "b"), hit_columns="mouse,yeast").hits[0].query == "M2"


@pytest.mark.parametrize(
    ("kind", "format"), [("OrthoFinder's groups", "orthofinder"), ("OMA standalone", "oma")]
)
def test_check_recognises_them(tmp_path, kind, format):
    (tmp_path / "table").write_text(TABLES[kind])
    assert check_file(tmp_path / "table").format == format

"""Tables of orthologues in place of hits."""

import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphmotif import Complex, InputError
from graphmotif.homology.supplied import read_supplied
from graphmotif.readers.detect import check_file
from graphmotif.readers.inputs import read_complexes_input, read_network_input
from graphmotif.readers.networks.network_formats import load_network
from graphmotif.readers.proteins.proteome import Proteins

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
    "mixed order": "P00001\tM1\nM2\tP00002\nP00003\tM2\nM3\tP00002\nP00003\tM3\n",
    "lists with bars": "# mine\nM1\tP00001(N)\nM2\tP00002|P00003\nM3\tP00002|P00003\nM4\tNONE\n",
    "lists with spaces": "M1\tP00001\nM2 M3\tP00002 P00003\n",
    "further words": "human\tyeast\tsources\n" + PAIRS.replace("\n", "\tmine\n"),
    "relations": PAIRS.replace("\n", "\tortholog_one2many\t1\n") + "M4\tP00004\tother_paralog\t0\n",
    "ragged lines": "M1 P00001\nM2 P00002 P00003 M3\nM4 X1 X2\n",
    "OrthoFinder's old groups": "\ths\tsc\nOG01\tM1\tP00001\nOG02\tM2, M3\tP00002, P00003\n",
    "OrthoFinder's whole headers": "Orthogroup\ths\tsc\nOG1\tM1 like M4 protein\tP00001 GN=x\n"
    "OG2\tM2 a kinase, M3\tP00002, P00003\n",
    "OrthoFinder's lines": "OG01: F1 M1 P00001\nOG02: M2 M3 P00002 P00003\nOG03: M4\n",
    "OrthoFinder's one against all": "Orthogroup\tSpecies\ths\tOrthologs\nOG1\tdm\tM4\tF1\n"
    "OG1\tsc\tM1\tP00001\nOG2\tsc\tM2, M3\tP00002, P00003\n",
    "FastOMA's groups": "Group\tProtein\nOG_1\tM1\nOG_1\tP00001\n"
    + "".join(f"OG_2\t{name}\n" for name in ("M2", "M3", "P00002", "P00003")),
    "Proteinortho": "# Species\tGenes\tAlg.-Conn.\ta.faa\tb.faa\tc.faa\n2\t2\t1\t*\tM1\tP00001\n"
    "3\t5\t0.5\tF1\tM2,M3\tP00002,P00003\n",
    "InParanoid": "OrtoID\tScore\tOrtoA\tOrtoB\n1\t90\tM1 1.000 \tP00001 1.000 \n"
    "2\t80\tM2 1.000 M3 0.5 \tP00002 1.000 P00003 0.25 \n",
    "eggNOG": "## emapper\n#query\torth_type\tspecies\torthologs\nM1\tone2one\tFly(7227)\tF1\n"
    "M1\tone2one\tMite(9)\t*P00001\n"
    + "".join(f"{m}\tmany2many\tMite(9)\tP00002,*P00003\n" for m in ("M2", "M3")),
    "BioMart": "Gene stable ID\tGene name\tMite gene stable ID\tMite gene name\t%id. query gene\n"
    + "E9\n" * 600
    + "".join(f"E{m}\t{m}\t{p}\t\t45.5\n" for m, p in EXPECTED),
    "biomaRt from R": '"ensembl_gene_id" "scerevisiae_homolog_ensembl_gene"\n'
    + "".join(f'"{n}" "{m}" "{p}"\n' for n, (m, p) in enumerate(EXPECTED, 1)),
    "Alliance": "# Orthology\nGene1ID\tGene1Symbol\tGene1SpeciesName\tGene2ID\tGene2Symbol\t"
    "Gene2SpeciesName\nSGD:P00001\tx\tA mite\tHGNC:1\tM1\tA tick\n"
    "HGNC:4\tM4\tA tick\tFB:F1\tf\tA fly\n"
    + "".join(f"HGNC:{m[1]}\t{m}\tA tick\tSGD:{p}\ty{p}\tA mite\n" for m, p in EXPECTED[1:]),
    "HCOP": "human_entrez_gene\thuman_symbol\tmite_entrez_gene\tmite_assert_ids\tsupport\n"
    + "".join(f"{m[1]}\t{m}\t-\t77,MITE|UniProtKB={p}\tOMA,Panther\n" for m, p in EXPECTED),
}
FORMATS = {
    "OrthoFinder's groups": "orthofinder",
    "OrthoFinder's old groups": "orthofinder",
    "OrthoFinder's lines": "orthogroup-lines",
    "FastOMA's groups": "orthogroup-rows",
    "Proteinortho": "proteinortho",
    "InParanoid": "inparanoid",
    "eggNOG": "eggnog",
    "BioMart": "biomart",
    "Alliance": "alliance",
    "HCOP": "hcop",
}
SETTINGS = {"evalue": 1e-7, "min_hit_share": 0.1, "min_size": 4}


def supplied_in(folder, text, members, network, encoding="utf-8", **changes):
    (folder / "table").write_text(text, encoding, newline="")
    complexes = [Complex("c", "", tuple(members.identifiers))]
    return read_supplied(str(folder / "table"), complexes, members, network, SETTINGS | changes)


def listing(name, identifiers, organism=""):
    return Proteins(name, list(identifiers), {}, {}, organism=organism)


def pairs(supplied):
    return [hit[:2] for hit in supplied.hits]


@pytest.fixture
def read(tmp_path):
    def supplied(text, encoding="utf-8", names=("human", "yeast"), **changes):
        members = listing(names[0], ["M1", "M2", "M3", "M4"])
        network = listing(names[1], [f"P0000{n}" for n in range(1, 5)])
        return supplied_in(tmp_path, text, members, network, encoding, **changes)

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


@pytest.mark.parametrize("kind", FORMATS)
def test_check_recognises_them_and_they_are_no_network(tmp_path, kind):
    (tmp_path / "table").write_text(TABLES[kind])
    assert check_file(tmp_path / "table").format == FORMATS[kind]
    with pytest.raises(InputError, match="is a table of orthologues"):
        load_network(tmp_path / "table")


@pytest.mark.parametrize(
    ("text", "format"),
    [
        (TABLES["OMA standalone"], "oma"),
        (TABLES["relations"], "orthologue-pairs"),
        ("SPAC1.01\tYAL001C|YAL002W\nSPAC1.02c\tNONE\n", "pombase"),
        ("Gene name\tGoldfish gene name\nA\ta\n", "biomart"),
        ("gene_id\tneighbour_gene_id\nA\tB\nB\tC\n", "edge-list"),
        ("Gene name\tPrey gene name\nA\tB\nB\tC\n", "edge-list"),
    ],
)
def test_check_tells_those_without_a_header_by_their_cells(tmp_path, text, format):
    (tmp_path / "table").write_text(text)
    assert check_file(tmp_path / "table").format == format


def test_the_columns_that_a_refusal_names_are_those_that_join(read):
    table = "".join(f"7\t{protein}\t{member}\t55.5\t120\n" for member, protein in EXPECTED)
    with pytest.raises(InputError, match='hit_columns: "3,2"'):
        read(table)
    assert pairs(read(table, hit_columns="3,2")) == EXPECTED


def test_columns_named_the_wrong_way_round(read):
    assert pairs(read(PAIRS, hit_columns="2,1")) == EXPECTED
    with pytest.raises(InputError, match="name the members' column first"):
        read(TABLES["OrthoFinder's groups"], hit_columns="sc,hs")
    with pytest.raises(InputError, match=r"no column or species 'rat'; it has .*dm, sc"):
        read(TABLES["OrthoFinder's groups"], hit_columns="hs,rat")


GENES = [f"g{n}.t1" for n in range(20)]
SHIFTED = list(pairwise(GENES))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Orthogroup\tx\ty\n", "OG1\t{1}\t{0}\n"),
        ("", "{1}\t{0}\n"),
        ("Gene stable ID\tMite gene stable ID\n", "{1}\t{0}\n"),
        ("Gene1ID\tGene1SpeciesName\tGene2ID\tGene2SpeciesName\n", "{1}\tx, y\t{0}\tz\n"),
    ],
)
def test_with_the_same_gene_numbers_the_order_is_asked_for(tmp_path, header, row):
    table = header + "".join(row.format(*pair) for pair in SHIFTED)
    sides = listing("a", GENES), listing("b", GENES)
    with pytest.raises(InputError, match="several columns fit") as refusal:
        supplied_in(tmp_path, table, *sides)
    options = re.findall('"(.*?)"', str(refusal.value))
    found = [pairs(supplied_in(tmp_path, table, *sides, hit_columns=one)) for one in options]
    assert sorted(found) == [sorted(SHIFTED), sorted(pair[::-1] for pair in SHIFTED)]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Orthogroup\tRattus_norvegicus\tother\n", "OG1\t"),
        ("Orthogroup\tb.pep.all\tmy_a_proteins\n", "OG1\t"),
        ("Rat gene stable ID\tGene stable ID\n", ""),
        ("b\ta\n", ""),
    ],
)
def test_titles_decide_the_order(tmp_path, header, row):
    table = header + "".join(f"{row}{second}\t{first}\n" for first, second in SHIFTED)
    found = supplied_in(tmp_path, table, listing("a", GENES), listing("b", GENES, "10116"))
    assert pairs(found) == sorted(SHIFTED)


def test_letter_case_decides_the_order(tmp_path):
    table = "".join(f"{second}\t{first.upper()}\n" for first, second in SHIFTED)
    found = supplied_in(tmp_path, table, listing("a", map(str.upper, GENES)), listing("b", GENES))
    assert pairs(found) == sorted((first.upper(), second) for first, second in SHIFTED)


def test_gene_names_tell_the_species_of_a_group(tmp_path):
    members = Proteins("a", ["M1", "M2"], {}, {"M1": "ABC1", "M2": "DEF2"})
    with pytest.raises(InputError, match="such as ABC1, occur in both"):
        supplied_in(tmp_path, "OG1: ABC1 N1\n", members, listing("b", ["N1", "ABC1"]))
    found = supplied_in(tmp_path, "OG1: ABC1 Abc1\n", members, listing("b", ["Abc1"]))
    assert pairs(found) == [("M1", "Abc1")]


def test_identifiers_count_for_more_than_gene_names(tmp_path):
    def species(name):
        return Proteins(name, [name + g for g in GENES], {}, {name + g: g for g in GENES})

    header = "Gene stable ID\tGene name\tMite gene stable ID\tMite gene name\n"
    table = header + "".join(f"b{y}\t{y}\ta{x}\t{x}\n" for x, y in SHIFTED)
    found = supplied_in(tmp_path, table, species("a"), species("b"))
    assert pairs(found) == sorted((f"a{x}", f"b{y}") for x, y in SHIFTED)


@pytest.mark.parametrize(("turned", "is_clear"), [(3, True), (4, False)])
def test_an_order_needs_five_times_the_rows_of_the_other(tmp_path, turned, is_clear):
    rows = [(f"m{n}", f"p{n}")[:: 1 if n >= turned else -1] for n in range(20 + turned)]
    table = "Orthogroup\tx\ty\n" + "".join(f"OG1\t{a}\t{b}\n" for a, b in rows)
    sides = (listing(kind, (f"{kind}{n}" for n in range(30))) for kind in "mp")
    if is_clear:
        assert len(supplied_in(tmp_path, table, *sides).hits) == 20
    else:
        with pytest.raises(InputError, match="several columns fit"):
            supplied_in(tmp_path, table, *sides)


@pytest.mark.parametrize("twins", [2, 3])
def test_groups_need_names_that_tell_the_species(tmp_path, twins):
    members, network = ([f"{kind * (n >= twins)}g{n}" for n in range(100)] for kind in "mp")
    table = "".join(f"OG{n}: {members[n]} {network[n]}\n" for n in range(100))
    sides = listing("a", members), listing("b", network)
    if twins == 2:
        assert len(supplied_in(tmp_path, table, *sides).hits) == 98
    else:
        with pytest.raises(InputError, match=r"3 of its names.*a column for each species"):
            supplied_in(tmp_path, table, *sides)


@pytest.mark.parametrize("lost", [5, 6])
def test_members_that_lose_their_orthologues_to_unknown_names_give_a_warning(tmp_path, lost):
    table = "".join(f"m{gene}\t{'x' * (n < lost)}{gene}\n" for n, gene in enumerate(GENES))
    sides = listing("a", ("m" + gene for gene in GENES)), listing("b", GENES)
    warnings = supplied_in(tmp_path, table, *sides).warnings
    assert ["6 of the 20 members" in warning for warning in warnings] == [True] * (lost == 6)


@pytest.mark.parametrize("partners", [10, 11])
def test_two_columns_with_many_partners_may_be_an_aligners(tmp_path, partners):
    table = "".join(f"M1\t{gene}\n" for gene in GENES[:partners])
    report = supplied_in(tmp_path, table, listing("a", ["M1"]), listing("b", GENES)).report
    assert len(report.warnings) == (partners > 10)


FASTA = "".join(
    f">ENSP0{gene}{isoform}.1 gene:ENSG0{gene}.2 gene_symbol:Abc{gene}\n"
    f"M{'DEFH'[gene] * (30 - isoform)}\n"
    for gene in (1, 2, 3)
    for isoform in (1, 2)
)


@pytest.mark.parametrize("scores", ["", "\t1e-30\t120"], ids=["orthologues", "hits"])
@pytest.mark.parametrize(
    "names",
    ["ENSP011.1 ENSP012.1 ENSP022 ENSP032.1", "Abc1 ENSG01 Abc2 Abc3"],
    ids=["isoforms", "genes"],
)
def test_a_table_made_from_the_fasta_reaches_the_network_and_the_rest(tmp_path, scores, names):
    (tmp_path / "fasta").write_text(FASTA)
    (tmp_path / "net").write_text("ENSG01\tENSG02\n")
    files = {"data": str(tmp_path / "net"), "sequences": str(tmp_path / "fasta")}
    rows = zip(["M1", "M1", "M2", "M3"], names.split(), strict=True)
    table = "".join(f"{member}\t{name}{scores}\n" for member, name in rows)

    def found(*roles):
        network = read_network_input("b", {role: files[role] for role in roles}, {}, 0).proteins
        supplied = supplied_in(tmp_path, table, listing("a", ["M1", "M2", "M3"]), network)
        assert supplied.report.rows_read == 4 and supplied.report.totals["pairs"] == 3
        return pairs(supplied), [hit[:2] for hit in supplied.outside]

    assert found("data", "sequences") == (
        [("M1", "ENSG01"), ("M2", "ENSG02")],
        [("M3", "ENSP031.1")],
    )
    assert found("sequences") == ([], [(f"M{n}", f"ENSP0{n}1.1") for n in (1, 2, 3)])
    if names.startswith("ENSP"):
        with pytest.raises(
            InputError, match=r"The network b has names such as ENSG01.*`sequences`"
        ):
            found("data")


@given(
    st.lists(
        st.tuples(
            *(
                st.lists(st.sampled_from(names.split()), max_size=3)
                for names in ("M1 M2 M3 X1", "P1 P2 P3 Y1")
            )
        ),
        max_size=6,
    ),
    st.sampled_from([", ", "|", " ", ";"]),
    st.sampled_from([("Orthogroup\ta\tb\n", "OG1\t{}\t{}\n"), ("", "OG1: {} {}\n")]),
)
def test_each_row_and_protein_is_kept_or_dropped_for_a_reason(tmp_path_factory, rows, gap, layout):
    rows = [(["M1"], ["P1"]), *rows]
    gap = gap if layout[0] else " "
    table = layout[0] + "".join(layout[1].format(*map(gap.join, row)) for row in rows)
    members, network = ["M1", "M2", "M3"], ["P1", "P2", "P3"]
    sides = listing("a", members), listing("b", network)
    supplied = supplied_in(tmp_path_factory.getbasetemp(), table, *sides)
    known = [([m for m in a if m in members], [p for p in b if p in network]) for a, b in rows]
    joined = [(a, b) for a, b in known if a and b]
    report = supplied.report
    assert pairs(supplied) == sorted({(m, p) for a, b in joined for m in a for p in b})
    assert (report.rows_read, report.kept) == (len(rows), len(joined))
    assert report.members_read == sum(len(a) + len(b) for a, b in rows)
    assert report.kept_members == sum(len(a) + len(b) for a, b in joined)
    assert report.totals["pairs"] == len(supplied.hits)


def test_the_reference_tables_give_their_pairs(shared):
    folder = shared / "cases/pairs"
    rows = [line.split("\t") for line in (folder / "expected.tsv").read_text().splitlines()[1:]]
    tables = [row for row in rows if row[1]]
    assert len(tables) >= 11
    for name, complexes, network, fasta, columns, expected in tables:
        species = read_complexes_input("sp", {"data": str(folder / complexes)}, {}, 0)
        files = {"data": network, "sequences": fasta}
        files = {role: str(folder / file) for role, file in files.items() if file}
        sides = species.data, species.proteins, read_network_input("net", files, {}, 0).proteins
        if setting := re.search(r"with (\d,\d)", expected):
            with pytest.raises(InputError, match="set hit_columns"):
                read_supplied(str(folder / name), *sides, SETTINGS)
        settings = SETTINGS | {"hit_columns": setting[1] if setting else columns}
        hits = read_supplied(str(folder / name), *sides, settings).hits
        assert (name, len(hits)) == (name, int(re.search(r"(\d+) pairs", expected)[1]))

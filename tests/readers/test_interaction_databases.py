import zipfile

import pytest

from graphmotif.errors import InputError
from graphmotif.readers.networks.link_kinds import EVIDENCE, LACKS_EVIDENCE, evidence_used
from graphmotif.readers.networks.network_formats import load_network

BIOGRID_HEADER = "\t".join(
    ["#BioGRID Interaction ID", "Experimental System Type", "Score"]
    + [
        f"{column} Interactor {side}"
        for side in "AB"
        for column in (
            "Official Symbol",
            "Organism ID",
            "SWISS-PROT Accessions",
            "TREMBL Accessions",
        )
    ]
)


def biogrid(*rows):
    return "\n".join([BIOGRID_HEADER, *("1\t" + row.replace(" ", "\t") for row in rows)]) + "\n"


def mitab(first, second, changes=(), width=42):
    cells = [first, second] + ["-"] * (width - 2)
    cells[9] = cells[10] = "taxid:559292(yeast)|taxid:559292(Saccharomyces cerevisiae)"
    cells[11] = 'psi-mi:"MI:0915"(physical association)'
    for column, value in dict(changes).items():
        cells[column] = value
    return "\t".join(cells) + "\n"


def pairs(network):
    return [(network.proteins[u], network.proteins[v]) for u, v in network.edges]


def archive(path, members):
    with zipfile.ZipFile(path, "w") as target:
        for name, content in members.items():
            target.writestr(name, content)
    return path


@pytest.mark.parametrize("organism", [4932, "559292", "YEAST", "S. cerevisiae"])
def test_biogrid(write, organism):
    text = biogrid(
        "physical - ABC1 559292 P00001|P00009 - NA 559292 - Q00002",
        "genetic -0.2 ABC1 559292 P00001 - DEF1 559292 P00003 -",
        "physical - ABC1 559292 P00001 - TP53 9606 P00004 -",
        "physical - ABC1 559292 P00001 - TLC1 559292 - -",
    )
    network = load_network(write(text), organism=organism)
    assert pairs(network) == [("P00001", "Q00002")]
    assert network.gene_names == {"P00001": "ABC1", "Q00002": "NA"}
    assert sorted(network.report.dropped.values()) == [1, 1, 1]
    assert len(load_network(write(text), physical_only=False).edges) == 3


def test_biogrid_archive_is_read_for_one_organism(tmp_path):
    members = {
        "Homo_sapiens": biogrid("physical - A 9606 P00001 - B 9606 P00002 -"),
        "Human_Herpesvirus_1": b"\0 unreadable, so it must be left alone",
        "Zea_mays": biogrid("physical - C 4577 P00003 - D 4577 P00004 -"),
    }
    named = {f"BIOGRID-ORGANISM-{name}-4.4.1.tab3.txt": text for name, text in members.items()}
    path = archive(tmp_path / "all.zip", named)
    assert pairs(load_network(path, organism="human")) == [("P00001", "P00002")]
    assert pairs(load_network(path, organism=4577)) == [("P00003", "P00004")]
    with pytest.raises(InputError, match=r"3 organisms.*name the organism"):
        load_network(path)
    with pytest.raises(InputError, match=r"none is 'rat'.* string has the most species"):
        load_network(path, organism="rat")


def test_intact_archive(tmp_path):
    a, b = "uniprotkb:P00001-2", "uniprotkb:P00002-PRO_0000001"
    rows = [
        mitab(a, b, {4: "uniprotkb:ABC1(gene name)", 14: "author score:9|intact-miscore:0.56"}),
        mitab(a, "uniprotkb:P00003", {35: "true"}),
        mitab(a, 'chebi:"CHEBI:15422"'),
        mitab(a, "intact:EBI-1", {21: 'psi-mi:"MI:0319"(deoxyribonucleic acid)'}),
        mitab(a, "-", {10: "-"}),
        mitab(a, "uniprotkb:P00004", {10: "taxid:9606(human)", 7: '"unclosed'}),
        mitab(a, "uniprotkb:P00005", {11: 'psi-mi:"MI:0208"(genetic interaction)'}),
        mitab(a, "uniprotkb:P00001"),
    ]
    members = {"intact.txt": "".join(rows), "intact_negative.txt": mitab(a, "uniprotkb:P00006")}
    network = load_network(archive(tmp_path / "intact.zip", members), organism=4932)
    assert pairs(network) == [("P00001", "P00002")]
    assert network.scores.tolist() == [0.56]
    assert network.gene_names == {"P00001": "ABC1"}
    assert network.report.dropped == {
        "negative result": 1,
        "a partner is not a protein": 2,
        "a partner is missing": 1,
        "a partner is of another organism": 1,
        "not physical evidence": 1,
        "self-loop": 1,
    }


def test_mitab_of_irefindex_and_hippie(write):
    a = "uniprotkb:P00001-2"
    rows = [
        mitab(a, "uniprotkb:P00002", {11: "", 14: "0.8"}),
        mitab("complex:xYz", a),
        mitab(a, "uniprotkb:P00003", {6: "MI:0254(genetic interference)", 11: "-"}),
    ]
    network = load_network(write("".join(rows)))
    assert (pairs(network), list(network.scores)) == ([("P00001", "P00002")], [0.8])
    assert pairs(load_network(write(rows[0]), merge_isoforms=False)) == [("P00001-2", "P00002")]


@pytest.mark.parametrize("width", [15, 36, 42, 46])
def test_mitab_versions_with_biogrid_identifiers(write, width):
    gene = "entrez gene/locuslink:"
    row = mitab(f"{gene}1", f"{gene}2|BIOGRID:7", {2: "biogrid:5|uniprot/swiss-prot:P00001"}, width)
    assert pairs(load_network(write(row))) == [("2", "P00001")]


@pytest.mark.parametrize(
    "text",
    [
        mitab("uniprotkb:P00001", "uniprotkb:P00002") + "uniprotkb:P00001\tunipr",
        biogrid("physical - A 9606"),
    ],
)
def test_a_row_cut_short(write, text):
    with pytest.raises(InputError, match=r"line 2: .*truncated"):
        load_network(write(text))


def test_mitab_with_a_column_removed(write):
    header = "\t".join(["ID A", "ID B", *"cdefgh", "Taxid interactor A", *"jklmno"])
    with pytest.raises(InputError, match="line 1: MITAB's columns are missing"):
        load_network(write(header + "\n" + mitab("uniprotkb:P00001", "uniprotkb:P00002")))


E_COLI = {
    "83333": 'taxid:83333(ecoli)|taxid:83333("Escherichia coli (strain K12)")',
    "511145": "taxid:511145",
    "83334": "taxid:83334(eco57)|taxid:83334(Escherichia coli O157:H7)",
    "562": "taxid:562(ecoli)|taxid:562(Escherichia coli)",
}


@pytest.mark.parametrize(
    ("organism", "kept"),
    [
        (83333, "511145 83333"),
        ("E. coli K-12", "511145 83333"),
        (83334, "83334"),
        ("E. coli O157:H7", "83334"),
        ("E. coli", "511145 562 83333"),
    ],
)
def test_the_number_of_a_row_decides_its_strain(write, organism, kept):
    rows = [mitab(f"x:a{n}", f"x:b{n}", {9: cell, 10: cell}) for n, cell in E_COLI.items()]
    network = load_network(write("".join(rows)), organism=organism)
    assert " ".join(first[1:] for first, _ in pairs(network)) == kept


def test_the_number_decides_in_biogrid_too(tmp_path):
    names = "\tOrganism Name Interactor A\tOrganism Name Interactor B"
    members = {
        f"BIOGRID-ORGANISM-Escherichia_coli_{strain}-4.4.1.tab3.txt": biogrid(
            f"physical - A {n} a{n} - B {n} b{n} -" + " Escherichia_coli" * 2
        ).replace("\n", names + "\n", 1)
        for strain, n in [("K12", 83333), ("K12_W3110", 316407), ("O157", 83334), ("K12_MG1655", 9)]
    }
    network = load_network(archive(tmp_path / "all.zip", members), organism=83333)
    assert pairs(network) == [("a316407", "b316407"), ("a83333", "b83333")]


def test_a_file_without_the_organism_names_another_source(write):
    with pytest.raises(InputError, match=r"nothing for 'worm'.* string has the most species"):
        load_network(write(mitab("x:a", "x:b")), organism="worm")


METHODS = {
    "a": 'psi-mi:"MI:0018"(two hybrid)',
    "b": "MI:0364(inferred by curator)|MI:0006(anti bait coip)",
    "c": 'psi-mi:"MI:0363"(inferred by author)',
    "d": 'psi-mi:"MI:0087"(predictive text mining)',
    "e": 'psi-mi:"MI:0064"(interologs mapping)',
    "f": "MI:0046",
}


@pytest.mark.parametrize(
    ("evidence", "kept", "used", "warning"),
    [
        ("experiments", "ab", "experiments", ""),
        ("species", "abcd", "species", "2 row(s) are marked as inferred"),
        ("all", "abcdef", "all", "may rest on transferred evidence"),
        (None, "abcdef", "all", "4 row(s) are marked as inferred or predicted"),
    ],
)
def test_mitab_rows_that_are_inferred_or_predicted(write, evidence, kept, used, warning):
    rows = [mitab(f"x:{name}", "x:z", {6: method}) for name, method in METHODS.items()]
    network = load_network(write("".join(rows)), evidence=evidence)
    assert "".join(network.proteins[:-1]) == kept
    assert network.report.dropped[LACKS_EVIDENCE] == 6 - len(kept)
    assert evidence_used(network.report.as_dict()) == EVIDENCE[used]
    assert [warning in text for text in network.report.warnings] == [True] * bool(warning)


def test_mitab_warns_only_of_rows_that_are_kept(write):
    rows = [
        mitab("x:a", "x:z", {14: "score:0.9"}),
        mitab("x:b", "x:z", {6: METHODS["e"], 14: "score:0.1"}),
        mitab("x:c", "x:z", {6: METHODS["a"], 11: 'psi-mi:"MI:1110"', 14: "score:0.9"}),
    ]
    path = write("".join(rows))
    report = load_network(path, min_score=0.5).report
    assert not report.warnings and "rows that name no method" in " ".join(report.notes)
    assert load_network(path, physical_only=False, evidence="species").proteins == ["a", "z"]

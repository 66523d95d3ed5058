import zipfile

import pytest

from graphmotif.errors import InputError
from graphmotif.readers.networks import load_network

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
    with pytest.raises(InputError, match="none is 'rat'"):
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

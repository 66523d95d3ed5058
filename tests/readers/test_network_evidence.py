"""Tables in which further columns or rows could pass for partners."""

import re

import pytest

from graphmotif.errors import InputError
from graphmotif.readers.complexes.complex_formats import load_complexes
from graphmotif.readers.detect import check_file
from graphmotif.readers.networks.network_formats import load_network

PATH = [(f"P0000{n}", f"P0000{n + 1}") for n in range(1, 5)]
PROTEINS = [f"P0000{n}" for n in range(1, 6)]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Protein\tRelation\tPartner\tEvidence\n", "{a}\tbinding\t{b}\tE{n}"),
        ("Who\tInteraction type\tWhom\tHow\tLab\n", "{a}\ttouches\t{b}\tE{n}\tL{n}"),
        ("Evidence\tPartner\tRelation\tProtein\n", "E{n}\t{b}\tbinding\t{a}"),
        ("", "{a} pp {b} EBI-{n}"),
        ("", "g{a}\tpp\tg{b}\ttwo hybrid {n}"),
        ("", "g{a}\tpp\tg{b}\tmine"),
    ],
)
def test_evidence_after_the_partner_is_no_protein(write, header, row):
    text = "".join(row.format(a=a, b=b, n=n) + "\n" for n, (a, b) in enumerate(PATH))
    network = load_network(write(header + text))
    assert [name.removeprefix("g") for name in network.proteins] == PROTEINS


def test_a_column_that_may_be_either_is_pointed_out_with_a_setting_that_works(write):
    path = write("A pp B w\nB pp C x\nC pp D y\n")
    (warning,) = load_network(path).report.warnings
    columns = re.search("--columns '(.*?)'", warning)[1]
    assert load_network(path, columns=columns).proteins == list("ABCD")


def test_a_heading_for_each_partner(write):
    rows = "".join(f"g{a[-1]}\t{a}\tg{b[-1]}\t{b}\t0.5\n" for a, b in PATH)
    path = write("Name\tAccession\tName\tAccession\tScore\n" + rows)
    network = load_network(path)
    assert (network.proteins, network.gene_names["P00002"]) == (PROTEINS, "g2")
    assert check_file(path).totals == {"proteins": 5, "edges": 4}
    with pytest.raises(InputError):
        load_complexes(path)


@pytest.mark.parametrize(
    ("column", "hit", "miss"), [("BFDR", "0.05", "0.051"), ("AvgP", "0.8", "0.79")]
)
def test_saint_keeps_its_hits(write, column, hit, miss):
    path = write(f"Bait\tPrey\tPreyGene\t{column}\nA\tP00002\tB\t{hit}\nB\tP00003\tC\t{miss}\n")
    network = load_network(path)
    assert (network.proteins, network.report.dropped.total()) == (["A", "B"], 1)
    assert load_network(path, columns="Bait,Prey").proteins == ["A", "P00002"]
    assert load_network(path, columns=f"1,3,{column}", min_score=0).proteins == ["A", "B", "C"]

"""Reading whole proteomes, and searching one in the other."""

import random
from pathlib import Path

import pytest

from graphmotif import Complex
from graphmotif.errors import ToolError
from graphmotif.homology import aligners
from graphmotif.homology import proteome_search as for_evidence
from graphmotif.homology.programs import Diamond
from graphmotif.homology.proteome_search import ProteomeSearch, find_homologues
from graphmotif.homology.stores import Found, Stores, digest
from graphmotif.homology.supplied import read_supplied
from graphmotif.readers.proteins.fasta import FastaRecord
from graphmotif.readers.proteins.proteome import Proteins, Proteome, make_proteome
from graphmotif.sources.synthetic import mutated
from tests.pipeline.test_deep_search import protein
from tests.pipeline.test_homology import PROGRAMS


def side(sequences, listed):
    return Proteins("x", listed, {p: sequences[p] for p in listed}, {}), Proteome(
        sequences, {}, {p: p for p in listed}
    )


def relative(seed, share):
    return mutated(protein(seed), share, random.Random(share))


OWN = {"A": protein(1), "B": protein(2), "C": protein(3), "RIVAL": relative(3, 0.4)}
OWN |= {f"O{n}": protein(n) for n in range(10, 40)}
OTHER = {"a": relative(1, 0.2), "b": relative(2, 0.76), "c": OWN["RIVAL"], "dna": "ACGTN" * 3}
OTHER |= {f"t{n}": protein(n) for n in range(40, 200)}


def found(root, members="ABC", aligner="pyhmmer", table=None, evalue=None, own=OWN):
    sides = side(own, list(members)), side(OTHER, ["b", "c"])
    complexes = [Complex("c", "c", tuple(members))]
    if table:
        (root / "table.tsv").write_text(table)
        options = {"min_size": 1, "min_hit_share": 0, "evalue": 1e-7}
        table = read_supplied(str(root / "table.tsv"), complexes, sides[0][0], sides[1][0], options)
    return find_homologues(
        complexes, *sides, table and table.listed(), ProteomeSearch(aligner, root, 2), evalue
    )


def best(homologues):
    ordered = sorted(homologues.pairs, key=lambda one: -one.bitscore)
    return {one.query: one for one in reversed(ordered)}


@pytest.mark.parametrize("aligner", aligners.OF_PROTEOMES)
def test_each_aligner_finds_outsiders_rivals_and_diverged_proteins(aligner, needs, tmp_path):
    needs(*PROGRAMS[aligner])
    together = found(tmp_path / "all", aligner=aligner)
    a, b, c = (best(together)[member] for member in "ABC")
    assert (a.subject, a.back_share, "a" in together.outside) == ("a", 1, True)
    assert b.subject == "b" and 1e-7 < b.evalue < 1 and b.back_share == 1
    assert c.subject == "c" and 0.4 < c.back_share < 0.75
    alone = found(tmp_path / "one", "B", aligner)
    assert alone.pairs == [one for one in together.pairs if one.query == "B"]
    assert together.has_proteomes and not together.warnings and len(together.aligners) == 1


def test_every_search_is_stored(tmp_path, monkeypatch):
    first = found(tmp_path)
    monkeypatch.delattr(aligners.Aligner, "open")
    assert found(tmp_path) == first
    assert {path.name.split("-")[0] for path in tmp_path.iterdir()} == {"deep", "proteome"}
    assert sum(one.query == "B" for one in first.pairs) == 32


def test_a_strict_e_value_spares_the_deep_search(tmp_path):
    assert {one.query for one in found(tmp_path, evalue=1e-20).pairs} == {"A", "C"}
    assert not list(tmp_path.glob("deep*"))


@pytest.mark.parametrize(("bits", "is_deep"), [(59.9, True), (60, False)])
def test_a_member_without_a_hit_of_60_bits_gets_the_deep_search(bits, is_deep, monkeypatch):
    own, other, asked = "ACDE" * 25, "ACDF" * 50, []

    def search(stores, queries, aligner, threads):
        asked.append((aligner.name, stores.evalue))
        if aligner == aligners.DEEP:
            return Found("", {digest(own): [[1, 5.0, 20.0]]})
        hits = {digest(own): [[0, 1e-9, bits]], digest(other): [], digest("W"): [[1, 1e-20, 80.0]]}
        return Found("", hits)

    monkeypatch.setattr(Stores, "search", search)
    sides = side({"A": own, "RIVAL": "Y"}, ["A"])[1], side({"a": other, "w": "W"}, [])[1]
    clear, *weak = ProteomeSearch("diamond", Path(), 1).homologues({"A"}, *sides)
    assert asked == [
        ("proteome-diamond", 1e-3),
        *[("deep", 100)] * is_deep,
        ("proteome-diamond", 1e-3),
    ]
    assert [one.back_share for one in weak] == [40 / 80] * is_deep
    # Each has a quarter of its residues to itself.
    assert (clear.length, clear.length_ratio) == (100, 0.5)
    assert clear.composition_gap == round((0.25 + 0.25 + 0.001) / (0.05 + 0.025 + 0.01), 3)


def test_orthologues_are_trusted_and_the_search_fills_in_the_other_members(tmp_path):
    result = found(tmp_path, table="member\tprotein\nA\tb\n")
    assert [(one.subject, one.evalue) for one in result.pairs if one.query == "A"] == [("b", None)]
    assert best(result)["C"].subject == "c" and result.has_proteomes and not result.warnings


def test_a_table_of_hits_takes_the_place_of_the_search_and_all_its_queries_are_rivals(tmp_path):
    result = found(tmp_path, table="C\tc\t1e-30\t150\nRIVAL\tc\t1e-90\t300\nOTHER\tb\t1\t20\n")
    assert [(one.query, one.bitscore) for one in result.pairs] == [("C", 150), ("RIVAL", 300)]
    assert not result.has_proteomes and result.warnings == [for_evidence.NO_SEARCH]


@pytest.mark.parametrize(("members", "warns"), [(9, False), (10, True)])
def test_a_fasta_of_members_alone_is_warned_of(tmp_path, members, warns):
    own = {f"M{n}": OTHER[f"t{40 + n}"] for n in range(10)}
    warnings = found(tmp_path, list(own)[:members], own=own).warnings
    assert ["hardly more than the members" in text for text in warnings] == [True] * warns


def test_the_fastest_installed_aligner_is_the_default(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert found(tmp_path / "hits", aligner=None).warnings == [aligners.FALLBACK_WARNING]
    for programs, expected in ((["blastp", "makeblastdb"], "blastp"), (["diamond"], "diamond")):
        for program in programs:
            (tmp_path / program).touch(0o755)
        assert aligners.fastest_installed() == expected


@pytest.mark.parametrize(
    "aligner", [aligners.ALIGNERS["diamond-blastp"], aligners.OF_PROTEOMES["diamond"]]
)
def test_an_old_diamond_is_refused(aligner, monkeypatch):
    monkeypatch.setattr(Diamond, "version", lambda: "diamond version 2.0.11")
    with pytest.raises(ToolError, match=r"DIAMOND 2\.0\.12 or later"):
        aligner.version()
    monkeypatch.setattr(Diamond, "version", lambda: "diamond version 2.0.12")
    assert Diamond.recent_version().endswith("2.0.12")


def test_a_peptide_that_looks_like_dna_does_not_stop_diamond(needs, tmp_path):
    needs("diamond")
    sequences = ["GATTACANNA", protein(1)]
    hits = Diamond(tmp_path, sequences).search(sequences, 1e-7, 1)
    assert [[hit[0] for hit in found] for found in hits] == [[], [1]]


def test_one_isoform_stands_for_each_gene():
    long = protein(1)
    records = [
        FastaRecord("P00001-2", long + "AAA", "ONE", reviewed=True),
        FastaRecord("P00001", long, "ONE", reviewed=True),
        FastaRecord("A0A000", long[30:50] + protein(2), "ONE"),
        FastaRecord("A0A001", long[30:49] + protein(3), "ONE"),  # a namesake
        FastaRecord("P00002", long, "ONE", reviewed=True),
        FastaRecord("g7.t1", protein(4)[:90]),
        FastaRecord("g7.t2", protein(4)),
        FastaRecord("twin", protein(4)),
    ]
    proteome = make_proteome(records, {record.id: record for record in records})
    moved = {key: main for key, main in proteome.main_isoform.items() if key != main}
    assert moved == {"P00001-2": "P00001", "A0A000": "P00001", "g7.t1": "g7.t2"}
    assert make_proteome(records[::-1], {}).sequences == proteome.sequences


@pytest.mark.parametrize(("size", "rivals"), [(20, 20), (21, 20)])
def test_a_few_proteins_of_another_taxon_are_no_rivals(size, rivals):
    records = [FastaRecord(f"p{n}", "MKV", taxon="9606" if n else "9913") for n in range(size)]
    assert len(make_proteome(records, {}).own_sequences()) == rivals

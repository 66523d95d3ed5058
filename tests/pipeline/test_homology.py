import random
import tempfile

import pytest

from graphmotif.errors import ToolError
from graphmotif.homology.aligners import version
from graphmotif.homology.pair_table import align
from graphmotif.readers.inputs import Proteins, read_complex_fasta

both_aligners = pytest.mark.parametrize("aligner", ["blastp", "diamond"])


def protein(seed):
    return "".join(random.Random(seed).choices("ACDEFGHIKLMNPQRSTVWY", k=120))


def proteins(sequences):
    return Proteins("test", list(sequences), sequences, {})


@both_aligners
def test_identifiers_residues_and_paths_that_trip_aligners(aligner, needs, tmp_path, monkeypatch):
    needs(aligner)
    (tmp_path / "a folder").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "a folder"))
    names = ["dl", "Dl", "x" * 80, "sp|P1|X", "nan"]
    subjects = {name: protein(name) for name in names} | {"twin": protein("dl")}
    odd = (
        f">q{n}\n{protein(name)[:60]}UO*.{protein(name)[60:]}*\n" for n, name in enumerate(names)
    )
    (tmp_path / "members.fasta").write_text("".join(odd))
    hits = align(
        read_complex_fasta(tmp_path / "members.fasta")[1], proteins(subjects), aligner, 1e-7, 1
    )
    assert {hit[:2] for hit in hits} == {(f"q{n}", name) for n, name in enumerate(names)} | {
        ("q0", "twin")
    }


@both_aligners
def test_no_hit_is_cut_off_and_nothing_to_search_is_no_error(aligner, needs):
    needs(aligner)
    query, empty = proteins({"q": protein(1)}), proteins({})
    family = proteins({f"s{n}": protein(1) + protein(n + 2)[:5] for n in range(600)})
    assert len(align(query, family, aligner, 1e-7, 1)) == 600
    assert align(query, empty, aligner, 1e-7, 1) == align(empty, query, aligner, 1e-7, 1) == []


def test_e_values_depend_on_the_size_of_the_network(needs):
    needs("blastp")
    query = proteins({"q": protein(0)})
    small, large = (
        align(query, proteins({str(n): protein(n) for n in range(size)}), "blastp", 1e-7, 1)
        for size in (2, 200)
    )
    assert small[0].bitscore == large[0].bitscore and small[0].evalue < large[0].evalue


def test_a_missing_aligner_is_named(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(ToolError, match="install the package ncbi-blast"):
        align(proteins({"q": protein(1)}), proteins({"s": protein(1)}), "blastp", 1e-7, 1)


def test_blast_is_told_not_to_report_its_use(tmp_path, monkeypatch):
    for program in ("blastp", "makeblastdb"):
        (tmp_path / program).write_text("#!/bin/sh\necho report=$BLAST_USAGE_REPORT\n")
        (tmp_path / program).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("BLAST_USAGE_REPORT", raising=False)
    assert version("blastp") == "report=false"

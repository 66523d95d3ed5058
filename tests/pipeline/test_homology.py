import hashlib
import json
import random
import tempfile
from pathlib import Path

import pytest

from graphmotif.config.schema import load_schema
from graphmotif.errors import ToolError
from graphmotif.files import write_json
from graphmotif.homology import diamond_blastp, phmmer
from graphmotif.homology.aligners import ALIGNERS, version
from graphmotif.homology.network_hits import align
from graphmotif.readers.inputs import read_complex_fasta
from graphmotif.readers.proteins.proteome import Proteins

every_aligner = pytest.mark.parametrize("aligner", ALIGNERS)
PROGRAMS = {"blastp": ["blastp"], "diamond": ["diamond"], "pyhmmer": []}
PROGRAMS["diamond-blastp"] = ["diamond", "blastp"]
RESIDUES = "ACDEFGHIKLMNPQRSTVWY"


@pytest.fixture(autouse=True)
def own_folder_and_cache(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("platformdirs.user_cache_path", lambda name: tmp_path / "cache")


def protein(seed):
    return "".join(random.Random(seed).choices(RESIDUES, k=120))


def relative(sequence, seed, share):
    """With this share of the residues drawn anew."""
    draw = random.Random(seed)
    return "".join(draw.choice(RESIDUES) if draw.random() < share else old for old in sequence)


def hits_of(*arguments):
    return align(*arguments).hits


def proteins(sequences):
    return Proteins("test", list(sequences), sequences, {})


@every_aligner
def test_identifiers_residues_and_paths_that_trip_aligners(aligner, needs, tmp_path, monkeypatch):
    needs(*PROGRAMS[aligner])
    (tmp_path / "a folder").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "a folder"))
    names = ["dl", "Dl", "x" * 80, "sp|P1|X", "nan"]
    subjects = {name: protein(name) for name in names} | {"twin": protein("dl")}
    odd = (
        f">q{n}\n{protein(name)[:60]}UO*.{protein(name)[60:]}*\n" for n, name in enumerate(names)
    )
    (tmp_path / "members.fasta").write_text("".join(odd))
    hits = hits_of(
        read_complex_fasta(tmp_path / "members.fasta").proteins,
        proteins(subjects),
        aligner,
        1e-7,
        1,
    )
    assert {hit[:2] for hit in hits} == {(f"q{n}", name) for n, name in enumerate(names)} | {
        ("q0", "twin")
    }


@every_aligner
def test_no_hit_is_cut_off_and_nothing_to_search_is_no_error(aligner, needs):
    needs(*PROGRAMS[aligner])
    query, empty = proteins({"q": protein(1)}), proteins({})
    family = proteins({f"s{n}": protein(1) + protein(n + 2)[:5] for n in range(600)})
    assert len(hits_of(query, family, aligner, 1e-7, 1)) == 600
    assert hits_of(query, empty, aligner, 1e-7, 1) == hits_of(empty, query, aligner, 1e-7, 1) == []


def test_e_values_depend_on_the_size_of_the_network(needs):
    needs("blastp")
    query = proteins({"q": protein(0)})
    small, large = (
        hits_of(query, proteins({str(n): protein(n) for n in range(size)}), "blastp", 1e-7, 1)
        for size in (2, 200)
    )
    assert small[0].bitscore == large[0].bitscore and small[0].evalue < large[0].evalue


def test_a_missing_aligner_is_named(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(ToolError, match="install the package ncbi-blast"):
        hits_of(proteins({"q": protein(1)}), proteins({"s": protein(1)}), "blastp", 1e-7, 1)


def test_blast_is_told_not_to_report_its_use(tmp_path, monkeypatch):
    for program in ("blastp", "makeblastdb"):
        (tmp_path / program).write_text("#!/bin/sh\necho report=$BLAST_USAGE_REPORT\n")
        (tmp_path / program).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("BLAST_USAGE_REPORT", raising=False)
    assert version("blastp") == "report=false"


def test_the_schema_knows_every_aligner():
    keys = load_schema("config")["properties"]
    for rule in (keys["aligner"], keys["conservation"]["properties"]["aligner"]):
        assert set(rule["enum"]) == {*ALIGNERS, None}


def test_two_stages_give_the_rows_and_numbers_of_blastp(needs, monkeypatch):
    needs("diamond", "blastp")
    monkeypatch.setattr(diamond_blastp, "MAX_GROUP_AREA", 500_000)  # a group for each family
    shares = {(family, n): 0.15 * n for family in range(3) for n in range(5)}
    kin = {str(key): relative(protein(key[0]), str(key), share) for key, share in shares.items()}
    network = proteins(kin | {f"s{n}": protein(n) for n in range(10, 200)})
    members = proteins({f"q{n}": relative(protein(n % 4), f"q{n}", 0.1) for n in range(12)})
    staged = hits_of(members, network, "diamond-blastp", 1e-7, 2, "one")
    assert sorted(staged) == sorted(hits_of(members, network, "blastp", 1e-7, 1, "other"))
    assert len(staged) >= 36


def test_queries_are_grouped_by_their_candidates(monkeypatch):
    monkeypatch.setattr(diamond_blastp, "MAX_GROUP_AREA", 4)
    candidates = [{0, 1}, {2}, set(), {1}, {2, 3}, {4, 5, 6, 7, 8}]
    groups = diamond_blastp.group_queries("A" * 6, "A" * 9, candidates)
    assert [(group.queries, group.subjects) for group in groups] == [
        ([5], {4, 5, 6, 7, 8}),
        ([0, 3], {0, 1}),
        ([1, 4], {2, 3}),
    ]


def test_pyhmmer_finds_hits_anywhere_in_proteins_longer_than_hmmer_allows():
    filler = "".join(protein(n) for n in range(10, 900))
    starts = {"first": 0, "across": phmmer.PIECE_LENGTH - 60, "last": len(filler)}
    network = proteins({k: filler[:at] + protein(1) + filler[at:] for k, at in starts.items()})
    hits = hits_of(proteins({"q": protein(1)}), network, "pyhmmer", 1e-7, 2)
    assert len(filler) > 100_000 and sorted(hit.subject for hit in hits) == sorted(starts)
    assert min(hit.bitscore for hit in hits) > 0.9 * max(hit.bitscore for hit in hits)


def write_released_store(its_version, query, subject):
    """A store as the first release names it, with numbers that no search would give."""
    about = hashlib.sha256(f"{its_version} {subject}".encode()).hexdigest()[:16]
    key = hashlib.sha256(query.encode()).hexdigest()[:32]
    write_json(f"resources/hits/blastp-1e-07-{about}/piece.json", {key: [[0, 1e-9, 12345.0]]})


@pytest.mark.parametrize("aligner", ["blastp", "diamond-blastp", None])
def test_stored_hits_of_blastp_need_no_program(aligner, monkeypatch):
    monkeypatch.setenv("PATH", "")
    write_released_store("blastp: 2.14.1+", protein(1), protein(1))
    found = align(proteins({"q": protein(1)}), proteins({"s": protein(1)}), aligner, 1e-7, 1)
    assert found == ([("q", "s", 1e-9, 12345.0)], "blastp: 2.14.1+", False)


def test_two_stages_search_only_what_blastp_has_not_and_store_it_apart(needs):
    needs("diamond", "blastp")
    write_released_store(version("blastp"), protein(1), protein(1))
    members = proteins({"old": protein(1), "new": protein(1)[1:]})
    old, new = hits_of(members, proteins({"s": protein(1)}), "diamond-blastp", 1e-7, 1)
    assert old.bitscore == 12345 and new[:2] == ("new", "s")
    for pattern in ("blastp-*/*", "diamond-blastp-*/*"):
        [piece] = Path("resources/hits").glob(pattern)
        assert len(json.loads(piece.read_text())) == 1


def test_without_blast_the_default_is_pyhmmer_for_all_members(monkeypatch):
    monkeypatch.setenv("PATH", "")
    write_released_store("blastp: 2.12.0+", protein(1), protein(1))
    members = proteins({"old": protein(1), "new": protein(1)[1:]})
    hits, its_version, is_fallback = align(members, proteins({"s": protein(1)}), None, 1e-7, 1)
    assert len(hits) == 2 and all(hit.bitscore < 1000 for hit in hits)
    assert is_fallback and its_version.startswith("pyhmmer")
    assert list(Path("resources/hits").glob("pyhmmer-*/*.json"))


def test_hits_go_to_the_users_cache_outside_a_project_if_it_can_be_written(monkeypatch):
    pair = proteins({"q": protein(1), "twin": protein(1)}), proteins({"s": protein(1)})
    Path("cache").write_text("a file in the way")
    hits = hits_of(*pair, "pyhmmer", 1e-7, 1)
    assert [hit[:2] for hit in hits] == [("q", "s"), ("twin", "s")]
    Path("cache").unlink()
    assert hits_of(*pair, "pyhmmer", 1e-7, 1) == hits
    monkeypatch.delattr(phmmer.Phmmer, "search")
    assert hits_of(*pair, "pyhmmer", 1e-7, 1) == hits
    assert list(Path("cache/hits").iterdir()) and not Path("resources").exists()

"""Users' hit tables, and what `graphmotif check` says of them."""

import random
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from graphmotif import InputError
from graphmotif.cli import main
from graphmotif.files import write_fasta, write_text
from graphmotif.homology.supplied import read_supplied
from graphmotif.homology.table_checks import own_network
from graphmotif.readers.complexes.complex import Complex, proteins_in
from graphmotif.readers.proteins.proteome import Proteins

# Sixty complexes of four members and sixty of three, which alternate in the alphabet.
COMPLEXES = [
    Complex(f"c{n}", "", tuple(f"M{n:03}{letter}" for letter in "ABCD"[: 3 + n % 2]))
    for n in range(120)
]
MEMBERS, NETWORK = proteins_in(COMPLEXES), [f"N{n}" for n in range(1000)]
IN_LARGE = proteins_in(COMPLEXES[1::2])


def proteins(identifiers, sequences=None):
    return Proteins("test", identifiers, sequences or {}, {})


def hits(queries, subjects=NETWORK, cutoff=7):
    """Six in ten queries have three hits each, whose E-values spread evenly from the cutoff."""
    rng = random.Random(1)
    found = [query for query in queries if rng.random() < 0.6]
    return [
        (query, subject, f"{10 ** -rng.uniform(cutoff, 100):.2e}", "90")
        for query in found
        for subject in rng.sample(subjects, 3)
    ]


@pytest.fixture
def read(tmp_path):
    def supplied(rows, complexes=COMPLEXES, network=NETWORK, **changes):
        write_text(tmp_path / "hits", "".join("\t".join(row) + "\n" for row in rows))
        settings = {"evalue": 1e-7, "min_hit_share": 0.1, "min_size": 3} | changes
        sides = proteins(proteins_in(complexes)), proteins(network)
        return read_supplied(str(tmp_path / "hits"), complexes, *sides, settings)

    return supplied


def test_supplied_hits_are_resolved_filtered_and_counted(read):
    rows = [
        "4932.YAL001C sp|P12345|X 1e-9 50",
        "'=odd P12345-2 1e-20 90",
        "=odd P12345 1e-3 20",
        "gone P12345 0 99",
    ]
    pair = [Complex("c", "", ("YAL001C", "=odd"))], ["P12345"]
    supplied = read(map(str.split, rows), *pair)
    assert supplied.hits == [("YAL001C", "P12345", 1e-9, 50), ("=odd", "P12345", 1e-20, 90)]
    assert supplied.report.dropped == {"query in no complex": 1, "E-value above 1e-07": 1}
    with pytest.raises(InputError, match="Members must be the queries"):
        read([("P12345", "YAL001C", "1e-9", "50")], *pair)


@pytest.mark.parametrize("side", ["queries", "subjects"])
def test_another_pairs_table_is_refused_and_that_of_whole_proteomes_is_not(read, side):
    others = [f"X{n}" for n in range(6000)]
    wrong = hits(others) if side == "queries" else hits(MEMBERS * 14, others)
    with pytest.raises(InputError, match=r"only 1 of [\d,]+ rows join.*minimum is 10%"):
        read(wrong + hits(MEMBERS)[:1])
    assert len(read(wrong + hits(MEMBERS)[:1], min_hit_share=0).hits) == 1
    whole = read(wrong + hits(MEMBERS))
    assert len(whole.hits) == len(hits(MEMBERS)) < 0.1 * whole.report.rows_read
    assert "made for other proteins" in whole.warnings[0]


@pytest.mark.parametrize(
    ("rows", "changes", "warning", "unsearched"),
    [
        (hits(MEMBERS), {}, None, 0),
        (hits(MEMBERS, cutoff=20), {}, "stricter E-value than 1e-07", 0),
        (hits(MEMBERS, cutoff=20), {"evalue": 1e-20}, None, 0),
        (hits(IN_LARGE), {}, "180 of 420 members were never searched", 180),
        (hits(IN_LARGE), {"min_size": 4}, None, 180),
        ([*hits(MEMBERS[:209]), (MEMBERS[209], "N1", "0", "99")], {}, "after M059D", 210),
        (hits(MEMBERS[::10]), {}, "members have a row. If", 0),
        ([], {}, "as it has no rows", 420),
    ],
    ids=["right", "strict", "as strict", "large only", "large wanted", "cut", "sparse", "empty"],
)
def test_only_plain_evidence_gives_a_warning(read, rows, changes, warning, unsearched):
    supplied = read(rows, **changes)
    assert [warning in text for text in supplied.warnings] == ([True] if warning else [])
    assert len(supplied.unsearched) == unsearched


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["A", "a", "B", "X"]),
            st.sampled_from(["P00001", "P00001-2", "sp|P00002|B", "Y"]),
            st.sampled_from([("1e-30", "120"), ("1e-9", "55"), ("1e-3", "35")]),
        ),
        max_size=8,
    )
)
def test_each_row_is_a_pairs_best_hit_or_dropped_for_a_reason(tmp_path_factory, drawn):
    rows = [("A", "P00001", "1e-9", "55"), *((q, s, *scores) for q, s, scores in drawn)]
    path = tmp_path_factory.getbasetemp() / "hits"
    write_text(path, "".join("\t".join(row) + "\n" for row in rows))
    settings = {"evalue": 1e-7, "min_hit_share": 0, "min_size": 1, "hit_columns": "1,2,3,4"}
    sides = proteins(["A", "B"]), proteins(["P00001", "P00002"])
    supplied = read_supplied(str(path), [Complex("c", "", ("A", "B"))], *sides, settings)
    best = {
        (query, "P00002" if "|" in subject else "P00001"): float(bits)
        for query, subject, _, bits in sorted(rows, key=lambda row: float(row[3]))
        if query in "AB" and subject != "Y" and bits != "35"
    }
    assert {hit[:2]: hit.bitscore for hit in supplied.hits} == best
    report = supplied.report
    assert (report.rows_read, report.kept, report.totals["pairs"]) == (len(rows), *[len(best)] * 2)


def test_a_species_in_its_own_network_is_told_by_sequences_or_else_by_identifiers():
    ours = proteins(list("abc"), dict(zip("abc", ["MA", "MC", "MD"], strict=True)))
    same = proteins(list("xyz"), dict(zip("xyz", ["MA", "MC", "MW"], strict=True)))
    related = proteins(list("abc"), dict(zip("abc", ["MA", "MY", "MW"], strict=True)))
    assert "2 of 3 members of test have the same sequence" in own_network(ours, same)
    assert own_network(ours, related) == own_network(ours, proteins(list("xyz"))) == ""
    assert "the same identifier" in own_network(ours, proteins(list("abz")))


@pytest.mark.parametrize(
    ("hit", "changes", "status", "message"),
    [
        ("A1\tP1", [], 0, "1 rows read, 1 kept"),
        ("P1\tA1", [], 1, "Members must be the queries"),
        ("A1\tP1", ["hits_dir=none", "aligner=blastp"], 1, "blastp was not found"),
        ("A1\tP1", ["hits_dir=none", "aligner=diamond-blastp"], 1, "diamond was not found"),
        ("A1\tP1", ["hits_dir=none"], 0, "Warning: BLAST+ was not found"),
        ("A1\tP1", ["min_size=9"], 0, "Warning: no complex of fly is in the size range, 9 to 25"),
        ("A1\tP1", ["external_solvers={x: gone}"], 0, "Warning: the outside solver x cannot"),
        ("A1\tP1", [], 0, "Warning: 1 of 1 members of fly have the same sequence"),
    ],
)
def test_check_finds_what_the_run_would(hit, changes, status, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "")
    write_fasta("all.fasta", [(name, "MKV") for name in ("A1", "A2", "A3", "A4", "P1", "P2")])
    write_text("hits/fly_yeast.tsv", f"{hit}\t1e-9\t50\n")
    Path("cx.tsv").write_text("complex\tmembers\nc\tA1;A2;A3;A4\n")
    Path("net.tsv").write_text("protein1\tprotein2\nP1\tP2\n")
    Path("s.csv").write_text("name,source,sequences\nfly,cx.tsv,all.fasta\n")
    Path("n.csv").write_text("name,source,sequences\nyeast,net.tsv,all.fasta\n")
    Path("run.yaml").write_text("{name: run, species: s.csv, networks: n.csv, hits_dir: hits}")
    result = CliRunner().invoke(main, ["check", "run.yaml", *(f"--config={c}" for c in changes)])
    assert (result.exit_code, message in result.output) == (status, True), result.output


def test_check_takes_a_target_without_a_network(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_fasta("mite.fasta", [("P1 GN=abc", "MKV"), ("P2", "MEE")])
    write_text("hits/fly_mite.tsv", "A1\tabc\nA2\tP2\n")
    Path("cx.tsv").write_text("complex\tmembers\nc\tA1;A2;A3;A4\n")
    Path("s.csv").write_text("name,source\nfly,cx.tsv\n")
    Path("n.csv").write_text("name,source,sequences\nmite,none,mite.fasta\n")
    Path("run.yaml").write_text("{name: run, species: s.csv, networks: n.csv, hits_dir: hits}")
    assert "'mite' has no network" in CliRunner().invoke(main, ["check", "run.yaml"]).output
    result = CliRunner().invoke(
        main, ["check", "run.yaml", "--config=conservation={enabled: true}"]
    )
    assert result.exit_code == 0 and "pairs outside the network: 2" in result.output, result.output

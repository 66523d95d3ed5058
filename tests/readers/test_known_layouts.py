"""The reference data's small files in the layouts of public databases, against its expected.tsv."""

import re

import pytest

from graphmotif.config.datasets import read_sheet
from graphmotif.config.schema import validated
from graphmotif.errors import InputError
from graphmotif.readers.complexes.complex_formats import read_complexes
from graphmotif.readers.homologues.hit_tables import read_hits
from graphmotif.readers.inputs import read_network_input
from graphmotif.readers.proteins.fasta import read_fasta

# Where the expected result is a refusal, or allows the one that we give.
REFUSALS = {
    "excel_date_jun.tsv": "line 2: '2-Jun' is a date",
    "outfmt6_qlen_slen_first.tsv": 'hit_columns: "1,2,13,14"',
    "outfmt6_pident_length.tsv": "No two columns look like an E-value",
    "extra_column.species.tsv": "'notes'",
}


def numbers(pattern, text):
    return [float(n) for n in re.findall(r"[\d.]+(?:e-\d+)?", re.search(pattern, text)[1])]


def check_complexes(path, expected):
    sizes = [len(one.members) for one in read_complexes(path).values()]
    assert sizes == numbers(r"complexes of ((\d|, | and )+)", expected)


def check_network(path, expected):
    network = read_network_input("", {"data": path}, {}, 0).data
    assert [len(network.edges), len(network.proteins)] == numbers(r"(\d.*?\d proteins)", expected)
    assert network.edges.tolist() == [[n, n + 1] for n in range(len(network.edges))]
    if "no scores" in expected:
        assert network.scores is None
    elif "scores" in expected:
        scores = numbers("scores (.*)", expected)
        assert network.scores.tolist() == scores * (3 // len(scores))


def check_hits(path, expected):
    hits = read_hits(path)[0]
    assert [len(hits)] == numbers(r"(\d) hit", expected)
    if "bit score" in expected:
        assert list(hits[0][2:]) == numbers("E-value (.*)", expected)


def check_fasta(path, expected):
    if network := re.search(r"\w+\.net\.tsv", expected):
        files = {"data": path.with_name(network[0]), "sequences": path}
        found = read_network_input("", files, {}, 1).proteins.sequences
        assert list(found.values()) == [record.sequence for record in read_fasta(path)[0]]
    else:
        report = read_fasta(path)[1]
        assert [report.kept, report.dropped.total()] == numbers("(.*)", expected)


def check_sheet(path, _):
    validated(read_sheet(path, ["name"])[0][1], "species", path)


def test_every_file_gives_its_expected_result(shared):
    folder = shared / "cases/files"
    rows = [line.split("\t") for line in (folder / "expected.tsv").read_text().splitlines()[1:]]
    assert len(rows) >= 40
    for name, kind, expected in rows:
        print(name)  # shown if the file fails
        check = globals()[f"check_{kind}"]
        if name in REFUSALS:
            with pytest.raises(InputError, match=REFUSALS[name]):
                check(folder / name, expected)
        else:
            check(folder / name, expected)

import pytest

from graphmotif.errors import InputError
from graphmotif.readers.detect import check_file


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("A B\nB C\n", "edge-list"),
        ("A pp B\n", "sif"),
        (">a\nMK\n", "fasta"),
        ("complex,protein\nX,A\n", "table"),
        ("A B C D\nB C\n", "lines"),
        ("a\tb\t1e-9\t80\n", "hits"),
        ("vertex,colour\na,red\n", "colors"),
        ("P00001\tGene_Name\tABC1\n", "uniprot-idmapping"),
    ],
)
def test_kinds_are_told_from_the_content(write, text, format):
    assert check_file(write(text)).format == format


def test_overrides(write):
    path = write("A B\nB C\n")
    assert check_file(path, kind="mapping").format == "two-columns"
    assert check_file(path, format="lines").totals["complexes"] == 2
    with pytest.raises(InputError, match="'gmt' is not one of"):
        check_file(path, kind="network", format="gmt")


def test_an_empty_file(write):
    with pytest.raises(InputError, match="holds no data"):
        check_file(write(""))

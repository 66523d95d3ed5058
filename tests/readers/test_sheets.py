import pytest

from graphmotif.config.datasets import read_sheet
from graphmotif.errors import InputError
from graphmotif.readers.tables.cells import parse_number
from graphmotif.readers.tables.delimited import BATCH_LINES

ROWS = [{"name": "baker's yeast", "taxon_id": "4932"}, {"name": "NA", "taxon_id": ""}]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("name\ttaxon_id\nbaker's yeast\t4932\nNA\n", [2, 3]),
        ("Taxon ID , NAME,\n4932 , baker's yeast,\n,,\n,NA,\n", [2, 4]),
        ('sep=;\n"Name";"TaxonID"\n"baker\'s yeast";"4932"\n"NA";""', [3, 4]),
        ("Species, 2024\n\n# a comment\nname;taxon id\nbaker's yeast;4932\n# off\nNA;\n", [5, 7]),
        ("#name\ttaxon_id\nbaker's yeast\t4932\nNA\t\n", [2, 3]),
        ("\n,name,taxon_id\n,baker's yeast,4932\n,NA,\n", [3, 4]),
        ('name   taxon_id\n"baker\'s yeast"  4932\nNA\n', [2, 3]),
    ],
)
def test_sheets_as_people_save_them(write, text, lines):
    assert read_sheet(write(text), ["name", "taxon_id"]) == list(zip(lines, ROWS, strict=True))


def test_workbook_with_notes_in_front(write_workbook):
    path = write_workbook(
        notes=[["Read me"], ["first"]],
        data=[["Species"], [], ["Name", "Taxon ID"], ["baker's yeast", 4932.0], ["NA"]],
    )
    assert read_sheet(path, ["name"]) == list(zip([4, 5], ROWS, strict=True))


def test_a_quoted_line_break_may_cross_batches(write):
    text = "name,note\n" + "a,b\n" * (BATCH_LINES - 2) + 'c,"one\ntwo"\nd,e\n'
    assert read_sheet(write(text), ["name"])[-2:] == [
        (BATCH_LINES, {"name": "c", "note": "one\ntwo"}),
        (BATCH_LINES + 2, {"name": "d", "note": "e"}),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,taxa\na,1\n", "line 1: .* taxon; its columns are name, taxa"),
        ("", "needs a header"),
        ("name,taxon,Name\na,1,b\n", "'name' occurs twice"),
        ("name,taxon\na,1\nb,0,5\n", "line 3: the row has 3 cells"),
        ('name,taxon\n"a,1\nb,2\n', "line 2: .*quotation mark"),
    ],
)
def test_broken_sheets(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_sheet(write(text), ["name", "taxon"])


@pytest.mark.parametrize(
    ("text", "value"), [("0,7", 0.7), (" 700 ", 700), ("0,125", 0.125), ("-1,5E-07", -1.5e-7)]
)
def test_numbers(text, value):
    assert parse_number(text, "sheet.tsv", 3) == value


@pytest.mark.parametrize("text", ["", "high", "nan", "inf", "1_0", "1,234", "1.234,5"])
def test_what_is_no_clear_number(text):
    with pytest.raises(InputError, match=r"sheet\.tsv, line 3"):
        parse_number(text, "sheet.tsv", 3)

"""Result tables, written and read again."""

import pandas as pd
import pytest
from openpyxl import load_workbook

from graphmotif import InputError, read_results
from graphmotif.files import write_json
from graphmotif.records import Case, Search, SolverRun, TimedCase, load, save
from graphmotif.results.experiment_tables import run_frame
from graphmotif.results.figure2 import readable_time
from graphmotif.results.findings import Finding
from graphmotif.results.frames import write_frame
from graphmotif.results.headline import count_by_network
from graphmotif.results.links import OF_PROTEINS, fitting
from graphmotif.results.workbook import write_workbook

NAMES = ["NA", "nan", "None", "007", "1e5", "=cmd", "'quoted", 'a\t"b"\nc', "true"]


def test_names_and_exact_counts_survive_the_records_and_the_table(tmp_path):
    runs = {"big": SolverRun("found", "", 0.5, 2**72 + 1), "late": SolverRun("timeout")}
    cases = [TimedCase(Case(n, n, n, n, 4), "host", "cpu", runs, Search("none")) for n in NAMES]
    save(tmp_path / "batch.json", cases)
    write_frame(tmp_path / "runs.tsv", run_frame(load(tmp_path / "batch.json", list[TimedCase])))
    table = read_results(tmp_path)["runs"]
    assert table["complex"].tolist()[::2] == NAMES
    assert table["count"].tolist()[:2] == [2**72 + 1, None]
    assert table["seconds"].isna().tolist()[:2] == [False, True]
    kinds = table.dtypes[["species", "size", "seconds", "count"]].astype(str).tolist()
    assert kinds == ["string", "Int64", "float64", "object"]


def test_results_of_format_1_get_todays_columns(tmp_path):
    write_json(tmp_path / "run.json", {"format_version": 1})
    (tmp_path / "complexes.tsv").write_text(
        "species\tnetwork\tcomplex\tsize\tfeasible\treason\tname\n"
        "fly\tyeast\t12\t4\ttrue\t\tNA\nfly\tyeast\t13\t2\tfalse\ttoo small\t'-x\n"
    )
    (tmp_path / "matches.tsv").write_text("species\tnetwork\tcomplex\trole\n")
    tables = read_results(tmp_path)
    table = tables["complexes"]
    assert table[table["feasible"]]["name"].tolist() == ["NA"] and table["name"][1] == "-x"
    assert table["colored"].dtype == pd.Int64Dtype() and table["colored"].isna().all()
    assert tables["matches"].empty and tables["matches"]["evalue"].dtype == float


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("notes.txt", "", "holds no result tables"),
        ("run.json", '{"format_version": 99}', "upgrade"),
        ("runs.tsv", "", "runs.tsv: is not a table"),
        ("runs.tsv", "species;size\nfly;4\n", "line 1: .*header differs"),
        (
            "runs.tsv",
            "species\tsize\nfly\t4\nfly\tfour\n",
            "line 3: 'four' is no value of the column",
        ),
    ],
)
def test_what_is_no_result_is_refused(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        read_results(tmp_path)


def test_the_workbook_keeps_names_as_text_and_counts_exact(tmp_path):
    names = ["SEPT2", "007", "1e5", "=cmd", "#N/A", "NA", "a\x07b"]
    runs = {"big": SolverRun("found", "", 0.5, 2**72 + 1), "small": SolverRun("found", "", 1, 3)}
    cases = [TimedCase(Case("s", "n", n, n, 4), "host", "cpu", runs, Search("none")) for n in names]
    write_workbook(tmp_path / "book.xlsx", {"runs": run_frame(cases)})
    columns = {
        cells[0].value: cells[1:] for cells in load_workbook(tmp_path / "book.xlsx")["runs"].columns
    }
    assert [cell.value for cell in columns["complex"][::2]] == [*names[:-1], "a b"]
    assert {cell.data_type for cell in columns["complex"]} == {"s"}
    assert [cell.value for cell in columns["count"][:2]] == [str(2**72 + 1), 3]


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0.0000071, "7.1 µs"), (0.000999, "1 ms"), (0.28, "280 ms"), (123, "120 s")],
)
def test_times_are_written_in_a_readable_unit(seconds, text):
    assert readable_time(seconds) == text


def test_genes_that_look_like_accessions_are_not_linked():
    assert fitting(OF_PROTEINS, ["P2RY12", *(f"GENE{n}" for n in range(99))]) == []
    found = fitting(OF_PROTEINS, ["P12345", "4932.YAL001C", "gi:5"])
    assert [database.name for database in found] == ["UniProt", "STRING", "NCBI"]


def test_random_queries_are_expected_to_pass_at_the_weakest_p_value_that_did():
    def finding(species, verdict, p_value):
        return Finding(Case(species, "n", "", "", 4), verdict, "", True, p_value=p_value)

    findings = [finding("s", "conserved", 0.001), finding("s", "conserved", 0.025)]
    findings += [finding("s", "too few homologues", 0.5)] * 98 + [finding("t", "not tested", None)]
    (counts,) = count_by_network(findings, ["n", "lost"])
    assert (counts.conserved, counts.total, counts.by_chance) == (2, 101, 3)
    assert counts.by_species == {"s": (2, 100), "t": (0, 1)}

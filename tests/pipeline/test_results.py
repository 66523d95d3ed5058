"""Result tables, written and read again."""

import pandas as pd
import pytest

from graphmotif import InputError, read_results
from graphmotif.files import write_json
from graphmotif.records import Case, Search, SolverRun, TimedCase, load, save
from graphmotif.results.experiment_tables import run_frame
from graphmotif.results.frames import write_frame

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

"""Result tables, written and read again."""

from dataclasses import replace

import pandas as pd
import pytest
from openpyxl import load_workbook

from graphmotif import InputError, read_results
from graphmotif.conservation import verdicts
from graphmotif.files import write_json
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.readers.read_report import PROTEOME_TITLE
from graphmotif.records import (
    Case,
    Conservation,
    ConservationCase,
    Experiment,
    InputRecord,
    Members,
    Screening,
    Search,
    Searched,
    SolverRun,
    TimedCase,
    load,
    save,
)
from graphmotif.results.experiment_tables import Overview, run_frame
from graphmotif.results.figure2 import readable_time
from graphmotif.results.findings import BEST_MATCH, Finding, conservation_findings, variant_groups
from graphmotif.results.headline import count_by_network
from graphmotif.results.legend import share_of
from graphmotif.results.methods import methods_paragraph
from graphmotif.results.page import render_page
from graphmotif.results.page_data import OF_PROTEINS, fitting
from graphmotif.results.page_sequences import align, sequences_to_save, weak_alignments
from graphmotif.results.result_tables import write_frame
from graphmotif.results.workbook import front_sheets, write_workbook
from tests.textbook import CONFIG, CORE, FINDINGS, RUN, finding, found, undetected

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
    names = ["SEPT2", "007", "1e5", "=cmd", "{=A1}", "#N/A", "NA", "nan", "true", "2020-01-01"]
    changed = {"a\x07b": "a b", "<r>a & <b</r>": " <r>a & <b</r>", "x" * 40_000: "x" * 32_767}
    names, shown = [*names, *changed], [*names, *changed.values()]
    runs = {"big": SolverRun("found", "", 0.5, 2**72 + 1), "small": SolverRun("found", "", 1, 3)}
    cases = [TimedCase(Case("s", "n", n, n, 4), "host", "cpu", runs, Search("none")) for n in names]
    write_workbook(tmp_path / "book.xlsx", {"runs": run_frame(cases)})
    columns = {
        cells[0].value: cells[1:] for cells in load_workbook(tmp_path / "book.xlsx")["runs"].columns
    }
    assert [cell.value for cell in columns["complex"][::2]] == shown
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
    rows = [("s", "conserved", 0.001), ("s", "conserved", 0.025), ("t", "not tested", None)]
    rows += [("s", "too few homologues", 0.5)] * 98
    findings = [
        Finding(Case(species, "n", str(number), "", 4), verdict, "", True, p_value=p_value)
        for number, (species, verdict, p_value) in enumerate(rows)
    ]
    (counts,) = count_by_network(findings, replace(RUN, networks=["n", "lost"]))
    assert (counts.conserved, counts.total, counts.by_chance) == (2, 101, 3)
    assert counts.by_species == {"s": (2, 100), "t": (0, 1)}


def test_the_headline_counts_variants_once_and_says_what_the_network_covers():
    yeast, fly = count_by_network(FINDINGS, RUN)
    assert yeast.shares == {"all": 7, "most": 1, "few": 1} and yeast.with_most == 8
    assert (yeast.conserved, yeast.total) == (8, 9) and yeast.remarks.endswith("there are 9.")
    assert (yeast.coverage, fly.coverage) == (
        "The network covers 66% of the proteome's 3 proteins.",
        "",
    )
    run = replace(RUN, target_proteomes={"fly": Proteome({"a": "M"}, {}, {"a": "a"})})
    assert "no others were searched" in count_by_network(FINDINGS, run)[1].coverage


@pytest.mark.parametrize(("missing", "groups", "share"), [("XY", 1, "most"), ("XYZ", 2, "few")])
def test_variants_share_proteins_for_more_than_half_of_their_subunits(missing, groups, share):
    nodes = [*map(found, "ABC"), *map(undetected, missing)]
    assert len(variant_groups([finding("1", "", nodes), finding("2", "", nodes)])) == groups
    without_statuses = finding("1", "", [replace(node, member_status=None) for node in nodes])
    assert share_of(without_statuses) == share_of(finding("1", "", nodes)) == share


def test_the_workbook_opens_on_complexes_against_species(tmp_path):
    write_workbook(tmp_path / "book.xlsx", front_sheets(FINDINGS, RUN))
    book = load_workbook(tmp_path / "book.xlsx")
    header, *rows = book.active.values
    rows = {row[0]: dict(zip(header, row, strict=True)) for row in rows}
    assert header[3:6] == ("yeast: subunits", "yeast: found", "yeast: verdict")
    assert list(rows["MCM"].values())[2:9] == [
        6,
        "most",
        5,
        "conserved",
        "few",
        1,
        "too few homologues",
    ]
    assert rows["MCM"]["fly: proteins"] == "dpa"
    assert rows["Cyclosome, testis variant"]["yeast: same as"] == "8"
    assert len(rows) == 10 and list(rows)[-1] == "Respiratory chain complex I"
    key = {cells[1].value: cells[1].fill.fgColor.rgb for cells in book["legend"].rows}
    assert book.active["D2"].fill.fgColor.rgb == key["all"] != key["most"] != key["few"]
    assert set(verdicts.STATUSES) < key.keys()


def alignments(evalue, member=CORE, protein=CORE):
    run = replace(
        RUN,
        species_proteomes={"human": Proteome({"hA": member})},
        target_proteomes={"yeast": Proteome({"ya": protein})},
    )
    return weak_alignments(finding("1", "", [found("A", evalue=evalue)]), run)


def test_only_weak_pairs_are_aligned_and_only_if_the_table_fits_in_memory(monkeypatch):
    assert alignments(1.1e-7, CORE + "U" * 10) == {0: (80, 100, 100)}
    assert alignments(1e-7) == alignments(None) == alignments(1, member="") == {}
    assert align("WWW", "DDD") == (0, 0, 0)
    monkeypatch.setattr("graphmotif.results.page_sequences.align", lambda *_: "aligned")
    assert alignments(1, "M" * 5000, "M" * 5000) == {0: "aligned"}
    assert alignments(1, "M" * 5000, "M" * 5001) == {}


@pytest.mark.parametrize(("length", "kept"), [(6_000_000, ["yb", "ya"]), (6_000_001, ["yb"])])
def test_a_page_holds_the_sequences_of_the_best_matches_first(length, kept):
    proteome = Proteome({"ya": "M" * length, "yb": "M" * 6_000_000})
    findings = [finding("1", "", [found("A")]), replace(finding("2", "", [found("B")]), q_value=0)]
    saved = sequences_to_save(findings, replace(RUN, target_proteomes={"yeast": proteome}))
    assert list(saved["proteins"]["yeast"]) == kept


INSIDE, OUTSIDE = list(map(found, "ABC")), [found(g, status=verdicts.OUTSIDE) for g in "DEF"]
UNSUPPORTED, TOO_FEW = "homologues without network support", "too few homologues"


@pytest.mark.parametrize(
    ("nodes", "edges", "verdict", "words"),
    [
        (INSIDE, [(0, 1)], UNSUPPORTED, "Chance could explain the interactions among the proteins"),
        (INSIDE, [], UNSUPPORTED, "No interaction is recorded among the proteins"),
        (INSIDE + OUTSIDE, [], UNSUPPORTED, "3 of the 6 proteins that were found. No interaction"),
        (INSIDE[:1] + OUTSIDE, [], UNSUPPORTED, "3 of the 4 proteins that were found. They may"),
        (OUTSIDE, [], UNSUPPORTED, "The network holds none"),
        ([*INSIDE[:2], undetected("D")], [], TOO_FEW, "only 2 of its 3 subunits"),
        ([found(gene, "one") for gene in "ABC"], [], TOO_FEW, "share fewer than 3 proteins"),
    ],
)
def test_a_negative_verdict_gives_its_own_reason(nodes, edges, verdict, words):
    one = finding("1", "", nodes, edges=edges)
    case = ConservationCase(one.case, one.matches[BEST_MATCH], verdict=verdict)
    analysis = Conservation([Screening(one.case, 3, 3, "")], [case])
    members = Members("human", "yeast", {"1": []}, {}, 50)
    assert words in conservation_findings(analysis, [members], CONFIG["conservation"])[0].why


@pytest.mark.parametrize(("pairs", "is_named"), [(1, False), (2, True)])
def test_the_methods_name_no_e_value_where_every_pair_had_orthologues(pairs, is_named):
    table = InputRecord("Hits of human in yeast", [{"format": "orthologues"}])
    searches = [Searched(True, ["diamond"])] * pairs
    run = replace(RUN, inputs=[table], aligners=["diamond"], searches=searches)
    assert ("E-values up to" in methods_paragraph(run)) == is_named


def test_one_match_is_singular():
    case = FINDINGS[0].case
    timed = Experiment([Screening(case, 6, 6, "")], [TimedCase(case, "", "", {}, Search("found"))])
    assert Overview(timed).sentence() == "of 1 search for a whole complex, 1 has a match."


def test_a_species_without_a_network_has_subunits_and_no_claim_about_interactions():
    run = replace(
        RUN,
        inputs=[
            InputRecord(
                PROTEOME_TITLE.format("fly"), [{"totals": {}, "format": "fasta", "notes": []}]
            )
        ],
    )
    _, yeast, fly = render_page(run, FINDINGS, []).partition("<form")[0].split('class="card"')
    assert "supported by the network" in yeast and "supported by the network" not in fly
    assert "No network was given" in fly and "1 few" in fly

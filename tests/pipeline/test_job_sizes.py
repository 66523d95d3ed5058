"""Which pairs and complexes share a job, and what a job asks for."""

import math
from pathlib import Path

import pytest

from graphmotif.config.settings import load_settings
from graphmotif.files import write_text
from graphmotif.pipeline import job_sizes
from graphmotif.pipeline.job_sizes import batch_minutes, packed, scaled
from graphmotif.pipeline.plan import COMPARISON, CONSERVATION, Plan
from graphmotif.pipeline.schedule import Schedule, write_schedule
from graphmotif.records import Case, Screening, load, save
from graphmotif.solvers.warmup import in_halves

HIT = "A1\tP1\t1e-9\t50\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def make_plan(fasta_mb, tables=None, network="net,,net,net.fasta", **changes):
    """A species for each size of FASTA, in one network."""
    for name, megabytes in {"net": 0.01, **fasta_mb}.items():
        write_text(name, "")
        write_text(f"{name}.fasta", "M" * round(megabytes * 2**20))
    rows = "".join(f"{name},{name},{name}.fasta\n" for name in fasta_mb)
    write_text("species.csv", f"name,source,sequences\n{rows}")
    write_text("networks.csv", f"name,taxon,source,sequences\n{network}\n")
    for name, text in (tables or {}).items():
        write_text(f"hits/{name}_net.tsv", text)
    config = {"name": "run", "species": "species.csv", "networks": "networks.csv"}
    config |= {"conservation": {"enabled": True}, "hits_dir": "hits" if tables else None}
    return Plan(load_settings(config | changes))


def species_of(bundles):
    return ["".join(species for species, _ in pairs) for pairs in bundles.values()]


def test_a_job_is_filled_up_to_ten_seconds_and_a_longer_item_stands_alone():
    assert list(packed([4, 6, 0.1, 11, 0, 0], float)) == [[4, 6], [0.1], [11], [0, 0]]
    assert list(packed([1] * 12, float)) == [[1] * 6] * 2
    assert list(packed([0] * 3, float, most=2)) == [[0, 0], [0]]


def test_the_guesses_of_seconds():
    case = Screening(Case("s", "n", "c", "", 10), 0, 100, "")
    assert job_sizes.timing_seconds(case) == pytest.approx(0.1212)
    assert job_sizes.matching_seconds(case) == pytest.approx(0.008)
    assert job_sizes.reading_seconds(10) == pytest.approx(1.55)
    assert job_sizes.loading_seconds(10) == pytest.approx(0.15)
    assert job_sizes.proteome_search_seconds(10) == 31
    assert job_sizes.network_search_seconds(2, 3) == 360
    assert job_sizes.timing_seconds(Screening(Case("s", "n", "c", "", 5000), 0, 1, "")) > 1e9


def test_small_pairs_share_a_job_and_a_large_search_has_its_own_with_threads():
    plan = make_plan({"a": 0, "b": 0, "c": 4, "d": 1.4, "e": 1.3, "f": 1.3})
    assert species_of(plan.screen_bundles[COMPARISON]) == ["abcdef"]
    assert species_of(plan.homologue_bundles) == ["ab", "c", "d", "ef"]
    assert list(map(plan.bundler.search_threads, plan.homologue_bundles.values())) == [1, 8, 8, 1]


def test_supplied_tables_keep_to_themselves_and_only_orthologues_need_a_search():
    tables = {"a": HIT, "c": HIT, "d": "A1\tP1\nA2\tP2\n"}
    plan = make_plan(dict.fromkeys("abcd", 4), tables)
    assert species_of(plan.hit_bundles) == ["acd", "b"]
    assert species_of(plan.homologue_bundles) == ["ac", "d", "b"]
    assert list(map(plan.bundler.search_threads, plan.homologue_bundles.values())) == [1, 8, 8]


def test_a_download_counts_as_large_before_and_after_it_is_there():
    for _ in range(2):
        plan = make_plan({"a": 0.01, "b": 0.01}, network="net,4932,string,")
        assert species_of(plan.hit_bundles) == ["a", "b"]
        assert len(plan.chunks("blastp", "net")) == 16
        for path in plan.inputs.of_downloads:
            write_text(path, "small")


def test_generated_files_count_as_small():
    write_text("species.csv", "name,source\n" + "beta,synthetic\ngamma,synthetic\n")
    write_text("networks.csv", "name,source\nalpha,synthetic\n")
    plan = Plan(load_settings({"name": "x", "species": "species.csv", "networks": "networks.csv"}))
    assert plan.bundler._reading_seconds(("beta", "alpha")) == pytest.approx(0.11)
    assert list(plan.hit_bundles) == ["beta_alpha+1"]
    assert len(plan.chunks("blastp", "alpha")) == 16


@pytest.mark.parametrize(("megabytes", "chunks"), [(16, 1), (17, 16)])
def test_a_short_search_is_one_job(megabytes, chunks):
    assert len(make_plan({"a": megabytes}).chunks("blastp", "net")) == chunks


def test_batches_of_unforeseeable_work_go_by_their_count():
    plan = make_plan({"a": 0})
    assert plan.batching(COMPARISON) == {"work": "timing", "batch_size": 50}
    assert plan.batching(CONSERVATION) == {"work": "matching", "batch_size": math.inf}
    gaps = {"enabled": True, "insertions": 1}
    plan = make_plan({"a": 0}, conservation=gaps, external_solvers={"mine": "echo none"})
    assert plan.batching(COMPARISON) == {"work": "unknown", "batch_size": 50}
    assert plan.batching(CONSERVATION) == {"work": "unknown", "batch_size": 200}
    plan = make_plan({"a": 0}, conservation={"enabled": True, "batch_size": 7})
    assert plan.batching(CONSERVATION)["batch_size"] == 7


def test_only_the_kernels_that_the_config_uses_are_compiled():
    def halves(**changes):
        return list(in_halves(make_plan({"a": 0}, **changes).kernels()).values())

    assert halves(solvers=["torque-dp"], conservation={}) == [["auto"], ["torque-dp"]]
    assert halves(solvers=["auto-count"]) == [["auto"], ["counting", "assignment"]]
    gaps = {"enabled": True, "objective": "gaps"}
    assert halves(solvers=["auto"], conservation=gaps) == [["auto", "weights"], ["assignment"]]


def schedule(sizes, work="timing", batch_size=50):
    """`sizes` are those of each pair's feasible complexes. Returns each batch's parts in short."""
    for pair, its_sizes in sizes.items():
        cases = [Case(pair, "n", str(number), "", size) for number, size in enumerate(its_sizes)]
        infeasible = Screening(Case(pair, "n", "x", "", 4), 0, 0, "no homologue")
        save(f"{pair}.json", [infeasible, *(Screening(case, 9, 9, "") for case in cases)])
    files = {pair: {"screening": f"{pair}.json"} for pair in sizes}
    write_schedule(files, work, batch_size, "schedule.json")
    return {
        name: " ".join(f"{part.pair}{part.first}-{part.last}" for part in parts)
        for name, parts in load("schedule.json", Schedule).batches.items()
    }


def test_quick_pairs_share_a_batch_and_a_large_or_hard_one_is_spread():
    sizes = {"a": [4] * 3, "b": [4] * 2, "c": [], "d": [4] * 51, "e": [4, 25, 4], "f": [4]}
    assert list(schedule(sizes).values()) == (
        ["a1-3 b1-2", "d1-50", "d51-51", "e1-1", "e2-2", "e3-3", "f1-1"]
    )


def test_unforeseeable_work_shares_no_batch():
    sizes = {"a": [4, 4], "b": [4]}
    assert list(schedule(sizes).values()) == ["a1-2 b1-1"]
    assert list(schedule(sizes | {"c": [4, 25]}, "unknown").values()) == ["a1-2", "b1-1", "c1-2"]


def test_the_batches_of_a_pair_that_is_left_out_wait_for_its_return():
    (first,) = schedule({"a": [4], "b": [4]})
    write_text(f"solved/{first}/a.json", "")
    assert list(schedule({"c": [4]}).values()) == ["c1-1"]
    assert first in schedule({"a": [4], "b": [4], "c": [4]})
    assert Path(f"solved/{first}/a.json").exists()


def test_a_batch_stays_until_the_content_of_one_of_its_pairs_changes():
    (first,) = schedule({"b": [4], "c": [4]})
    write_text(f"solved/{first}/b.json", "")
    write_text(f"solved/{first}.warnings", "")
    batches = schedule({"a": [4], "b": [4], "c": [4], "d": [4]})
    assert batches.pop(first) == "b1-1 c1-1" and list(batches.values()) == ["a1-1 d1-1"]
    assert len(list(Path("solved").iterdir())) == 2
    results = load("schedule.json", Schedule).results("solved")
    assert [path.stem for path in results] == [*"abcd"] and results[1].exists()

    changed = schedule({"a": [4], "b": [4], "c": [5], "d": [4]})
    assert first not in changed and changed.items() > batches.items()
    assert not list(Path("solved").iterdir())


def test_resources_grow_with_input_and_attempt():
    class Files(list):
        size_mb = 10

    write_text("seen", "x" * 2**20)
    write_text("unseen", "x" * 2**21)
    memory = scaled(100, 5, files=lambda _: {"pair": ["seen", "unseen", "unseen", "absent"]})
    assert [memory(None, Files(["seen"]), attempt) for attempt in (1, 2)] == [160, 320]
    for count, minutes in [(50, [15, 36, 80]), (1000, [30, 84, 1030]), (2000, [30, 84, 1440])]:
        runtime = batch_minutes(60, lambda _, count=count: count)
        assert [runtime(None, attempt) for attempt in (1, 2, 3)] == minutes

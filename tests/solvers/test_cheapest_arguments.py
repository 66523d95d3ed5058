"""What `find_cheapest` and its command accept and refuse."""

import json
import math
from collections import defaultdict
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

from graphmotif import InputError, exists, find, find_cheapest
from graphmotif.cli import main
from graphmotif.errors import VerificationError
from graphmotif.solvers.cheapest import proving

PATH, COLORS = nx.path_graph(4), {0: "a", 1: "b", 3: "c"}


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        ({}, 0),
        ({"insertion_cost": None}, None),
        ({"insertion_cost": {2: math.inf}, "deletion_cost": {"a": 1, "b": 2}}, 3),
        ({"insertion_cost": defaultdict(lambda: 4)}, 4),
        ({"insertion_cost": np.float32(4), "component_cost": 2.5}, 2.5),
        ({"insertion_cost": 4, "components": 2}, 0),
        ({"insertion_cost": 4, "components": 2, "component_cost": math.inf}, 4),
        ({"match_cost": 5, "deletion_cost": 0}, 5),
        ({"insertion_cost": 1e-12, "deletion_cost": 1e12, "component_cost": 2e-12}, 1e-12),
    ],
)
def test_what_prices_mean(options, cost):
    match = find_cheapest(PATH, COLORS, "abc", **options)
    assert (match and match.cost) == cost


def test_arrays_and_empty_graphs():
    edges = np.array([[0, 1], [1, 2], [2, 1], [0, 2]])
    match = find_cheapest(
        edges, np.array([5, 9, 6]), [5, 6], weight=[1, 4, 2, 7], insertion_cost={1: 1}
    )
    assert (match.inserted, match.weight, match.cost) == ({1}, 3, 4)
    assert find_cheapest(nx.Graph(), {}, "a", deletion_cost=1) is None
    assert find(PATH, COLORS, "ab").cost is None


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"insertion_cost": -1}, "insertion_cost must be a number from 0"),
        ({"insertion_cost": {2: "x"}}, r"insertion_cost\[2\] must be"),
        ({"deletion_cost": {"a": math.nan}}, r"deletion_cost\['a'\] must be"),
        ({"deletion_cost": [1, 2, 3]}, "deletion_cost must be"),
        ({"match_cost": {0: 1}}, r"\(vertex, colour\) pairs"),
        ({"match_cost": {(0, "a"): math.inf}}, "not inf"),
        ({"component_cost": True}, "component_cost must be"),
        ({"insertions": 1.5}, "whole number"),
        ({"components": 0}, "at least 1"),
        ({"weight": "w"}, "'w' is missing"),
    ],
)
def test_bad_arguments_get_a_clear_error(options, cause):
    with pytest.raises(InputError, match=cause):
        find_cheapest(PATH, COLORS, "abc", **options)


@pytest.mark.parametrize("function", [find, exists, find_cheapest])
def test_a_mistyped_keyword_names_the_function(function):
    with pytest.raises(TypeError, match=rf"^{function.__name__}\(\) .* 'insertion'"):
        function(PATH, COLORS, "abc", insertion=1)


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        ({"cost": 0.5}, "another cost"),
        ({"edges": [(0, 1), (1, 2)]}, "too many pieces"),
        ({"edges": [(0, 1), (1, 2), (0, 3)]}, "graph lacks"),
        ({"edges": [(0, 1), (1, 2), (2, 1)]}, "cycle"),
        ({"assignment": {0: 0, 1: 1, 2: 2}}, "colour that it lacks"),
        ({"assignment": {0: 0, 1: 1}}, "another cost"),
    ],
)
def test_a_wrong_match_is_never_returned(monkeypatch, damage, fault):
    monkeypatch.setattr(proving, "_renumbered", lambda solution, _: replace(solution, **damage))
    with pytest.raises(VerificationError, match=fault):
        find_cheapest(PATH, COLORS, "abc")


@pytest.fixture
def cheapest(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.txt").write_text("p q 1\nq r 2\np r 5\nr s 1\ns t 1\n")
    (tmp_path / "colors.txt").write_text("p\tred\nq\tgreen\nr\tred\nt\tblue\n")

    def run(options, status=0, table=""):
        (tmp_path / "costs.txt").write_text(table)
        command = f"cheapest net.txt colors.txt red green blue {options}"
        result = CliRunner().invoke(main, command.split())
        assert result.exit_code == status, result.output
        return result.stderr if status in (1, 2) else result.stdout

    return run


def test_the_command_prints_the_match_and_its_cost(cheapest):
    text = cheapest("--weighted --insertion-cost 0.5")
    assert text.startswith("Match: 3 matched, 1 inserted, 0 deleted, weight 4, cost 4.5\n")
    assert cheapest("--insertions 0") == "No match.\n"
    result = json.loads(cheapest("--weighted --component-cost 2 --json"))
    assert (result["status"], result["match"]["cost"], result["lower_bound"]) == ("found", 3, 3)


@pytest.mark.parametrize(
    ("options", "table", "cost"),
    [
        ("--match-costs", "r\tred\t9\n", 5),
        ("--match-cost 1 --match-costs", "Cost,Colour,Vertex\n0,red,r\n7,red,nobody\n", 6),
        ("--insertion-cost 9 --insertion-costs", "vertex\tcost\ns\t0.25\n", 4.25),
        ("--deletion-costs", "blue 2\n", 3),
    ],
)
def test_the_command_reads_tables_of_costs(cheapest, options, table, cost):
    result = json.loads(cheapest(f"--weighted --json {options} costs.txt", table=table))
    assert result["match"]["cost"] == cost


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("p\t1\nq\t-2\n", "line 2: a cost cannot be negative"),
        ("p\t1\nq\tlow\n", "line 2: expected a finite number"),
        ("p\t1\np\t2\n", "line 2: p already has another cost"),
        ("p\tred\t1\n", "line 1: each row needs exactly: vertex, cost"),
    ],
)
def test_the_command_names_the_bad_row(cheapest, table, cause):
    assert f"costs.txt, {cause}" in cheapest("--insertion-costs costs.txt", 1, table)


def test_the_command_gives_match_and_bound_on_a_timeout(cheapest, monkeypatch):
    assert cheapest("--timeout 0", 3) == "No match costs less than 0.\n"

    def run_out(best, control):
        best.offer(np.arange(5))
        raise proving.SearchTimeout

    monkeypatch.setattr(proving, "_settle", run_out)
    result = json.loads(cheapest("--weighted --json", 3))
    assert result["status"] == "timeout"
    assert 0 < result["lower_bound"] <= 4 <= result["match"]["cost"]

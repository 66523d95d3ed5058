"""`find_cheapest` against trying everything, and its two engines against each other."""

import gzip
import itertools
import json
import subprocess
import sys
from unittest import mock

import networkx as nx
import pytest
from hypothesis import given, settings

from graphmotif import SearchTimeout, exists, find, find_cheapest
from graphmotif.solvers.cheapest import branch_and_cut, proving
from graphmotif.solvers.cheapest import steiner_trees as steiner
from graphmotif.solvers.control import Control
from graphmotif.solvers.search import improving as search
from tests import reference
from tests.reference import randoms


def no_first_match():
    """Greedy growth settles most small questions, which would leave the engines untested."""
    return mock.patch.object(proving, "FIRST_SEEDS", 0)


def only_the_programme():
    return mock.patch.object(proving, "is_steiner_like", lambda _: False)


def cost_of(problem, options):
    return reference.checked_cost(find_cheapest(*problem, **options), *problem, **options)


def random_steiner_problem(random, order, size):
    """Some colours may have a choice of vertices. Terminals are seldom neighbours."""
    graph = nx.random_regular_graph(random.choice([3, 3, 4]), order, random.getrandbits(30))
    lightest = random.choice([0, 1, 10])
    for edge in graph.edges:
        graph.edges[edge]["w"] = lightest + random.randint(0, 4)
    apart = nx.maximal_independent_set(graph, seed=random.getrandbits(30))
    holders = (apart + [v for v in graph if v not in apart])[: size + random.choice([0, 0, 2])]
    return graph, {vertex: i % size for i, vertex in enumerate(holders)}, list(range(size))


@pytest.mark.slow
@settings(max_examples=250)
@given(randoms)
def test_all_options_agree_with_brute_force(random):
    problem = reference.random_problem(random, max_order=8, max_size=5)
    options = reference.random_prices(random, *problem)
    expected = pytest.approx(reference.least_cost(*problem, **options))
    assert cost_of(problem, options) == expected
    with no_first_match():
        assert cost_of(problem, options) == expected


@pytest.mark.slow
@settings(max_examples=30)
@given(randoms)
def test_the_engines_agree_on_steiner_trees(random):
    problem = graph, colors, _ = random_steiner_problem(random, 30, random.randint(4, 9))
    options = {
        "weight": "w",
        "insertion_cost": {v: random.choice([0, 0, 1, random.random()]) for v in graph},
        "match_cost": {pair: random.randint(0, 3) for pair in colors.items()},
    }
    with only_the_programme(), mock.patch.object(branch_and_cut, "SPARE_ENTRIES", 0):
        expected = pytest.approx(cost_of(problem, options))
    assert cost_of(problem, options) == expected
    # Without good trees to start from, the last step must find the best itself.
    with no_first_match(), mock.patch.object(steiner, "_use_ascent", lambda *_: None):
        for work_per_label in (0, 10**9):  # the search over subtrees, then the full table
            with mock.patch.object(steiner, "WORK_PER_LABEL", work_per_label):
                assert cost_of(problem, options) == expected


def test_full_tables_leave_a_steiner_tree_to_the_programme(monkeypatch):
    cube = nx.hypercube_graph(4)
    terminals = [vertex for vertex in cube if sum(vertex) % 2 == 0]
    problem = cube, {vertex: vertex for vertex in terminals}, terminals
    assert find_cheapest(*problem, insertion_cost=1).cost == 3
    monkeypatch.setattr(steiner, "CAPACITIES", (16, 16, 16))
    assert find_cheapest(*problem, insertion_cost=1).cost == 3


def test_more_colours_than_bits_in_a_word():
    ring = nx.cycle_graph(200)
    colors = {vertex: [vertex, (vertex + 2) % 200] for vertex in range(0, 200, 2)}
    motif = list(colors)
    assert find_cheapest(ring, colors, motif, insertion_cost=1, deletion_cost=3).cost == 99
    assert find_cheapest(ring, {v: v for v in motif}, motif, insertion_cost=1).cost == 99


@settings(max_examples=40)
@given(randoms)
def test_a_timeout_at_any_moment_brackets_the_optimum(random):
    if random.random() < 0.5:
        problem, options = random_steiner_problem(random, 20, 6), {"weight": "w"}
    else:
        problem = reference.random_problem(random, max_order=16, max_size=7)
        options = reference.random_prices(random, *problem)
    optimum, looks = cost_of(problem, options), itertools.count()

    def stop_at(last):
        def check(*_):
            if next(looks) >= last:
                raise SearchTimeout

        return mock.patch.object(Control, "check", check)

    with stop_at(float("inf")):
        find_cheapest(*problem, **options)
    total = next(looks)
    for last in {0, total // 2, 3 * total // 4, total - 1}:
        looks = itertools.count()
        with stop_at(last), pytest.raises(SearchTimeout) as caught:
            find_cheapest(*problem, **options)
        found = reference.checked_cost(caught.value.best, *problem, **options)
        assert caught.value.lower_bound >= 0
        assert optimum is None or caught.value.lower_bound <= optimum
        assert found is None or found >= optimum - 1e-9


def test_a_hard_question_runs_out_with_a_match_and_a_bound():
    cube = nx.hypercube_graph(7)
    terminals = [vertex for vertex in cube if sum(vertex) % 2 == 0]
    problem = cube, {vertex: vertex for vertex in terminals}, terminals
    with pytest.raises(SearchTimeout) as caught:
        find_cheapest(*problem, insertion_cost=1, timeout=1)
    found = reference.checked_cost(caught.value.best, *problem, insertion_cost=1)
    assert 0 < caught.value.lower_bound < found


@settings(max_examples=60)
@given(randoms)
def test_find_gives_the_same_answers_through_the_steiner_engine(random):
    problem = random_steiner_problem(random, 14, random.randint(2, 5))
    lightest = find_cheapest(*problem, weight="w")
    options = {
        "weight": "w",
        "insertions": random.choice([1, 2, 3, 14, 14]),
        "deletions": random.choice([0, 0, 1]),
        "max_weight": random.choice([None, max(0, lightest.cost + random.randint(-1, 3))]),
    }
    with mock.patch.object(search, "FEW_INSERTIONS", 99):
        expected = reference.score(find(*problem, **options), *problem, **options)
    with mock.patch.multiple(search, FEW_INSERTIONS=0, STEINER_PATIENCE=0):
        assert reference.score(find(*problem, **options), *problem, **options) == expected
        assert exists(*problem, **options) == (expected is not None)


@settings(max_examples=100)
@given(randoms)
def test_find_gives_the_same_answers_through_branch_and_cut(random):
    problem = graph, colors, motif = random_steiner_problem(random, 20, random.randint(3, 6))
    colors |= {vertex: random.sample(motif, 2) for vertex in random.sample(list(graph), 2)}
    options = {
        "weight": "w",
        "insertions": random.randint(0, 3),
        "deletions": random.randint(0, 2),
        "components": random.choice([1, 1, 2]),
    }
    if (lightest := find(*problem, **options)) and random.random() < 0.6:
        options["max_weight"] = max(0, lightest.weight + random.randint(-2, 1))
    expected = reference.score(find(*problem, **options), *problem, **options)
    with mock.patch.multiple(search, LINEAR_PATIENCE=0, QUICK_SIEVE=-1):
        assert reference.score(find(*problem, **options), *problem, **options) == expected
        assert exists(*problem, **options) == (expected is not None)


@pytest.mark.slow
def test_warming_up_reaches_every_kernel():
    script = """
import sys
from graphmotif.solvers.warmup import CHEAPEST, warm_up
warm_up([CHEAPEST])
for module in [module for name, module in sys.modules.items() if ".cheapest." in name]:
    for name, kernel in vars(module).items():
        if getattr(kernel, "targetoptions", {}).get("nogil") and ".cheapest." in kernel.__module__:
            print(name, len(kernel.signatures))
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    compiled = dict(line.split() for line in output.splitlines())
    assert "search_subtrees" in compiled
    assert set(compiled.values()) == {"1"}, compiled


@pytest.mark.parametrize("number", [1, 7, 11, 53, 69, 115, 145])
def test_published_steiner_optima(shared, number):
    with gzip.open(shared / "cases" / "steiner.jsonl.gz") as lines:
        case = json.loads(next(line for line in lines if b"instance%03d" % number in line))
    graph, terminals = nx.Graph(), case["terminals"]
    graph.add_weighted_edges_from(case["edges"], "w")
    problem = graph, {vertex: vertex for vertex in terminals}, terminals
    assert cost_of(problem, {"weight": "w"}) == case["optimum"]
    if number == 7:  # far beyond the search by budgets
        options = {"weight": "w", "insertions": len(graph)}
        assert find(*problem, **options, max_weight=case["optimum"]).weight == case["optimum"]
        assert not exists(*problem, **options, max_weight=case["optimum"] - 1)

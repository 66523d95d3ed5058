"""The edges of the input, limits and timeouts."""

import networkx as nx
import numpy as np
import pytest

import graphmotif
from graphmotif import (
    InputError,
    LimitError,
    SearchTimeout,
    count_occurrences,
    count_subtrees,
    exists,
    find,
    occurrences,
)
from graphmotif.solvers.instance import make_graph
from graphmotif.solvers.search import improving as search

both_methods = pytest.mark.parametrize("method", ["auto", "sieve"])
PATH, COLORS = nx.path_graph(3), {0: "a", 1: "b", 2: "c"}


def test_every_public_name_loads():
    assert all(getattr(graphmotif, name).__name__ == name for name in graphmotif.__all__)


@both_methods
def test_one_vertex_and_no_vertices(method):
    match = find(PATH, COLORS, ["b"], method=method)
    assert (match.vertices, match.edges, match.assignment) == ({1}, (), {1: "b"})
    assert find(nx.Graph(), {}, ["a"], method=method) is None
    assert find(nx.Graph(), {}, ["a"], method=method, insertions=1, weight="w") is None
    assert not exists(nx.empty_graph(3), COLORS, "ab", method=method)
    assert count_subtrees(nx.Graph(), {}, "ab") == count_occurrences(nx.Graph(), {}, "ab") == 0
    assert count_subtrees(PATH, dict.fromkeys(PATH, "a"), "a") == 3


@both_methods
def test_loops_are_ignored_and_repeated_edges_count_once(method):
    graph = nx.MultiGraph([(0, 0, {"w": 0}), (0, 1, {"w": 5}), (1, 0, {"w": 2})])
    assert find(graph, COLORS, "aa", method=method) is None
    assert find(graph, COLORS, "ab", weight="w", method=method).weight == 2
    assert count_subtrees(graph, COLORS, "ab") == 1


@both_methods
def test_vertices_and_colours_of_mixed_types(method):
    graph = nx.path_graph([1, "1", (2, 3), frozenset()])
    colors = {1: ("t", 1), "1": {7, "x"}, (2, 3): (None, 2.5), "absent": 7}
    match = find(graph, colors, [("t", 1), 7, 2.5], method=method)
    assert match.assignment == {1: ("t", 1), "1": 7, (2, 3): 2.5}


@both_methods
def test_unknown_colours_are_missing_and_not_errors(method):
    assert find(PATH, COLORS, "abz", method=method) is None
    assert find(PATH, COLORS, "abz", deletions=1, method=method).deleted == ("z",)
    assert find(PATH, COLORS, "ab", size=3, method=method) is None


@both_methods
def test_arrays(method):
    edges = np.array([[0, 1], [1, 2], [2, 1], [2, 3], [3, 3]])
    match = find(edges, np.array([9, 5, 6, 5]), [5, 6], weight=[1, 4, 3, 7, 0], method=method)
    assert (match.vertices, match.weight) == ({1, 2}, 3)
    assert exists(edges, {0: "a", 3: ["b"]}, "ab", insertions=2, method=method)


def test_real_weights_meet_their_bound_despite_rounding():
    graph = nx.Graph([(0, 1, {"w": 0.1}), (1, 2, {"w": 0.2})])
    assert exists(graph, COLORS, "abc", weight="w", max_weight=0.3)
    assert not exists(graph, COLORS, "abc", weight="w", max_weight=0.2999)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"graph": nx.DiGraph(PATH)}, "to_undirected"),
        ({"graph": [(0, 1)]}, "networkx"),
        ({"graph": np.array([[0, 5]]), "colors": [1, 2]}, "from 0 to 1"),
        ({"motif": []}, "empty"),
        ({"motif": "red", "colors": {0: "red"}}, "list of colours"),
        ({"colors": {0: {"a": 1}}}, "hashable"),
        ({"weight": "w"}, "'w' is missing"),
        ({"graph": nx.Graph([(0, 1, {"w": -1})]), "weight": "w"}, "not -1"),
        ({"graph": nx.Graph([(0, 1, {"w": float("nan")})]), "weight": "w"}, "not nan"),
        (
            {
                "graph": nx.Graph([(0, 1, {"w": 0.5})]),
                "weight": "w",
                "max_weight": 1,
                "method": "sieve",
            },
            "whole",
        ),
        ({"max_weight": 3}, "needs weight"),
        ({"insertions": -1}, "at least 0"),
        ({"size": 1.5}, "whole number"),
        ({"components": 0}, "at least 1"),
        ({"method": "fast"}, "'auto' or 'sieve'"),
        ({"timeout": -1}, "seconds"),
    ],
)
@pytest.mark.parametrize("function", [find, exists])
def test_bad_arguments_get_a_clear_error(function, changes, cause):
    with pytest.raises(InputError, match=cause):
        function(**{"graph": PATH, "colors": COLORS, "motif": "ab"} | changes)


def test_the_sieve_refuses_what_is_beyond_its_limits_and_auto_takes_it():
    long = nx.path_graph(40)
    heavy = nx.Graph([(0, 1, {"w": 10**6}), (1, 2, {"w": 1})])
    wide = np.column_stack([np.arange(999_999), np.arange(1, 1_000_000)])
    for problem, options, cause in [
        ((long, dict.fromkeys(long, 0), [0] * 31), {}, "at most 30"),
        ((heavy, COLORS, "abc"), {"weight": "w"}, "total weight"),
        ((wide, np.arange(1_000_000) % 25, range(25)), {}, "GiB"),
    ]:
        with pytest.raises(LimitError, match=f'{cause}.*method="auto"'):
            find(*problem, **options, method="sieve")
        assert find(*problem, **options) is not None


def test_a_timeout_is_never_an_answer():
    graph = nx.gnm_random_graph(300, 3000, seed=1)
    problem = graph, {vertex: vertex % 26 for vertex in graph}, range(26)
    for work in (
        lambda: exists(*problem, method="sieve", timeout=0.1),
        lambda: find(*problem, method="sieve", insertions=2, timeout=0.1),
        lambda: count_subtrees(*problem, timeout=0.1),
        lambda: count_occurrences(*problem, timeout=0.1),
        lambda: list(occurrences(*problem, timeout=0.1)),
        lambda: find(*problem, timeout=0),
    ):
        with pytest.raises(TimeoutError) as caught:
            work()
        assert isinstance(caught.value, SearchTimeout)


def test_a_timeout_carries_the_best_match_so_far(monkeypatch):
    def run_out(*_):
        raise SearchTimeout

    monkeypatch.setattr(search, "search", run_out)
    colors = {0: "a", 1: "b", 3: "c"}
    with pytest.raises(SearchTimeout) as caught:
        find(nx.path_graph(4), colors, "abc", insertions=1, deletions=1)
    assert caught.value.best.assignment == {0: "a", 1: "b"}


def test_long_shuffled_lists_with_repeats_become_a_simple_graph():
    random = np.random.default_rng(1)
    edges, weights = random.integers([3, 400], size=(5000, 2)), random.random(5000)
    lightest = {}
    for (u, v), weight in zip(edges.tolist(), weights.tolist(), strict=True):
        for arc in {(u, v), (v, u)} - {(u, u)}:
            lightest[arc] = min(weight, lightest.get(arc, 1))
    graph = make_graph(400, edges, weights)
    arcs = zip(np.repeat(range(400), np.diff(graph.start)), graph.heads, strict=True)
    assert list(zip(arcs, graph.weights, strict=True)) == sorted(lightest.items())

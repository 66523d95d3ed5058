import random
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings

from graphmotif import exists, find
from graphmotif.api.problem import encode
from graphmotif.errors import VerificationError
from graphmotif.solvers.baselines import gramofone, torque
from graphmotif.solvers.control import Control
from graphmotif.solvers.search import improving as search
from graphmotif.solvers.sieve import witness as sieve
from graphmotif.solvers.solution import certify
from tests import reference
from tests.reference import best_score, random_options, random_problem, randoms, score


@pytest.mark.parametrize("method", ["auto", "sieve"])
@settings(max_examples=400)
@given(randoms)
def test_every_combination_of_options_gives_the_best_match(method, source):
    problem = random_problem(source)
    options = random_options(source, problem[2])
    expected = best_score(*problem, **options)
    assert score(find(*problem, **options, method=method, seed=1), *problem, **options) == expected
    assert exists(*problem, **options, method=method, seed=1) == (expected is not None)


@settings(max_examples=100)
@given(randoms)
def test_auto_takes_real_weights(source):
    problem = random_problem(source)
    nx.set_edge_attributes(problem[0], {e: source.random() for e in problem[0].edges}, "w")
    options = random_options(source, problem[2]) | {"weight": "w", "max_weight": None}
    expected = best_score(*problem, **options)
    assert score(find(*problem, **options), *problem, **options) == pytest.approx(expected)


@pytest.mark.parametrize("baseline", [torque, gramofone])
@settings(max_examples=120)
@given(randoms)
def test_baselines_give_the_best_match(baseline, source):
    problem = random_problem(source, colorful=baseline is torque)
    options = random_options(source, problem[2], weights=False)
    encoded = encode(*problem, Control(), **options)
    vertices = baseline.best_match(encoded.instance, Control())
    match = None if vertices is None else encoded.decode(certify(encoded.instance, vertices))
    assert score(match, *problem, **options) == best_score(*problem, **options)


def sparse_problem(source, order, size):
    """Too large for brute force, with paralogues, hubs and many uncoloured vertices."""
    graph = nx.dual_barabasi_albert_graph(order, 1, 2, 0.7, source.getrandbits(30))
    nx.set_edge_attributes(graph, {edge: source.randint(0, 4) for edge in graph.edges}, "w")
    motif = [source.randrange(size + 3) for _ in range(size)]
    share = source.choice([0.3, 0.6, 0.9])
    colors = {
        v: source.sample(motif, source.choice([1, 1, 1, 2]))
        for v in graph
        if source.random() < share
    }
    return graph, colors, motif


@settings(max_examples=150)
@given(randoms)
@pytest.mark.slow
def test_search_and_sieve_agree_beyond_brute_force(source):
    weighted = source.random() < 0.3
    problem = sparse_problem(
        source, source.randint(20, 60), source.randint(4, 6 if weighted else 10)
    )
    options = {"insertions": source.randint(0, 3), "deletions": source.randint(0, 4)}
    options |= {"weight": "w"} if weighted else {"components": source.choice([1, 1, 1, 2])}
    first, second = (find(*problem, **options, method=m, seed=2) for m in ("auto", "sieve"))
    assert score(first, *problem, **options) == score(second, *problem, **options)


@settings(max_examples=40)
@given(randoms)
def test_weights_on_dense_colours_across_restarts(source):
    graph = nx.gnm_random_graph(40, 150, source.getrandbits(30))
    nx.set_edge_attributes(graph, {edge: source.randint(0, 9) for edge in graph.edges}, "w")
    problem = graph, {vertex: source.randrange(4) for vertex in graph}, [0, 0, 1, 2, 2]
    options = random_options(source, problem[2]) | {"weight": "w"}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "SLICE_WORK", 1)
        match = find(*problem, **options)
    expected = find(*problem, **options, method="sieve")
    assert score(match, *problem, **options) == score(expected, *problem, **options)


@settings(max_examples=60)
@given(randoms)
def test_a_stubborn_search_is_handed_to_the_sieve(source):
    problem = random_problem(source)
    options = random_options(source, problem[2])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "PATIENCE", 0)
        patch.setattr(search.oracle, "work", lambda _: 0)
        patch.setattr(search, "search", None)  # branching would now fail
        patch.setattr(search, "search_by_weight", None)
        match = find(*problem, **options)
    assert score(match, *problem, **options) == best_score(*problem, **options)


@pytest.mark.parametrize("size", range(2, 13))
@pytest.mark.parametrize("shape", ["star", "path", "binary"])
def test_equal_subtrees_do_not_cancel(shape, size):
    make = {"star": lambda n: nx.star_graph(n - 1), "path": nx.path_graph}
    tree = make.get(shape, lambda n: nx.full_rary_tree(2, n))(size)
    for colors in (dict.fromkeys(tree, "a"), {vertex: vertex for vertex in tree}):
        assert exists(tree, colors, list(colors.values()), method="sieve", seed=size)
    assert not exists(
        nx.disjoint_union(tree, tree),
        dict.fromkeys(range(2 * size), 0),
        [0] * (size + 1),
        method="sieve",
    )


@pytest.mark.parametrize("method", ["auto", "sieve"])
def test_one_vertex_cannot_serve_two_colours(method):
    graph = nx.Graph([(0, 1), (2, 3)])
    assert (
        find(graph, {0: ["a", "b"], 1: "c", 2: "a", 3: "a"}, ["a", "b", "c"], method=method) is None
    )


def test_the_sieve_finds_the_only_match_in_a_large_graph():
    graph = nx.gnm_random_graph(600, 1500, seed=3)
    colors = {vertex: vertex % 3 for vertex in graph}
    nx.add_path(graph, [0, 1, 2, "x", "y"])
    graph.add_edges_from([("z", 3), ("z", 4)])
    colors |= {"x": "x", "y": "y", "z": "y"}
    match = find(graph, colors, [0, 1, 2, "x", "y"], method="sieve")
    assert {"x", "y", 2} <= match.vertices
    assert reference.score(match, graph, colors, [0, 1, 2, "x", "y"]) == (0, 0, 1)


def test_the_sieve_finds_a_match_among_many_neighbours_that_lead_nowhere():
    graph = nx.star_graph(90)
    graph.add_edge(1, "tip")
    colors = dict.fromkeys(graph, "spoke") | {0: "hub", "tip": "tip"}
    graph.add_edges_from([(0, "left"), (0, "right")])
    colors |= {"left": "side", "right": "side"}
    match = find(graph, colors, ["hub", "spoke", "tip", "side", "side"], method="sieve")
    assert match.vertices == {0, 1, "tip", "left", "right"}


def test_many_insertions_do_not_enter_the_exponent():
    graph = nx.path_graph(60)
    for method in ("auto", "sieve"):
        match = find(graph, {0: "a", 30: "b", 59: "c"}, "abc", insertions=70, method=method)
        assert len(match.inserted) == 57


def test_a_seed_gives_one_result_whatever_the_threads():
    graph = nx.gnm_random_graph(300, 1500, seed=1)
    colors = {vertex: random.Random(vertex).randrange(9) for vertex in graph}
    matches = [find(graph, colors, range(9), method="sieve", seed=5, threads=t) for t in (1, 2, 3)]
    assert matches[0] == matches[1] == matches[2] is not None
    instance = encode(graph, colors, range(9), Control()).instance
    assert sieve.has_match(instance, Control(threads=3))


def test_verification_refuses_each_kind_of_wrong_answer():
    graph = nx.path_graph(4)
    nx.set_edge_attributes(graph, 2, "w")
    instance = encode(graph, {0: "a", 1: "b", 3: "b"}, "ab", Control(), weight="w").instance
    assert certify(instance, [0, 1]).weight == 2
    for question, vertices, cause in [
        (instance, [0, 3], "2 pieces"),
        (instance, [0, 1, 2], "1 insertions"),
        (instance, [2, 3], "only 1"),
        (instance, [0, 9], "vertices of the graph"),
        (replace(instance, max_weight=1), [0, 1], "weighs"),
    ]:
        with pytest.raises(VerificationError, match=cause):
            certify(question, vertices)

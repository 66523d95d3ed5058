import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from graphmotif.solvers.assignment import assigning
from graphmotif.solvers.assignment.sampling import assign_each, draw_within_strata, edges_within
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import make_graph
from tests.reference import randoms


def random_problem(source):
    order = source.randint(1, 8)
    graph = nx.gnp_random_graph(order, source.random(), seed=source.randrange(999))
    for edge in graph.edges:
        graph.edges[edge]["weight"] = source.choice([0, 0.5, 1, source.random() * 2])
    lists = [
        {
            vertex: source.choice([-1, 0, 1, source.uniform(-3, 2)])
            for vertex in source.sample(range(order), source.randint(0, min(order, 4)))
        }
        for _ in range(source.randint(1, 5))
    ]
    weights = [weight for _, _, weight in graph.edges(data="weight")]
    return graph, make_graph(order, list(graph.edges), weights), lists


def value_of(graph, lists, vertices):
    chosen = [vertex for vertex in vertices if vertex >= 0]
    if len(set(chosen)) < len(chosen):
        return -np.inf
    gains = sum(gains[v] for gains, v in zip(lists, vertices, strict=True) if v >= 0)
    edges = itertools.combinations(chosen, 2)
    return gains + sum(graph[u][v]["weight"] for u, v in edges if v in graph[u])


def brute_force(graph, lists):
    choices = itertools.product(*([-1, *gains] for gains in lists))
    return max(value_of(graph, lists, vertices) for vertices in choices)


@pytest.mark.parametrize("patience", [assigning.PATIENCE, -1], ids=["branching", "programme"])
@settings(max_examples=250)
@given(source=randoms)
def test_the_best_assignment_against_brute_force(patience, source):
    graph, arrays, lists = random_problem(source)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(assigning, "PATIENCE", patience)
        found = assigning.best_assignment(arrays, lists, Control())
    vertices = [found.vertex_of.get(position, -1) for position in range(len(lists))]
    assert found.is_proven
    assert found.value == pytest.approx(value_of(graph, lists, vertices))
    assert found.value == pytest.approx(brute_force(graph, lists), abs=1e-6)


@settings(max_examples=60)
@given(randoms)
def test_many_problems_at_once_and_their_edges(source):
    graph, arrays, lists = random_problem(source)
    problems = np.array([source.choices(range(len(lists)), k=3) for _ in range(3)])
    chosen = assign_each(arrays, assigning.make_options(lists), problems)
    observed, expected = edges_within(arrays, np.ones(len(graph)), chosen)
    for row, (problem, vertices) in enumerate(zip(problems, chosen, strict=True)):
        own = [lists[number] for number in problem]
        assert value_of(graph, own, vertices) == pytest.approx(brute_force(graph, own))
        inside = graph.subgraph(vertices.tolist())
        assert observed[row] == pytest.approx(inside.size("weight"))
        assert expected[row] == len(inside) * (len(inside) - 1) / 4


def test_without_time_a_hard_assignment_is_not_called_proven():
    random = np.random.default_rng(1)
    edges = list(nx.gnp_random_graph(80, 0.5, seed=1).edges)
    graph = make_graph(80, edges, random.random(len(edges)))
    found = assigning.best_assignment(graph, [dict.fromkeys(range(80), 0.1)] * 15, Control(0))
    assert not found.is_proven and len(found.vertex_of) == 15


def test_draws_are_distinct_uniform_and_within_their_strata():
    uniform = np.random.default_rng(1).random((3000, 3))
    drawn = draw_within_strata(np.arange(5), np.array([0, 3, 5]), np.array([0, 1, 0]), uniform)
    seen = Counter(map(tuple, drawn.tolist()))
    assert set(seen) == {(a, b, c) for a, c in itertools.permutations(range(3), 2) for b in (3, 4)}
    assert 190 < min(seen.values()) <= max(seen.values()) < 310

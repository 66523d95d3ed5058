import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from graphmotif import (
    InputError,
    count_occurrences,
    count_subtrees,
    estimate_subtrees,
    exists,
    occurrences,
)
from graphmotif.api.problem import encode
from graphmotif.solvers import paper
from graphmotif.solvers.control import Control
from graphmotif.solvers.counting import enumeration, modular, recurrence
from tests import reference
from tests.reference import random_problem, randoms


def multipartite(colors, each):
    graph = nx.complete_multipartite_graph(*[each] * colors)
    return graph, {vertex: vertex // each for vertex in graph}, list(range(colors))


@settings(max_examples=200)
@given(randoms)
def test_listing_and_counting_any_motif(source):
    problem = random_problem(source)
    expected = reference.vertex_sets(*problem)
    listed = list(occurrences(*problem))
    assert {match.vertices for match in listed} == expected
    assert all(reference.score(match, *problem) == (0, 0, 1) for match in listed)
    assert len(listed) == count_occurrences(*problem) == len(expected)
    assert count_subtrees(*problem) == reference.subtree_count(*problem)


@settings(max_examples=150)
@given(randoms)
def test_the_methods_over_colour_subsets(source):
    problem = random_problem(source, colorful=True, max_order=11, max_size=8)
    expected = reference.subtree_count(*problem)
    instance = encode(*problem, Control(), whole_graph=True).instance
    assert paper.mld_count(instance, Control()) == expected
    assert paper.mld_decide(instance, Control()) == (expected > 0)
    assert recurrence.count_colorful(instance, Control()) == expected
    assert modular.tree_bound(modular.for_subsets(instance, "test")) >= expected


@pytest.mark.slow
def test_a_count_that_wraps_to_zero_in_64_bits():
    problem = multipartite(16, 2)
    instance = encode(*problem, Control()).instance
    assert count_subtrees(*problem) == paper.mld_count(instance, Control(threads=2)) == 2**72
    assert paper.mld_decide(instance, Control())
    assert exists(*problem)
    assert count_occurrences(*problem) == 2**16


def test_kirchhoff_beyond_the_recurrence_and_with_a_vanishing_pivot():
    assert count_subtrees(*multipartite(40, 1)) == 40**38
    graph = encode(*multipartite(4, 1), Control()).instance.graph
    total = np.zeros(1, np.int64)
    enumeration._add_determinants(graph, np.array([[0, 1, 2, 3]]), 3, total, 0, 1)
    assert total[0] == 16 % 3


def test_a_triangle_is_three_subtrees_and_one_occurrence():
    assert count_subtrees(*multipartite(3, 1)) == 3
    assert count_occurrences(*multipartite(3, 1)) == 1


def test_listing_is_lazy():
    graph = nx.complete_graph(200)
    first = itertools.islice(occurrences(graph, dict.fromkeys(graph, "a"), ["a"] * 20), 3000)
    assert len({match.vertices for match in first}) == 3000


@pytest.mark.parametrize("edges", [9, 24])
def test_the_estimate_is_unbiased_and_its_interval_covers(edges):
    graph = nx.path_graph(9) if edges == 9 else nx.gnm_random_graph(12, edges, seed=2)
    problem = graph, {v: "ab"[v % 2] if v < 4 or edges > 9 else "c" for v in graph}, "aabb"
    exact = count_subtrees(*problem)
    estimates = [estimate_subtrees(*problem, trials=100, seed=seed) for seed in range(100)]
    values = [estimate.value for estimate in estimates]
    assert exact > 0
    assert abs(np.mean(values) - exact) < 4 * np.std(values) / math.sqrt(len(values))
    assert sum(e.low <= exact <= e.high for e in estimates) >= 88  # 95 expected, deviation 2.2
    assert np.mean([e.high - e.low for e in estimates]) < exact


def test_few_trials_give_a_wide_interval_rather_than_a_wrong_one():
    graph = nx.path_graph(5)
    estimates = [
        estimate_subtrees(graph, dict.fromkeys(graph, 0), [0] * 5, trials=5, seed=s)
        for s in range(20)
    ]
    assert any(estimate.value == 0 for estimate in estimates)
    assert all(estimate.high >= 1 for estimate in estimates)


def test_the_estimate_refuses_lists():
    with pytest.raises(InputError, match="count_subtrees"):
        estimate_subtrees(nx.path_graph(2), {0: ["a", "b"], 1: "a"}, "ab")

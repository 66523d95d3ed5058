"""Which vertices the sieve names, and how a match is read off from one of them."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from benchmarks.rare_matches import rare_match_problem
from graphmotif import exists, find
from graphmotif.api.problem import encode
from graphmotif.solvers.control import Control
from graphmotif.solvers.sieve import oracle, witness
from graphmotif.solvers.solution import certify
from tests.reference import randoms


def centroids_of(tree):
    def largest_piece(vertex):
        return max(map(len, nx.connected_components(tree.subgraph(set(tree) - {vertex}))))

    return {vertex for vertex in tree if largest_piece(vertex) <= len(tree) // 2}


@settings(max_examples=40)
@given(randoms)
def test_the_sieve_names_the_centroid_of_every_spanning_tree_and_extends_it(source):
    order = source.randint(4, 13)
    graph = nx.empty_graph(order)
    graph.add_edges_from((vertex, source.randrange(vertex)) for vertex in range(1, order))
    graph.add_edges_from(source.sample(range(order), 2) for _ in range(2))
    expected = set().union(*map(centroids_of, nx.SpanningTreeIterator(graph)))
    instance = encode(graph, dict.fromkeys(graph, 0), [0] * order, Control()).instance
    assert set(oracle.centroids(instance, Control(seed=1))) == expected
    for centroid in expected:
        assert sorted(witness.extend(instance, centroid, Control(seed=1))) == list(graph)


@pytest.mark.parametrize("size", range(4, 12))
def test_children_that_could_swap_parents_do_not_cancel(size):
    graph = nx.complete_bipartite_graph(2, size)
    instance = encode(graph, dict.fromkeys(graph, 0), [0] * size, Control()).instance
    assert list(oracle.centroids(instance, Control(seed=1))) == list(graph)
    assert certify(instance, witness.extend(instance, 0, Control(seed=1))).matched == size


@pytest.mark.parametrize("size", [4, 7, 10])
def test_one_match_and_none_among_densely_coloured_vertices(size):
    problem = rare_match_problem(300, size, has_match=True)
    instance = encode(*problem, Control()).instance
    match = find(*problem, method="sieve", seed=1)
    assert set(oracle.support(instance, Control(seed=1))) == match.vertices
    assert len(match.vertices) == size
    problem = rare_match_problem(300, size, has_match=False)
    assert not exists(*problem, method="sieve", seed=1)
    assert find(*problem, method="sieve", seed=1) is None


@pytest.mark.parametrize(("spokes", "is_extended"), [(400, True), (2000, False)])
def test_the_last_neighbour_of_a_hub_is_found_in_batches_or_by_groups(spokes, is_extended):
    # Only the last spoke leads on to the tip. The side arm makes the hub the centroid.
    tip, side, end = spokes + 1, spokes + 2, spokes + 3
    edges = [(0, spoke) for spoke in range(1, spokes + 1)] + [(spokes, tip), (0, side), (side, end)]
    problem = np.array(edges), np.array([0, *[1] * spokes, 2, 3, 4]), range(5)
    vertices = witness.extend(encode(*problem, Control()).instance, 0, Control(seed=1))
    assert (vertices is not None) == is_extended
    assert find(*problem, method="sieve", seed=1).vertices == {0, spokes, tip, side, end}

import itertools
import math

import networkx as nx
import pytest
from hypothesis import given, settings

from graphmotif import LimitError, count_subtrees, exists
from graphmotif.api.problem import encode
from graphmotif.circuits import (
    INTEGERS,
    Circuit,
    Gate,
    bounded,
    count_multilinear,
    expand,
    has_multilinear,
    propositions,
)
from graphmotif.solvers.control import Control
from graphmotif.solvers.paper import mld_count, mld_decide, ordered_tree_residues
from tests.reference import random_problem, randoms

x = {number: Gate.variable(number) for number in range(1, 6)}


def test_figure_1():
    circuit = Circuit(Gate.sum([x[1], x[2], x[3]]) * Gate.sum([x[3], x[4], x[5]]))
    assert circuit.size == 8
    assert circuit.evaluate(INTEGERS, {number: number for number in x}) == 6 * 12
    assert expand(circuit) == dict.fromkeys(itertools.product([1, 2, 3], [3, 4, 5]), 1)
    assert [count_multilinear(circuit, k) for k in range(4)] == [0, 0, 8, 0]
    assert [has_multilinear(circuit, k) for k in range(4)] == [False, False, True, False]


def test_shared_gates_and_even_coefficients_do_not_cancel():
    shared, one = x[1] + x[2], Gate.product()
    assert count_multilinear(Circuit(shared * shared)) == 2
    assert has_multilinear(Circuit(shared * shared), 2)
    assert has_multilinear(Circuit((one + one) * x[1]), 1)
    assert has_multilinear(Circuit(x[1] + x[1]), 1)
    assert not has_multilinear(Circuit(x[1] * x[1]), 2)
    assert not has_multilinear(Circuit(shared * shared * shared), 3)


@settings(max_examples=150)
@given(randoms)
def test_random_circuits_against_their_expansion(source):
    gates = [x[1], x[2], x[3], x[4], Gate.product(), Gate.sum()]
    for _ in range(source.randint(1, 6)):
        gates.append(
            source.choice([Gate.sum, Gate.product])(
                source.choices(gates[-7:], k=source.randint(1, 3))
            )
        )
    circuit, k = Circuit(gates[-1]), source.randint(0, 3)
    of_degree = {m: c for m, c in expand(circuit).items() if len(m) == k}
    multilinear = sum(c for m, c in of_degree.items() if len(set(m)) == k)
    assert expand(bounded(circuit, k)) == of_degree
    assert count_multilinear(circuit, k) == multilinear
    assert has_multilinear(circuit, k, seed=1) == (multilinear > 0)


@pytest.mark.parametrize(
    ("graph", "paths"),
    [(nx.complete_graph(5), math.factorial(5)), (nx.cycle_graph(6), 12), (nx.star_graph(3), 0)],
)
def test_hamiltonian_paths(graph, paths):
    walks = {u: Gate.variable(u) for u in graph}
    for _ in range(len(graph) - 1):
        walks = {u: Gate.variable(u) * Gate.sum(walks[v] for v in graph[u]) for u in graph}
    circuit = Circuit(Gate.sum(walks.values()))
    assert count_multilinear(circuit) == paths
    assert has_multilinear(circuit, len(graph)) == (paths > 0)


@settings(max_examples=40)
@given(randoms)
def test_kernels_against_the_colourful_circuits(source):
    graph, colors, motif = random_problem(source, colorful=True, max_order=6, max_size=4)
    k, r = source.randint(1, len(motif)), source.randint(0, 3)
    sieve = {"size": k, "method": "sieve"}
    assert has_multilinear(*propositions.colorful(graph, colors, k)) == exists(
        graph, colors, motif, **sieve
    )
    light = count_multilinear(*propositions.weighted(graph, colors, k, r, weight="w")) > 0
    assert light == exists(graph, colors, motif, weight="w", max_weight=r, **sieve)
    rooted = count_multilinear(*propositions.counting(graph, colors, motif))
    assert rooted == len(motif) * count_subtrees(graph, colors, motif)


@settings(max_examples=60)
@given(randoms)
def test_the_papers_kernels_compute_the_values_of_its_circuits(source):
    k = source.randint(1, 5)
    graph = nx.gnp_random_graph(source.randint(k, 7), 0.7, seed=source.randrange(999))
    colors = {v: v if v < k else source.randrange(k) for v in graph}
    instance = encode(graph, colors, range(k), Control()).instance
    ordered = count_multilinear(*propositions.colorful(graph, colors, k))
    residues = dict(ordered_tree_residues(instance, Control()))
    assert residues == {prime: ordered % prime for prime in residues}
    assert math.prod(residues) > ordered
    assert mld_decide(instance, Control()) == (ordered > 0)
    rooted = count_multilinear(*propositions.counting(graph, colors, range(k)))
    assert k * mld_count(instance, Control()) == rooted


@settings(max_examples=30)
@given(randoms)
def test_kernels_against_the_multiset_circuits(source):
    problem = graph, colors, motif = random_problem(source, max_order=5, max_size=3)
    k = source.randint(1, len(motif))
    sieve = {"size": k, "method": "sieve"}
    assert has_multilinear(*propositions.multiset(*problem, k)) == exists(*problem, **sieve)
    k = sieve["size"] = min(k, 2)
    assert has_multilinear(*propositions.with_gaps(*problem, k, k + 1)) == exists(
        *problem, insertions=1, **sieve
    )
    light = has_multilinear(*propositions.weighted(graph, colors, k, 1, motif, "w"))
    assert light == exists(*problem, weight="w", max_weight=1, **sieve)


def test_too_high_a_degree_is_refused():
    with pytest.raises(LimitError, match="find"):
        has_multilinear(Circuit(x[1]), 40)

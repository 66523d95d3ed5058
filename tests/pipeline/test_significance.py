from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np

from graphmotif import SearchTimeout
from graphmotif.conservation import rewiring
from graphmotif.conservation.rewiring import rewired_graphs, significance
from graphmotif.records import Significance
from graphmotif.solvers.control import Control
from graphmotif.solvers.finders import find_solution
from graphmotif.solvers.instance import Instance, make_graph, make_palette


def arrays(graph):
    return make_graph(len(graph), list(graph.edges))


def planted_clique():
    graph = nx.gnm_random_graph(200, 400, seed=1)
    graph.add_edges_from(nx.complete_graph(5).edges)
    return Instance(arrays(graph), make_palette([[v] if v < 5 else [] for v in graph], [1] * 5), 5)


def test_rewiring_keeps_degrees_and_moves_edges():
    graph = arrays(nx.barabasi_albert_graph(300, 3, seed=1))
    for draw in rewired_graphs(graph, 3, np.random.default_rng(1)):
        assert np.array_equal(draw.start, graph.start)  # a loop or a repeat would lower a degree
        assert np.mean(draw.heads == graph.heads) < 0.2


def test_rewiring_reaches_all_graphs_equally():
    draws = rewired_graphs(arrays(nx.cycle_graph(5)), 2400, np.random.default_rng(1))
    seen = Counter(draw.heads.tobytes() for draw in draws)
    assert len(seen) == 12  # the five-cycles
    assert 140 < min(seen.values()) <= max(seen.values()) < 260


def test_p_values_on_null_data_are_not_too_small():
    p_values = []
    for seed in range(60):
        # Given its degrees, such a graph is uniform: exactly the null model.
        graph, random = nx.gnm_random_graph(60, 100, seed=seed), np.random.default_rng(seed)
        observed = []
        for _ in range(4):
            lists = [[color] if color < 6 else [] for color in random.integers(0, 18, 60)]
            instance = Instance(arrays(graph), make_palette(lists, [1] * 6), 6, 1, 5)
            best = find_solution(instance, Control())
            observed.append((instance, (6 - best.matched, best.insertions)))
        p_values += [result.p_value for result in significance(observed, 19, 10, seed)]
    for level in (0.05, 0.1, 0.25, 0.5):
        deviation = (level * (1 - level) / len(p_values)) ** 0.5
        assert np.mean(np.array(p_values) <= level) <= level + 2 * deviation
    assert np.mean(np.array(p_values) <= 0.5) > 0.15  # nor are they all close to one


def test_a_planted_complex_is_significant_and_the_seed_decides():
    tested = [(planted_clique(), (0, 0)), (replace(planted_clique(), insertions=4), (0, 4))]
    first, again = (significance(tested, 99, 10, seed=3) for _ in range(2))
    assert first[0] == Significance(
        0.01, "rewired networks", null_timeouts=0, observed=1, expected=0
    )
    assert first == again and first[1:] == significance(tested[1:], 99, 10, seed=3)


def test_a_draw_that_times_out_counts_against_the_match(monkeypatch):
    def run_out(*_):
        raise SearchTimeout

    monkeypatch.setattr(rewiring, "find_solution", run_out)
    (result,) = significance([(planted_clique(), (0, 0))], 9, 10, 1)
    assert (result.p_value, result.null_timeouts) == (1, 9)

"""Naive answers by trying everything, and random small questions to compare on."""

import itertools
import math
from collections import Counter

import networkx as nx
from hypothesis import strategies as st


def color_list(colors, vertex):
    value = colors.get(vertex, [])
    return list(value) if isinstance(value, list | set) else [value]


def rank(vertices, colors, motif):
    """How many of the vertices can take distinct positions of the motif."""
    taken = {frozenset()}
    for vertex in vertices:
        positions = [i for i, color in enumerate(motif) if color in color_list(colors, vertex)]
        taken |= {used | {position} for used in taken for position in positions}
    return max(map(len, taken))


def best_score(graph, colors, motif, *, size=None, insertions=0, deletions=0, **more):
    """(deletions, insertions, weight or components) of the best match, or None."""
    size = size or len(motif)
    weight, components = more.get("weight"), more.get("components", 1)
    max_weight = math.inf if more.get("max_weight") is None else more["max_weight"]
    scores = []
    for count in range(1, min(len(graph), size + insertions) + 1):
        for vertices in itertools.combinations(graph, count):
            matched = min(size, rank(vertices, colors, motif))
            if matched < max(1, size - deletions) or count - matched > insertions:
                continue
            part = graph.subgraph(vertices)
            last = nx.number_connected_components(part)
            if last > components:
                continue
            if weight:
                forest = sorted(
                    d[weight] for *_, d in nx.minimum_spanning_edges(part, weight=weight)
                )
                last = sum(forest[: max(0, count - components)])
            if not weight or last <= max_weight:
                scores.append((size - matched, count - matched, last))
    return min(scores, default=None)


def score(match, graph, colors, motif, *, size=None, weight=None, **_):
    """The same for a match, after checking that it is what it claims to be."""
    if match is None:
        return None
    forest = nx.Graph(match.edges)
    forest.add_nodes_from(match.vertices)
    assert set(forest) == match.vertices == match.inserted | set(match.assignment)
    assert not match.inserted & set(match.assignment)
    assert nx.is_forest(forest)
    assert all(graph.has_edge(*edge) for edge in match.edges)
    assert all(color in color_list(colors, vertex) for vertex, color in match.assignment.items())
    assert Counter(match.assignment.values()) + Counter(match.deleted) == Counter(motif)
    if weight:
        assert math.isclose(match.weight, sum(graph.edges[edge][weight] for edge in match.edges))
    last = match.weight if weight else nx.number_connected_components(forest)
    return (size or len(motif)) - len(match.assignment), len(match.inserted), last


def vertex_sets(graph, colors, motif):
    return {
        frozenset(vertices)
        for vertices in itertools.combinations(graph, len(motif))
        if rank(vertices, colors, motif) == len(motif) and nx.is_connected(graph.subgraph(vertices))
    }


def subtree_count(graph, colors, motif):
    return sum(
        round(nx.number_of_spanning_trees(graph.subgraph(vertices)))
        for vertices in vertex_sets(graph, colors, motif)
    )


def random_problem(random, *, colorful=False, lists=True, max_order=9, max_size=6):
    order = random.randint(1, max_order)
    graph = nx.gnp_random_graph(order, random.choice([0.2, 0.3, 0.45, 0.8]), random.getrandbits(30))
    for edge in graph.edges:
        graph.edges[edge]["w"] = random.choice([0, 1, 1, 2, 3, 5])
    size = random.randint(1, min(max_size, order + 1))
    palette = size if colorful else random.randint(1, size)
    motif = list(range(palette)) + [random.randrange(palette) for _ in range(size - palette)]
    lengths = (
        [0, 1, 1, 1, 2, 3] if lists and not colorful and random.random() < 0.6 else [0] + [1] * 5
    )
    colors = {
        vertex: [(vertex + random.choice([0, 0, 1, 2, 3])) % palette for _ in range(length)]
        for vertex in graph
        if (length := random.choice(lengths))
    }
    return graph, colors, motif


def random_options(random, motif, *, weights=True):
    options = {
        "insertions": random.choice([0, 0, 1, 2, 3]),
        "deletions": random.choice([0, 0, 1, 4]),
    }
    if random.random() < 0.3:
        options["size"] = random.randint(1, len(motif))
    if weights and random.random() < 0.3:
        options["components"] = random.randint(2, 3)
    if weights and random.random() < 0.5:
        options["weight"] = "w"
        options["max_weight"] = random.choice([None, None, 0, 2, 4, 7])
    return options


randoms = st.randoms(use_true_random=True)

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


def price(given, key=None, default=None):
    """What `find_cheapest` charges for a key under a number or a mapping."""
    value = given.get(key, default) if isinstance(given, dict) else given
    return math.inf if value is None else value


def _limits(motif, insertions=None, deletions=None, components=None, component_cost=None, **_):
    if components is None and component_cost is None:
        components = 1
    deletions = min(price(deletions), len(motif) - 1)
    return price(insertions), deletions, price(components)


def _colouring_cost(vertices, assignment, motif, options):
    deleted = Counter(motif) - Counter(assignment.values())
    return (
        sum(price(options.get("match_cost") or 0, pair, 0) for pair in assignment.items())
        + sum(price(options.get("insertion_cost", 0), v, 0) for v in vertices - assignment.keys())
        + sum(price(options.get("deletion_cost"), color) for color in deleted.elements())
    )


def _assignments(vertices, colors, motif):
    found = [{}]
    for vertex in vertices:
        found += [
            known | {vertex: color}
            for known in found
            for color in set(color_list(colors, vertex))
            if list(known.values()).count(color) < list(motif).count(color)
        ]
    return found


def least_cost(graph, colors, motif, *, weight=None, **options):
    """The cost of the cheapest match, or None."""
    insertions, deletions, components = _limits(motif, **options)
    least = math.inf
    for count in range(1, len(graph) + 1):
        for vertices in itertools.combinations(graph, count):
            edges = nx.minimum_spanning_edges(graph.subgraph(vertices), weight=weight)
            forest = sorted(data[weight] if weight else 0 for *_, data in edges)
            joins = [
                sum(forest[: count - trees]) + (trees - 1) * (options.get("component_cost") or 0)
                for trees in range(count - len(forest), min(count, components) + 1)
            ]
            for assignment in _assignments(vertices, colors, motif) if joins else ():
                if len(assignment) >= max(len(motif) - deletions, count - insertions):
                    cost = _colouring_cost(set(vertices), assignment, motif, options)
                    least = min(least, cost + min(joins))
    return None if least == math.inf else least


def checked_cost(match, graph, colors, motif, *, weight=None, **options):
    """The cost of a match, after checking that it is within the budgets and adds up."""
    if match is None:
        return None
    score(match, graph, colors, motif, weight=weight)
    trees = len(match.vertices) - len(match.edges)
    counts = (len(match.inserted), len(match.deleted), trees)
    assert all(n <= most for n, most in zip(counts, _limits(motif, **options), strict=True))
    assert (match.weight is None) == (weight is None)
    cost = _colouring_cost(match.vertices, match.assignment, motif, options) + (match.weight or 0)
    assert math.isclose(match.cost, cost + (trees - 1) * (options.get("component_cost") or 0))
    return match.cost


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


def random_prices(random, graph, colors, motif):
    """Options of `find_cheapest`: small whole numbers, which tie and are often zero, or reals."""
    is_real = random.random() < 0.4

    def draw(most):
        return random.uniform(0, most) if is_real else random.randint(0, most)

    def number_or_mapping(keys, most, *, forbids=True):
        mapping = {key: draw(most) for key in keys if random.random() < 0.9}
        if forbids:
            mapping |= {key: None for key in keys if random.random() < 0.1}
        return random.choice([0, draw(most), mapping, mapping, None])

    for edge in graph.edges if is_real else ():
        graph.edges[edge]["w"] = draw(4)
    pairs = [(vertex, color) for vertex in colors for color in color_list(colors, vertex)]
    return {
        "weight": random.choice([None, "w", "w"]),
        "match_cost": number_or_mapping(pairs, 4, forbids=False),
        "insertion_cost": number_or_mapping(list(graph), 3),
        "deletion_cost": number_or_mapping(motif, 12),
        "component_cost": random.choice([None, None, draw(6)]),
        "insertions": random.choice([None, None, None, 0, 1, 2]),
        "deletions": random.choice([None, None, None, 0, 1, 2]),
        "components": random.choice([None, None, None, 1, 2, 3]),
    }


randoms = st.randoms(use_true_random=True)

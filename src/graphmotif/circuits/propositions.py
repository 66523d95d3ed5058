"""The paper's circuits, as it writes them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from graphmotif.circuits.circuit import Circuit, Gate

Colors = Mapping[Any, Any]
Leaf = Callable[[Hashable], Gate]  # P(1, u)


def colorful(graph: Any, colors: Colors, k: int) -> tuple[Circuit, int]:
    """Proposition 1: a subtree of k vertices with distinct colours.

    Args:
        graph: an undirected networkx graph.
        colors: maps a vertex to its one colour.
        k: the number of vertices.

    Returns:
        The circuit, and the degree of its multilinear monomials that are solutions.
    """
    return Circuit(Gate.sum(_trees(graph, _color_leaf(colors), k)[k].values())), k


def multiset(graph: Any, colors: Colors, motif: Iterable[Hashable], k: int) -> tuple[Circuit, int]:
    """Proposition 2.1: a subtree of k vertices whose colours fit within the motif.

    Args:
        graph: an undirected networkx graph.
        colors: maps a vertex to a colour or to a list of colours.
        motif: colours, repeated for a multiset.
        k: the number of vertices.

    Returns:
        The circuit, and the degree of its multilinear monomials that are solutions.
    """
    return Circuit(Gate.sum(_trees(graph, _multiset_leaf(colors, motif), k)[k].values())), 2 * k


def with_gaps(
    graph: Any, colors: Colors, motif: Iterable[Hashable], k: int, r: int
) -> tuple[Circuit, int]:
    """Proposition 2.2: a subtree of at most r vertices, k of which fit within the motif.

    Args:
        graph: an undirected networkx graph.
        colors: maps a vertex to a colour or to a list of colours.
        motif: colours, repeated for a multiset.
        k: the number of matched vertices.
        r: the most vertices, matched or not.

    Returns:
        The circuit, and the degree of its multilinear monomials that are solutions.
    """
    leaf = _multiset_leaf(colors, motif)
    trees = _trees(graph, lambda u: Gate.product() + leaf(u), r)
    return Circuit(Gate.sum(gate for level in trees.values() for gate in level.values())), 2 * k


def weighted(
    graph: Any,
    colors: Colors,
    k: int,
    r: int,
    motif: Iterable[Hashable] | None = None,
    weight: str = "weight",
) -> tuple[Circuit, int]:
    """Proposition 3: a subtree of k vertices and weight at most r.

    Args:
        graph: an undirected networkx graph.
        colors: maps a vertex to a colour or to a list of colours.
        k: the number of vertices.
        r: the most that the edges may weigh together.
        motif: colours, repeated for a multiset. Without it, the colours must be distinct.
        weight: the edge attribute that holds the weights, which are whole numbers.

    Returns:
        The circuit, and the degree of its multilinear monomials that are solutions.

    Raises:
        KeyError: an edge has no weight.
    """
    leaf = _color_leaf(colors) if motif is None else _multiset_leaf(colors, motif)
    p = {(1, j, u): leaf(u) for u in graph for j in range(r + 1)}
    for i in range(2, k + 1):
        p |= {
            (i, j, u): Gate.sum(
                p[own, part, u] * p[i - own, j - part - edge[weight], v]
                for own in range(1, i)
                for v, edge in graph[u].items()
                for part in range(j - edge[weight] + 1)
            )
            for u in graph
            for j in range(r + 1)
        }
    return Circuit(Gate.sum(p[k, r, u] for u in graph)), k if motif is None else 2 * k


def counting(graph: Any, colors: Colors, motif: Iterable[Hashable]) -> tuple[Circuit, int]:
    """Proposition 5: each colourful subtree is counted k times, once for each root.

    Args:
        graph: an undirected networkx graph.
        colors: maps a vertex to a colour or to a list of colours.
        motif: k distinct colours.

    Returns:
        The circuit, and the degree of its multilinear monomials that are solutions.
    """
    palette = list(motif)
    k = len(palette)
    leaf = _color_leaf({u: [c for c in _list(colors, u) if c in palette] for u in graph})
    p = {(1, j, u): leaf(u) for u in graph for j in range(k + 1)}
    for i in range(2, k + 1):
        p |= {(i, k, u): Gate.sum() for u in graph}
        for j in reversed(range(k)):
            for u in graph:
                p[i, j, u] = p[i, j + 1, u] + Gate.sum(
                    p[own, j + 1, u] * p[i - own, 0, v]
                    for own in range(1, i)
                    for v in graph[u]
                    if palette[j] in _list(colors, v)
                )
    return Circuit(Gate.sum(p[k, 0, u] for u in graph)), k


def _trees(graph: Any, leaf: Leaf, k: int) -> dict[int, dict[Hashable, Gate]]:
    p = {1: {u: leaf(u) for u in graph}}
    for i in range(2, k + 1):
        p[i] = {
            u: Gate.sum(p[own][u] * p[i - own][v] for own in range(1, i) for v in graph[u])
            for u in graph
        }
    return p


def _list(colors: Colors, vertex: Hashable) -> list[Hashable]:
    value = colors.get(vertex, [])
    return list(value) if isinstance(value, list | set) else [value]


def _color_leaf(colors: Colors) -> Leaf:
    return lambda u: Gate.sum(Gate.variable(color) for color in _list(colors, u))


def _multiset_leaf(colors: Colors, motif: Iterable[Hashable]) -> Leaf:
    q = {
        color: Gate.sum(Gate.variable(("y", color, copy)) for copy in range(copies))
        for color, copies in Counter(motif).items()
    }
    return lambda u: Gate.variable(("x", u)) * Gate.sum(q[c] for c in _list(colors, u) if c in q)

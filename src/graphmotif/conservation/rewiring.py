"""The null model: networks with the same degrees, by swapping the ends of pairs of edges."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from graphmotif.solvers.instance import make_graph
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.types import Array, Graph

SWAPS_PER_EDGE = 5


def rewired_graphs(graph: Graph, draws: int, random: np.random.Generator) -> Iterator[Graph]:
    """Graphs in which every vertex has the degree that it has in `graph`.

    The chain runs from the given graph to a midpoint, and from there anew for each draw (Besag and
    Clifford 1989). Under the null the given graph is then one draw among the others, so p-values
    are valid however slowly the chain mixes.
    """
    order = len(graph.start) - 1
    tails = graph.tails
    midpoint = _walk(graph.start, tails, graph.heads, random)
    for _ in range(draws):
        heads = _walk(graph.start, tails, midpoint, random)
        yield make_graph(order, np.column_stack((tails, heads))[tails < heads])


def _walk(start: Array, tails: Array, heads: Array, random: np.random.Generator) -> Array:
    heads = heads.copy()
    for _ in range(SWAPS_PER_EDGE if len(heads) else 0):
        _swap(start, tails, heads, random.integers(len(heads), size=(len(heads) // 2, 2)))
    return heads


@helper
def _arc_to(start: Array, heads: Array, tail: int, head: int) -> int:
    for arc in range(start[tail], start[tail + 1]):
        if heads[np.uint64(arc)] == head:
            return arc
    return -1


@helper
def _are_joined(start: Array, heads: Array, first: int, second: int) -> bool:
    if start[first + 1] - start[first] > start[second + 1] - start[second]:
        first, second = second, first
    return _arc_to(start, heads, first, second) >= 0


@kernel
def _swap(start: Array, tails: Array, heads: Array, picks: Array) -> None:
    """a-b and c-d become a-d and c-b. A refused swap still counts, to keep the chain uniform."""
    for pick in range(len(picks)):
        first, second = picks[pick, 0], picks[pick, 1]
        a, b, c, d = tails[first], heads[first], tails[second], heads[second]
        if a == d or c == b or _are_joined(start, heads, a, d) or _are_joined(start, heads, c, b):
            continue
        heads[first], heads[second] = d, b
        heads[_arc_to(start, heads, b, a)] = c
        heads[_arc_to(start, heads, d, c)] = a

"""How often a network with the same degrees and colours holds a match as good as the one found.

Such networks are made by swapping the ends of pairs of edges.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from graphmotif.conservation.verdicts import REWIRED_NETWORKS
from graphmotif.errors import SearchTimeout
from graphmotif.instances.coloring import Query
from graphmotif.records import ProteinMatch, Significance
from graphmotif.solvers.control import Control
from graphmotif.solvers.counting.counts import count_vertex_sets
from graphmotif.solvers.finders import find_solution
from graphmotif.solvers.instance import Instance, make_graph
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.types import Array, Graph

SWAPS_PER_EDGE = 5

Gaps = tuple[int, int]  # deletions and insertions; less is better


def rewired_p_values(
    matches: Sequence[tuple[Query, ProteinMatch]], draws: int, timeout: float, seed: int
) -> list[Significance]:
    observed = [(q.instance, (m.count("missing"), m.count("inserted"))) for q, m in matches]
    return significance(observed, draws, timeout, seed)


def significance(
    observed: Sequence[tuple[Instance, Gaps]], draws: int, timeout: float, seed: int
) -> list[Significance]:
    """Test instances on one network, each given with the gaps of its match."""
    if not observed:
        return []
    tallies = [_Tally(instance, gaps, timeout, seed) for instance, gaps in observed]
    for graph in rewired_graphs(observed[0][0].graph, draws, np.random.default_rng(seed)):
        for tally in tallies:
            tally.add(replace(tally.instance, graph=graph))
    return [
        Significance(
            p_value=(1 + tally.as_good) / (1 + draws),
            null_model=REWIRED_NETWORKS,
            null_timeouts=tally.timeouts,
            observed=tally.observed,
            expected=None if tally.total is None else tally.total / draws,
        )
        for tally in tallies
    ]


class _Tally:
    """Counts the rewired networks in which one instance has an equally good match."""

    def __init__(self, instance: Instance, gaps: Gaps, timeout: float, seed: int) -> None:
        self.instance, self._gaps, self._timeout, self._seed = instance, gaps, timeout, seed
        self.as_good = self.timeouts = 0
        self.observed = self._count(instance) if gaps == (0, 0) else None
        self.total = None if self.observed is None else 0  # of the counts; None once one is unknown

    def add(self, draw: Instance) -> None:
        try:
            best = find_solution(draw, Control(self._timeout, seed=self._seed))
            as_good = best is not None and (draw.size - best.matched, best.insertions) <= self._gaps
        except SearchTimeout:
            self.timeouts += 1
            as_good = True  # unknown, so it may only raise the p-value
        self.as_good += as_good
        if self.total is not None and as_good:
            count = self._count(draw)
            self.total = None if count is None else self.total + count

    def _count(self, instance: Instance) -> int | None:
        exact = replace(instance, insertions=0, deletions=0)
        try:
            return count_vertex_sets(exact, Control(self._timeout, seed=self._seed))
        except SearchTimeout:
            return None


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

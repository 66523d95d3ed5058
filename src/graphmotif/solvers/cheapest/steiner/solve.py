"""The policy for a Steiner tree: bound and shrink while that helps, then search what is left."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from graphmotif.solvers.cheapest.growth import grow_match
from graphmotif.solvers.cheapest.incumbent import Incumbent
from graphmotif.solvers.cheapest.paths import distances
from graphmotif.solvers.cheapest.question import Question
from graphmotif.solvers.cheapest.steiner.ascent import Ascent, ascend
from graphmotif.solvers.cheapest.steiner.full_table import cheapest_tree, table_work
from graphmotif.solvers.cheapest.steiner.pruning import Guide
from graphmotif.solvers.cheapest.steiner.subtrees import GAVE_UP, search_subtrees
from graphmotif.solvers.cheapest.steiner.tables import NONE, new_tables, vertices_of
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import with_arcs
from graphmotif.solvers.kernel.types import Array, Graph

ACTIVITY = "joining terminals"
CAPACITIES = (2**15, 2**19, 2**24)  # labels; the last takes at most 1.7 GiB
MAX_TERMINALS = 63  # a set of them is one machine word
MANY_TERMINALS = 32  # beyond these the largest tables are more likely to fill than to help
WORK_PER_LABEL = 1000  # of the search, in the steps of `table_work`
ROOTS_PER_ROUND = (3, 25, 25)  # that are tried before each search
SHRINKAGE = 0.9  # another round follows one that leaves less than this share of the edges


def join_terminals(best: Incumbent, control: Control) -> None:
    """The question has a colour for each terminal, and prices only on edges and insertions."""
    network = _Network(best.question, control)
    terminals = len(best.question.candidates)
    for stage, (capacity, roots) in enumerate(zip(CAPACITIES, ROOTS_PER_ROUND, strict=True)):
        if best.is_settled or (stage == len(CAPACITIES) - 1 and terminals > MANY_TERMINALS):
            return
        root = _shrink(network, best, roots)
        if best.is_settled or terminals > MAX_TERMINALS:
            continue
        if (work := table_work(network.inward, terminals)) <= WORK_PER_LABEL * capacity:
            task = partial(cheapest_tree, network.inward, best.question.candidates, control.stop)
            best.offer(control.call(ACTIVITY, work, task))
            best.raise_bound(best.cost)
        else:
            _search(network, best, root, capacity)


class _Network:
    """The edges that a tree cheaper than the incumbent could still use."""

    def __init__(self, question: Question, control: Control) -> None:
        self.question, self.control = question, control
        self._set_graph(question.instance.graph)

    def keep(self, arcs: Array) -> None:
        """Drop the edges of which neither direction is marked."""
        self._set_graph(with_arcs(self.graph, arcs | arcs[self.reverse]))

    def _set_graph(self, graph: Graph) -> None:
        self.graph = graph
        self.reverse = np.argsort(graph.heads, kind="stable")
        self.tails = graph.tails
        tolls = self.question.prices.insertion
        self.inward = graph._replace(weights=graph.weights + tolls[self.tails])

    def ascend(self, root: int) -> Ascent:
        terminals = np.roll(self.question.candidates, -1 - root)
        task = partial(ascend, self.inward, terminals, self.control.stop)
        return self.control.call(ACTIVITY, 10 * len(terminals) * len(self.tails), task)

    def distances(self, weights: Array, sources: Array) -> Array:
        task = partial(distances, self.graph._replace(weights=weights), sources, self.control.stop)
        return self.control.call(ACTIVITY, 5 * len(weights), task)

    def grow(self, weights: Array, root: int) -> Array:
        instance = replace(self.question.instance, graph=self.graph._replace(weights=weights))
        return grow_match(replace(self.question, instance=instance), root, self.control)


def _shrink(network: _Network, best: Incumbent, roots: int) -> int:
    """Improve the incumbent and the bound, and drop edges. Returns the root of the best bound."""
    terminals = len(best.question.candidates)
    while True:
        edges, bounds = len(network.tails), {}
        for root in np.linspace(0, terminals - 1, min(roots, terminals), dtype=int).tolist():
            ascent = network.ascend(root)
            bounds[root] = ascent.bound
            best.raise_bound(ascent.bound)
            if not best.is_settled:
                _use_ascent(network, best, ascent)
            if best.is_settled:
                return int(root)
        if len(network.tails) >= SHRINKAGE * edges:
            return int(max(bounds, key=bounds.__getitem__))


def _use_ascent(network: _Network, best: Incumbent, ascent: Ascent) -> None:
    outward, weights = ascent.left[network.reverse], network.graph.weights
    root = int(ascent.terminals[-1])
    # If the bound is tight, a cheapest tree lies among the arcs that the ascent made free.
    best.offer(network.grow(np.where(outward == 0, weights, np.inf), root))
    best.offer(network.grow(weights, root))
    from_root = network.distances(outward, ascent.terminals[-1:])
    to_terminal = network.distances(ascent.left, ascent.terminals[:-1])
    through = from_root[network.tails] + outward + to_terminal[network.graph.heads]
    network.keep(ascent.bound + through < best.cutoff)


def _search(network: _Network, best: Incumbent, root: int, capacity: int) -> None:
    ascent, control = network.ascend(root), network.control
    best.raise_bound(ascent.bound)
    if best.is_settled:
        return
    guide = _guide(network, ascent)
    tables, bound = new_tables(capacity, len(guide.tolls)), np.zeros(1)
    task = partial(search_subtrees, network.inward, guide, tables, best.cutoff, bound, control.stop)
    try:
        label = control.call(ACTIVITY, 100 * capacity, task)
    finally:
        best.raise_bound(float(bound[0]))
    if label not in (NONE, GAVE_UP):
        best.offer(vertices_of(tables, label))
    if label != GAVE_UP:
        best.raise_bound(best.cost)


def _guide(network: _Network, ascent: Ascent) -> Guide:
    terminals, charges = ascent.terminals, ascent.charges_around()
    outward = network.inward.weights[network.reverse]
    distance = np.column_stack([network.distances(outward, one) for one in terminals[:, None]])
    return Guide(
        terminals=terminals,
        charges=charges,
        by_charge=np.argsort(-charges[terminals].T, axis=1).astype(np.int8, order="C"),
        from_root=network.distances(ascent.left[network.reverse], terminals[-1:]),
        tolls=network.question.prices.insertion,
        distance=distance,
        by_distance=np.argsort(distance, axis=1).astype(np.int8),
    )

"""The engine for Steiner trees: one tree, no deletions, and no vertex with two colours.

An `Incumbent` goes in, and comes out improved and, unless the tables fill up, proven. Colours are
turned into fixed terminals. The graph is bounded and shrunk while that helps, and
`dreyfus_wagner.py` searches what is left.

The lower bound is Wong's dual ascent, for a tree whose arcs point away from a root. The tree must
enter every set of vertices that holds a terminal but not the root. Around each terminal such a set
grows. It is charged the cost of the cheapest arc into it, that amount is taken off all arcs into
it, and the arcs that are now free bring in more vertices. A tree costs at least the sum of the
charges plus what is left on its own arcs.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from graphmotif.solvers.cheapest.dreyfus_wagner import (
    GAVE_UP,
    NONE,
    Guide,
    cheapest_tree,
    new_tables,
    search_subtrees,
    table_work,
    vertices_of,
)
from graphmotif.solvers.cheapest.growth import distances, grow_match
from graphmotif.solvers.cheapest.priced_match import Incumbent, Target
from graphmotif.solvers.cheapest.priced_question import Prices, Question
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import WEIGHT_TOLERANCE, Instance, make_graph, offsets, with_arcs
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.lanes import is_set
from graphmotif.solvers.kernel.types import Array, Graph, Palette

MAX_SIZE_WITH_CHOICES = 12  # with a choice of vertices the search prunes little, and takes 3^k
MAX_ASCENT_CELLS = 200_000_000  # terminals times arcs

ACTIVITY = "joining terminals"
CAPACITIES = (2**15, 2**19, 2**24)  # labels; the last takes at most 1.7 GiB
MAX_TERMINALS = 63  # a set of them is one machine word
MANY_TERMINALS = 32  # beyond these the largest tables are more likely to fill than to help
WORK_PER_LABEL = 1000  # of the search, in the steps of `table_work`
ROOTS_PER_ROUND = (3, 25, 25)  # that are tried before each search
SHRINKAGE = 0.9  # another round follows one that leaves less than this share of the edges

OUTSIDE = np.inf  # in `Ascent.joined`


def is_steiner_like(question: Question) -> bool:
    """Whether each colour must take all its vertices, or just one, and they are its own."""
    instance = question.instance
    has_choice = question.supply > instance.multiplicity
    return bool(
        instance.insertions > 0
        and instance.deletions == 0
        and instance.components == 1
        and instance.size > 1
        and instance.list_lengths.max(initial=0) == 1
        and np.all(instance.multiplicity[has_choice] == 1)
        and (instance.size <= MAX_SIZE_WITH_CHOICES or not has_choice.any())
        and instance.size * len(instance.graph.heads) <= MAX_ASCENT_CELLS
    )


def solve_as_steiner_tree(best: Incumbent, control: Control) -> None:
    """Ignores the budget of insertions, so a tree that breaks it only gives a lower bound."""
    order = best.question.instance.order
    question, surplus = _with_terminals(best.question, 2 * best.cost, control)
    tree = Incumbent(question, Target(tolerance=WEIGHT_TOLERANCE))
    if best.solution is not None:
        tree.offer(np.append(best.solution.vertices, np.arange(order, question.instance.order)))
    try:
        _join_terminals(tree, control)
    finally:
        if tree.solution is not None:
            best.offer(np.array([vertex for vertex in tree.solution.vertices if vertex < order]))
        best.raise_bound((tree.cost if tree.is_settled else tree.lower_bound) - surplus)


def _with_terminals(question: Question, heavy: float, control: Control) -> tuple[Question, float]:
    """The Steiner question, and how much more its trees cost than the matches they stand for.

    A colour with a choice becomes a new terminal, joined to each of its vertices by an edge so
    `heavy` that no good tree has two. That edge refunds its vertex's insertion.
    """
    instance, prices = question.instance, question.prices.capped(heavy)
    graph, colors, holders = instance.graph, instance.palette.colors, question.option_vertices
    has_choice = question.supply > instance.multiplicity
    is_choice, choices = has_choice[colors], int(has_choice.sum())
    order = instance.order + choices
    if choices:
        new_terminals = instance.order + np.cumsum(has_choice)[colors] - 1
        tails = np.append(graph.tails, holders[is_choice])
        heads = np.append(graph.heads, new_terminals[is_choice])
        new_weights = heavy - prices.insertion[holders] + prices.match
        weights = np.append(graph.weights, new_weights[is_choice])
        graph = make_graph(order, np.column_stack((tails, heads)), weights, control.stop)

    is_terminal = np.arange(order) >= instance.order
    is_terminal[holders[~is_choice]] = True
    size = instance.size
    palette = Palette(offsets(is_terminal), np.arange(size, dtype=np.int32), np.arange(size + 1))
    tolls = np.where(is_terminal, 0.0, np.append(prices.insertion, np.zeros(choices)))
    steiner = Question(
        Instance(graph, palette, size, insertions=order, weighted=True),
        Prices(np.zeros(size), tolls, np.full(size, np.inf), 0.0),
    )
    return steiner, choices * heavy - float(prices.match[~is_choice].sum())


def _join_terminals(best: Incumbent, control: Control) -> None:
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
        task = partial(_dual_ascent, self.inward, terminals, self.control.stop)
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


class Ascent(NamedTuple):
    """Arcs are read backwards: an arc listed at v with head u stands for the step from u to v."""

    terminals: Array  # the root is the last
    left: Array  # of each arc's cost
    charged: Array  # for each terminal but the root, the total charge of its sets
    joined: Array  # [terminal, vertex]: that total when the vertex came in, or OUTSIDE

    @property
    def bound(self) -> float:
        return float(self.charged.sum())

    def charges_around(self) -> Array:
        """[vertex, terminal]: the charge of those sets of the terminal that hold the vertex."""
        return np.ascontiguousarray(np.maximum(self.charged - self.joined.T, 0))


def _dual_ascent(inward: Graph, terminals: Array, stop: Array) -> Ascent:
    """An arc of `inward` weighs what the step from its head to the vertex that lists it costs."""
    others, order = len(terminals) - 1, len(inward.start) - 1
    joined = np.full((others, order), OUTSIDE)
    ascent = Ascent(terminals, inward.weights.copy(), np.zeros(others), joined)
    borders = np.empty((others, len(inward.heads)), np.int32)
    _ascend(inward, ascent, borders, np.zeros(others, np.int64), np.ones(others, np.bool_), stop)
    return ascent


@kernel
def _ascend(
    inward: Graph, ascent: Ascent, borders: Array, sizes: Array, active: Array, stop: Array
) -> None:
    """`borders[t, :sizes[t]]` are the arcs into the set of terminal t."""
    terminals, left, charged, joined = ascent
    for index in range(len(sizes)):
        sizes[index] = _take_in(inward, ascent, index, terminals[index], borders[index], 0)
    while not is_set(stop):
        # Charging the set with the fewest arcs leaves most for the others.
        index = -1
        for other in range(len(sizes)):
            if active[other] and (index < 0 or sizes[other] < sizes[index]):
                index = other
        if index < 0:
            return
        border, before = borders[index], sizes[index]
        sizes[index] = _follow_free_arcs(inward, ascent, index, border, before)
        for other in range(len(terminals)):
            # The set of an active terminal inside this one will do for both.
            if other != index and (other == len(sizes) or active[other]):
                active[index] &= joined[index, terminals[other]] == OUTSIDE
        if not active[index] or sizes[index] > before:
            continue
        charge = np.inf
        for position in range(sizes[index]):
            charge = min(charge, left[border[position]])
        charged[index] += charge
        if charge == np.inf:  # the root cannot reach this terminal
            return
        for position in range(sizes[index]):
            left[border[position]] -= charge


@helper
def _take_in(
    inward: Graph, ascent: Ascent, index: int, vertex: int, border: Array, size: int
) -> int:
    ascent.joined[index, vertex] = ascent.charged[index]
    for arc in range(inward.start[vertex], inward.start[vertex + 1]):
        if ascent.joined[index, inward.heads[arc]] == OUTSIDE:
            border[size] = arc
            size += 1
    return size


@helper
def _follow_free_arcs(inward: Graph, ascent: Ascent, index: int, border: Array, size: int) -> int:
    """Take in every vertex with a free path into the set. Returns the size of the new border."""
    position = 0
    while position < size:
        arc = border[position]
        if ascent.left[arc] == 0 and ascent.joined[index, inward.heads[arc]] == OUTSIDE:
            size = _take_in(inward, ascent, index, inward.heads[arc], border, size)
        position += 1
    kept = 0
    for position in range(size):
        if ascent.joined[index, inward.heads[border[position]]] == OUTSIDE:
            border[kept] = border[position]
            kept += 1
    return kept

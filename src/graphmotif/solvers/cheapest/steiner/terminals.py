"""Restating a question as a Steiner tree, whose terminals are fixed."""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.cheapest.incumbent import Incumbent, Target
from graphmotif.solvers.cheapest.question import Prices, Question
from graphmotif.solvers.cheapest.steiner.solve import join_terminals
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import WEIGHT_TOLERANCE, Instance, make_graph, offsets
from graphmotif.solvers.kernel.types import Palette

MAX_SIZE_WITH_CHOICES = 12  # with a choice of vertices the search prunes little, and takes 3^k
MAX_ASCENT_CELLS = 200_000_000  # terminals times arcs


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
        join_terminals(tree, control)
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

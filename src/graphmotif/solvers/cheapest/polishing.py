"""Local search: keep the inner vertices of a match, or all but one, and choose its leaves anew."""

from __future__ import annotations

from collections import Counter

import numpy as np

from graphmotif.solvers.cheapest.assignment import choose_leaves
from graphmotif.solvers.cheapest.completion import PricedSolution, complete
from graphmotif.solvers.cheapest.incumbent import Incumbent
from graphmotif.solvers.cheapest.question import Question
from graphmotif.solvers.control import Control
from graphmotif.solvers.kernel.types import Array

PROMISING = 1.05  # only a match within this factor of the incumbent is worth taking apart


def polish(best: Incumbent, vertices: Array, control: Control) -> None:
    """Offer the match on these vertices, after improving it for as long as that is easy."""
    question = best.question
    solution = complete(question, vertices)
    untried: list[int | None] = [None]  # the inner vertex to leave out
    tried: set[int | None] = set()
    while solution is not None and untried:
        best.keep(solution)
        if best.is_proven:
            return
        control.check("improving a match")
        tried.add(left_out := untried.pop())
        inner = _inner_vertices(solution)
        other = with_new_leaves(question, [vertex for vertex in inner if vertex != left_out])
        if other is not None and other.cost < solution.cost:
            solution, untried = other, [None]
        elif left_out is None and solution.cost < PROMISING * best.cost:
            untried = [vertex for vertex in _connectors(solution) if vertex not in tried]


def with_new_leaves(question: Question, inner: list[int]) -> PricedSolution | None:
    instance, graph = question.instance, question.instance.graph
    # A leaf may also be a tree of its own, if those are not rationed.
    alone = question.prices.component if instance.components >= instance.size else np.inf
    links = np.full(instance.order, alone)
    for vertex in inner:
        arcs = slice(graph.start[vertex], graph.start[vertex + 1])
        links[graph.heads[arcs]] = np.minimum(links[graph.heads[arcs]], graph.weights[arcs])
    # An inner vertex is paid for anyway, and is spared its insertion if it takes a colour.
    links[inner] = -np.minimum(question.prices.insertion[inner], question.ceiling)
    return complete(question, np.append(choose_leaves(question, links), np.array(inner, int)))


def _connectors(solution: PricedSolution) -> list[int]:
    """The inserted vertices next to a matched one."""
    matched = solution.assignment
    arcs = [arc for edge in solution.edges for arc in (edge, edge[::-1])]
    return sorted({tail for tail, head in arcs if tail not in matched and head in matched})


def _inner_vertices(solution: PricedSolution) -> list[int]:
    """Those with two edges or more, and one end of each tree that is a single edge."""
    degrees = Counter(end for edge in solution.edges for end in edge)
    lone = [tail for tail, head in solution.edges if degrees[tail] == degrees[head] == 1]
    return [vertex for vertex, degree in degrees.items() if degree > 1] + lone

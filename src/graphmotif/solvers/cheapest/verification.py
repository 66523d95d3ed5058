"""Checking a finished match against the question as it was asked, in plain Python."""

from __future__ import annotations

import math
from collections import Counter

from graphmotif.errors import VerificationError
from graphmotif.solvers.cheapest.completion import PricedSolution
from graphmotif.solvers.cheapest.question import Question


def verify(question: Question, solution: PricedSolution) -> None:
    """Raises VerificationError unless this is a match within the budgets, at the stated cost."""
    instance, prices = question.instance, question.prices
    members = set(solution.vertices)
    _require(len(members) == len(solution.vertices), "holds a vertex twice")
    _require(all(0 <= vertex < instance.order for vertex in members), "leaves the graph")
    _require(members >= solution.assignment.keys(), "colours a vertex that it does not hold")
    _require(solution.matched >= instance.least_matched, "has too many deletions")
    _require(solution.insertions <= instance.insertions, "has too many insertions")
    _require(solution.trees <= instance.components, "falls into too many pieces")

    costs = _forest_weights(question, solution)
    _require(math.fsum(costs) == solution.weight, "has another weight than stated")
    costs += [prices.component] * (solution.trees - 1)
    costs += [prices.insertion[vertex] for vertex in members - solution.assignment.keys()]
    missing = Counter(dict(enumerate(instance.multiplicity.tolist())))
    for vertex, color in solution.assignment.items():
        options = dict(
            zip(
                instance.colors_of(vertex),
                prices.match[instance.palette.start[vertex] :],
                strict=False,
            )
        )
        _require(color in options, "gives a vertex a colour that it lacks")
        _require(missing[color] > 0, "uses a colour too often")
        missing[color] -= 1
        costs.append(options[color])
    costs += [prices.deletion[color] for color in missing.elements()]
    _require(math.fsum(costs) == solution.cost < math.inf, "has another cost than stated")


def _forest_weights(question: Question, solution: PricedSolution) -> list[float]:
    graph = question.instance.graph
    tree_of = {vertex: [vertex] for vertex in solution.vertices}
    weights = []
    for tail, head in solution.edges:
        _require(tail in tree_of and head in tree_of, "has an edge to a vertex outside it")
        neighbors = question.instance.neighbors_of(tail)
        _require(head in neighbors, "has an edge that the graph lacks")
        weights.append(float(graph.weights[graph.start[tail] + neighbors.index(head)]))
        smaller, larger = sorted((tree_of[tail], tree_of[head]), key=len)
        _require(smaller is not larger, "has a cycle")
        larger += smaller
        tree_of.update(dict.fromkeys(smaller, larger))
    return weights


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise VerificationError(f"the match {fault}")

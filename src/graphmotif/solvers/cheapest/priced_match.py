"""What is known so far about the cheapest match: one match, and a lower bound.

A set of vertices is completed to a match by giving it colours, trees and a cost. The finished match
is checked against the question as it was asked, in plain Python.
"""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from graphmotif.errors import VerificationError
from graphmotif.solvers.cheapest.priced_question import Question, assign_colors
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.solution import Solution, lightest_forest

# Sums of real costs are rounded, so a match that is cheaper by less than this share is not sought.
TOLERANCE = 1e-9


class Target(NamedTuple):
    """Which matches are sought."""

    below: float = math.inf  # only those that cost less
    enough: float = 0.0  # the search may stop at one that costs no more
    tolerance: float = TOLERANCE


CHEAPEST = Target()


class Incumbent:
    def __init__(self, question: Question, target: Target = CHEAPEST) -> None:
        self.question, self.target = question, target
        self.solution: PricedSolution | None = None
        self.cost = min(target.below, question.ceiling)
        self.lower_bound = 0.0

    @property
    def cutoff(self) -> float:
        """Whatever is sure to cost this much or more need not be searched."""
        if self.solution is not None and self.cost <= self.target.enough:
            return 0.0
        slack, unit = self.target.tolerance * self.cost, self.question.unit
        if unit <= 2 * slack:
            return self.cost - slack
        next_cheaper = unit * (math.ceil((self.cost - slack) / unit) - 1)
        return min(next_cheaper + slack, self.cost - slack)

    @property
    def is_settled(self) -> bool:
        return self.lower_bound >= self.cutoff

    def offer(self, vertices: Array) -> None:
        """Keep the best match on these vertices, if there is one and it is cheaper."""
        self.keep(_complete(self.question, vertices))

    def keep(self, solution: PricedSolution | None) -> None:
        if solution is not None and solution.cost < self.cost:
            self.solution, self.cost = solution, solution.cost

    def raise_bound(self, bound: float) -> None:
        """Take note that no match cheaper than the incumbent costs less than `bound`."""
        self.lower_bound = max(self.lower_bound, min(bound, self.cost))


@dataclass(frozen=True)
class PricedSolution(Solution):
    cost: float


def _complete(question: Question, vertices: Array) -> PricedSolution | None:
    """The cheapest match on these vertices, less its inserted leaves; None if there is none."""
    members = np.unique(vertices).astype(np.int64)
    while len(members):
        assignment = assign_colors(question, members)
        if assignment is None:
            return None
        forest = _cheapest_forest(question, members)
        needed = _without_inserted_leaves(members.tolist(), forest, assignment)
        if len(needed) == len(members):
            return _priced(question, needed, forest, assignment)
        members = np.array(needed)
    return None


def _cheapest_forest(question: Question, members: Array) -> list[tuple[float, int, int]]:
    part, names = question.instance.restrict(members), members.tolist()
    forest = lightest_forest(part, list(range(len(names))), question.prices.component)
    return [(weight, names[tail], names[head]) for weight, tail, head in forest]


def _without_inserted_leaves(
    members: list[int], forest: list[tuple[float, int, int]], assignment: dict[int, int]
) -> list[int]:
    neighbors: dict[int, set[int]] = {vertex: set() for vertex in members}
    for _, tail, head in forest:
        neighbors[tail].add(head)
        neighbors[head].add(tail)
    waiting = list(members)
    for vertex in waiting:
        if vertex in neighbors and vertex not in assignment and len(neighbors[vertex]) <= 1:
            for neighbor in neighbors.pop(vertex):
                neighbors[neighbor].remove(vertex)
                waiting.append(neighbor)
    return list(neighbors)


def _priced(
    question: Question,
    members: list[int],
    forest: list[tuple[float, int, int]],
    assignment: dict[int, int],
) -> PricedSolution | None:
    instance, prices = question.instance, question.prices
    trees = len(members) - len(forest)
    taken = Counter(assignment.values())
    costs = [weight for weight, _, _ in forest] + [prices.component] * (trees - 1)
    for vertex in members:
        if vertex in assignment:
            position = instance.colors_of(vertex).index(assignment[vertex])
            costs.append(prices.match[instance.palette.start[vertex] + position])
        else:
            costs.append(prices.insertion[vertex])
    for color, copies in enumerate(instance.multiplicity.tolist()):
        costs += [prices.deletion[color]] * (copies - taken[color])
    cost = math.fsum(costs)
    if trees > instance.components or cost == math.inf:
        return None
    edges = [(tail, head) for _, tail, head in forest]
    return PricedSolution(members, assignment, edges, math.fsum(costs[: len(forest)]), cost)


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

"""Completing a set of vertices to a match: its colours, its trees and its cost."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from graphmotif.solvers.cheapest.assignment import assign_colors
from graphmotif.solvers.cheapest.question import Question
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.solution import Solution, lightest_forest


@dataclass(frozen=True)
class PricedSolution(Solution):
    cost: float


def complete(question: Question, vertices: Array) -> PricedSolution | None:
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

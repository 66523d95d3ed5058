"""Turning a solver's vertex set into a checked match.

Solvers only name vertices. Colours and tree are derived here, in plain Python that shares no code
with the kernels, so every match that is returned has been verified.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

from graphmotif.errors import VerificationError
from graphmotif.solvers.instance import Instance


@dataclass(frozen=True)
class Solution:
    vertices: list[int]
    assignment: dict[int, int]  # matched vertex to colour
    edges: list[tuple[int, int]]  # a lightest spanning tree, or forest where that is allowed
    weight: float | None

    @property
    def matched(self) -> int:
        return len(self.assignment)

    @property
    def insertions(self) -> int:
        return len(self.vertices) - self.matched

    @property
    def trees(self) -> int:
        return len(self.vertices) - len(self.edges)


def certify(instance: Instance, vertices: Iterable[int]) -> Solution:
    """The best match on exactly these vertices. Raises VerificationError if there is none."""
    members = sorted({int(vertex) for vertex in vertices})
    if not members or members[0] < 0 or members[-1] >= instance.order:
        raise VerificationError("a match must consist of vertices of the graph")
    forest = lightest_forest(instance, members)
    solution = Solution(
        members,
        _assign_colors(instance, members),
        [(tail, head) for _, tail, head in forest],
        math.fsum(weight for weight, _, _ in forest) if instance.weighted else None,
    )
    if solution.matched < instance.least_matched:
        raise VerificationError(f"only {solution.matched} vertices of the match take a colour")
    if solution.insertions > instance.insertions:
        raise VerificationError(f"the match needs {solution.insertions} insertions")
    if solution.trees > instance.components:
        raise VerificationError(f"the match falls into {solution.trees} pieces")
    if (solution.weight or 0) > instance.weight_limit:
        raise VerificationError(f"the match weighs {solution.weight}")
    return solution


def _assign_colors(instance: Instance, members: list[int]) -> dict[int, int]:
    slot_start = instance.palette.slot_start.tolist()
    lists = {vertex: instance.colors_of(vertex) for vertex in members}
    holders: dict[int, list[int]] = {}
    assignment: dict[int, int] = {}
    for vertex in members:
        if len(assignment) == instance.size:
            break
        claimant = dict.fromkeys(lists[vertex], vertex)  # who would move to each colour reached
        reached = list(claimant)
        for color in reached:
            if len(holders.setdefault(color, [])) < slot_start[color + 1] - slot_start[color]:
                _shift_along(color, claimant, holders, assignment)
                break
            for holder in holders[color]:
                for other in lists[holder]:
                    if other not in claimant:
                        claimant[other] = holder
                        reached.append(other)
    return assignment


def _shift_along(
    color: int, claimant: dict[int, int], holders: dict[int, list[int]], assignment: dict[int, int]
) -> None:
    while True:
        mover = claimant[color]
        left = assignment.get(mover)
        assignment[mover] = color
        holders[color].append(mover)
        if left is None:
            return
        holders[left].remove(mover)
        color = left


def lightest_forest(
    instance: Instance, members: list[int], tree_cost: float = 0.0
) -> list[tuple[float, int, int]]:
    """Its edges as (weight, tail, head). Each further tree that is allowed costs `tree_cost`."""
    graph = instance.graph
    leader = {vertex: vertex for vertex in members}
    edges = [
        (float(graph.weights[arc]) if instance.weighted else 0.0, tail, head)
        for tail in members
        for arc, head in enumerate(instance.neighbors_of(tail), int(graph.start[tail]))
        if tail < head and head in leader
    ]
    forest: list[tuple[float, int, int]] = []
    for weight, tail, head in sorted(edges):
        if len(forest) >= len(members) - instance.components and weight > tree_cost:
            break  # enough is joined; any further edge would cost more than it saves
        first, second = tail, head
        while leader[first] != first:
            leader[first] = first = leader[leader[first]]
        while leader[second] != second:
            leader[second] = second = leader[leader[second]]
        if first != second:
            leader[second] = first
            forest.append((weight, tail, head))
    return forest

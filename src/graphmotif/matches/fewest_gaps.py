"""Finding the match of a complex that lacks the fewest members and inserts the fewest proteins."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from graphmotif.errors import SearchTimeout, VerificationError
from graphmotif.instances.coloring import Pair, Query
from graphmotif.matches.naming import name_proteins
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.records import Search
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import WEIGHT_TOLERANCE, Instance
from graphmotif.solvers.methods import find_solution, lightest_solution
from graphmotif.solvers.solution import Solution, certify


def best_match(
    pair: Pair, query: Query, timeout: float, tie_break_timeout: float, seed: int
) -> Search:
    """Among matches with the fewest gaps, confident edges win, and then close homologues."""
    instance, detail = query.pruned, ""
    try:
        solution = find_solution(instance, Control(timeout, seed=seed))
    except SearchTimeout as stopped:
        if stopped.best is None:
            return Search("timeout")
        solution, detail = stopped.best, "time ran out; a match with fewer gaps may exist"
    if solution is None:
        return Search("none")

    deletions = instance.size - solution.matched
    instance = replace(instance, deletions=deletions, insertions=solution.insertions)
    if len(instance.graph.weights) and tie_break_timeout > 0 and not detail:
        instance = replace(instance, weighted=True)
        try:
            solution = lightest_solution(instance, Control(tie_break_timeout, seed=seed), solution)
        except SearchTimeout as stopped:
            solution = stopped.best
            detail = "fewest gaps proven; a match of higher confidence may exist"
    hits = {vertex: query.hits.get(int(position), {}) for vertex, position in enumerate(query.kept)}
    solution = _prefer_close_homologues(instance, certify(instance, solution.vertices), hits)
    position = query.kept.tolist()
    match = name_proteins(
        pair,
        query,
        {position[vertex]: solution.assignment.get(vertex) for vertex in solution.vertices},
        {(position[tail], position[head]) for tail, head in solution.edges},
    )
    return Search("unproven" if detail else "found", detail, match)


def _assign_by_score(
    instance: Instance, vertices: list[int], hits: Mapping[int, Mapping[int, Hit]]
) -> dict[int, int]:
    """Of the largest assignments of colours, one with the highest total bit score."""
    from scipy.optimize import linear_sum_assignment  # slow to import; exact matches do without

    slots = np.repeat(np.arange(len(instance.multiplicity)), instance.multiplicity).tolist()
    scores = np.array(
        [
            [hits[v][color].bitscore if color in hits[v] else np.nan for color in slots]
            for v in vertices
        ]
    )
    bonus = 1 + 2 * np.nansum(np.abs(scores))  # makes any match worth more than any score
    rows, columns = linear_sum_assignment(np.nan_to_num(scores + bonus), maximize=True)
    return {
        vertices[row]: slots[column]
        for row, column in zip(rows, columns, strict=True)
        if slots[column] in hits[vertices[row]]
    }


def _prefer_close_homologues(
    instance: Instance, solution: Solution, hits: Mapping[int, Mapping[int, Hit]]
) -> Solution:
    """Swap proteins for closer homologues of their members while the match stays as good."""
    while True:
        assignment = solution.assignment
        if not instance.is_colorful or solution.insertions:
            assignment = _assign_by_score(instance, solution.vertices, hits)
        members = set(solution.vertices)
        beside = sorted({v for u in members for v in instance.neighbors_of(u)} - members)
        swaps = [
            (hits[old][color].bitscore - hits[new][color].bitscore, old, new)
            for old, color in assignment.items()
            for new in beside
            if color in hits[new] and hits[new][color].bitscore > hits[old][color].bitscore
        ]
        for _, old, new in sorted(swaps):
            try:
                better = certify(instance, members - {old} | {new})
            except VerificationError:
                continue
            if (better.weight or 0) <= (solution.weight or 0) * (1 + WEIGHT_TOLERANCE):
                solution = better
                break
        else:
            return replace(solution, assignment=assignment)

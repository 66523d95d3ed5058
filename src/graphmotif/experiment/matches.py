"""The best match of a complex, told in proteins."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from graphmotif.errors import SearchTimeout, VerificationError
from graphmotif.experiment.isolation import Outcome
from graphmotif.instances.coloring import Pair, Query
from graphmotif.readers.hits import Hit
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import WEIGHT_TOLERANCE, Instance
from graphmotif.solvers.methods import find_solution
from graphmotif.solvers.solution import Solution, certify


def best_match(
    pair: Pair, query: Query, timeout: float, tie_break_timeout: float, seed: int
) -> Outcome:
    """Status found, unproven (the best so far), none or timeout, with the match if there is one."""
    instance, detail = query.pruned, ""
    try:
        solution = find_solution(instance, Control(timeout, seed=seed))
    except SearchTimeout as stopped:
        if stopped.best is None:
            return {"status": "timeout"}
        solution, detail = stopped.best, "time ran out; a match with fewer gaps may exist"
    if solution is None:
        return {"status": "none"}

    deletions = instance.size - solution.matched
    instance = replace(instance, deletions=deletions, insertions=solution.insertions)
    if len(instance.graph.weights) and tie_break_timeout > 0 and not detail:
        instance = replace(instance, weighted=True)
        try:
            solution = find_solution(instance, Control(tie_break_timeout, seed=seed)) or solution
        except SearchTimeout as stopped:
            solution = stopped.best or solution
            detail = "fewest gaps proven; a match of higher confidence may exist"
    hits = {vertex: query.hits.get(int(position), {}) for vertex, position in enumerate(query.kept)}
    solution = _prefer_close_homologues(instance, certify(instance, solution.vertices), hits)
    status = "unproven" if detail else "found"
    return {"status": status, "detail": detail} | _describe(pair, query, solution, hits)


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


def _describe(
    pair: Pair, query: Query, solution: Solution, hits: Mapping[int, Mapping[int, Hit]]
) -> dict[str, Any]:
    """Nodes in the order matched, inserted, missing; edges join positions in that list."""

    def member(color: int, protein: str | None = None) -> dict[str, Any]:
        name = query.members[color]
        return {"member": name, "member_gene": pair.members.gene_names.get(protein or name)}

    assignment = solution.assignment
    vertices = sorted(solution.vertices, key=lambda v: (v not in assignment, assignment.get(v), v))
    missing = query.instance.multiplicity
    nodes = []
    for vertex in vertices:
        protein = pair.network.identifiers[query.kept[vertex]]
        node = {
            "role": "inserted",
            "protein": protein,
            "gene": pair.network.gene_names.get(protein),
        }
        if vertex in assignment:
            hit = hits[vertex][assignment[vertex]]
            node |= member(assignment[vertex], hit.query)
            node |= {"role": "matched", "evalue": hit.evalue, "bitscore": hit.bitscore}
            missing[assignment[vertex]] -= 1
        nodes.append(node)
    nodes += [{"role": "missing"} | member(c) for c in np.repeat(range(len(missing)), missing)]
    position = {vertex: index for index, vertex in enumerate(vertices)}
    edges = [
        [position[tail], position[head], (tail, head) in solution.edges]
        for tail in vertices
        for head in query.pruned.neighbors_of(tail)
        if tail < head and head in position
    ]
    return {
        "matched": solution.matched,
        "inserted": solution.insertions,
        "missing": int(missing.sum()),
        "nodes": nodes,
        "edges": edges,
    }

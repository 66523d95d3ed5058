"""The match of a complex, as proteins and members. Both analyses report matches this way.

`best_match` finds the one that lacks the fewest members and inserts the fewest proteins, and
`name_proteins` turns any solver's vertices and colours back into proteins and members.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from graphmotif.errors import SearchTimeout, VerificationError
from graphmotif.instances.coloring import Pair, Query
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.records import Node, ProteinMatch, Search
from graphmotif.solvers.control import Control
from graphmotif.solvers.finders import find_solution, lightest_solution
from graphmotif.solvers.instance import WEIGHT_TOLERANCE, Instance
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


def name_proteins(
    pair: Pair,
    query: Query,
    color_of: Mapping[int, int | None],
    tree: Collection[tuple[int, int]] | None = None,
) -> ProteinMatch:
    """`color_of` has each vertex of the match, with None for an inserted one.

    Vertices are positions in the whole network, and each edge of `tree` has its smaller end first.
    Without a tree, a spanning forest is taken.
    """
    vertices = sorted(color_of, key=lambda v: (color_of[v] is None, color_of[v], v))
    neighbors = _neighbors_within(query.instance, vertices)
    if tree is None:
        tree = _forest(neighbors)
    missing = query.instance.multiplicity
    nodes = []
    for vertex in vertices:
        protein, color = pair.network.identifiers[vertex], color_of[vertex]
        if color is None:
            nodes.append(
                Node("inserted", protein=protein, gene=pair.network.gene_names.get(protein))
            )
            continue
        nodes.append(matched_node(pair, query, vertex, color))
        missing[color] -= 1
    for color in np.repeat(range(len(missing)), missing):
        member = query.members[color]
        nodes.append(Node("missing", member, pair.members.gene_names.get(member)))
    place = {vertex: index for index, vertex in enumerate(vertices)}
    edges = [
        (place[tail], place[head], (tail, head) in tree)
        for tail in vertices
        for head in neighbors[tail]
        if tail < head
    ]
    return ProteinMatch(nodes, edges)


def matched_node(pair: Pair, query: Query, vertex: int, color: int) -> Node:
    hit = query.hits[vertex][color]
    member = query.members[color], pair.members.gene_names.get(hit.query)
    strength = (hit.evalue, hit.bitscore) if hit.is_alignment else (None, None)
    return Node(
        "matched", *member, hit.subject, pair.network.gene_names.get(hit.subject), *strength
    )


def joined_parts(instance: Instance, vertices: Collection[int]) -> list[list[int]]:
    """The connected parts of a set of vertices, largest first."""
    parts = connected_parts(_neighbors_within(instance, vertices))
    return sorted(parts, key=lambda part: (-len(part), part))


def connected_parts(neighbors: Mapping[int, Iterable[int]]) -> list[list[int]]:
    """Each sorted, in the order of their first vertices. An edge may be listed at one end only."""
    part_of = {vertex: [vertex] for vertex in neighbors}
    for tail, heads in neighbors.items():
        for head in heads:
            _join(part_of, tail, head)
    return [sorted(part) for part in {part[0]: part for part in part_of.values()}.values()]


def _forest(neighbors: Mapping[int, Iterable[int]]) -> set[tuple[int, int]]:
    """The edges that close no cycle when they are taken in turn."""
    part_of = {vertex: [vertex] for vertex in neighbors}
    edges = ((tail, head) for tail, heads in neighbors.items() for head in heads)
    return {(min(edge), max(edge)) for edge in edges if _join(part_of, *edge)}


def _join(part_of: dict[int, list[int]], one: int, other: int) -> bool:
    """Merge the parts of two vertices. False if they were one already."""
    kept, merged = part_of[one], part_of[other]
    if kept is merged:
        return False
    kept += merged
    part_of.update(dict.fromkeys(merged, kept))
    return True


def _neighbors_within(instance: Instance, vertices: Collection[int]) -> dict[int, list[int]]:
    chosen = set(vertices)
    return {v: sorted(chosen.intersection(instance.neighbors_of(v))) for v in vertices}

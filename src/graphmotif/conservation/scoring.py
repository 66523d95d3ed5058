"""The score of a match, and the evidence for each of its proteins."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from graphmotif.conservation.model import LEAST_GAIN, Model
from graphmotif.instances import reasons
from graphmotif.instances.coloring import Query
from graphmotif.matches.naming import joined_parts
from graphmotif.readers.hits import Hit
from graphmotif.records import Evidence, Node, ProteinMatch

# A logistic regression, fitted to whether a match is a curated complex: see benchmarks/accuracy.py.
INTERCEPT = -1.8
RECIPROCAL_WEIGHT = 3.3
COHESION_WEIGHT = 0.7  # on its logarithm
ENRICHMENT_WEIGHT = 0.25  # on the logarithm of observed over expected edges


def matched_vertices(model: Model, match: ProteinMatch) -> list[int]:
    position = model.pair.position
    return [position[node.protein] for node in match.nodes if node.protein and node.member]


def weigh(model: Model, query: Query, color_of: dict[int, int]) -> Evidence:
    """Only proteins that stand for a member count: added ones were chosen for their edges."""
    vertices = list(color_of)
    observed, expected = (float(one[0]) for one in model.edges_within(np.array([vertices])))
    hits = (query.hits[vertex][color] for vertex, color in color_of.items())
    reciprocal = sum(map(model.is_reciprocal, hits)) / query.instance.size
    if observed == 0:
        return Evidence(0.0, reciprocal, 0.0, observed, expected)
    cohesion = 2 * observed / float(model.strength[vertices].sum())
    log_odds = (
        INTERCEPT
        + RECIPROCAL_WEIGHT * reciprocal
        + COHESION_WEIGHT * math.log(cohesion)
        + ENRICHMENT_WEIGHT * math.log(observed / expected)
    )
    return Evidence(1 / (1 + math.exp(-log_odds)), reciprocal, cohesion, observed, expected)


def with_evidence(model: Model, query: Query, match: ProteinMatch) -> ProteinMatch:
    """The match with its score, and with the evidence filled in on each node."""
    pair = model.pair
    color = {member: number for number, member in enumerate(query.members)}
    vertices = [pair.position[node.protein] for node in match.nodes if node.protein]
    parts = joined_parts(query.instance, vertices)
    part_of = {vertex: number for number, part in enumerate(parts, 1) for vertex in part}
    edges = Counter(end for edge in match.edges for end in edge[:2])
    nodes, color_of = [], {}
    for place, node in enumerate(match.nodes):
        if node.protein is not None:
            vertex = vertices[place]
            degree = int(model.degree[vertex])
            node = replace(node, edges=edges[place], degree=degree, part=part_of[vertex])
            if node.member is not None:
                color_of[vertex] = color[node.member]
                hit = query.hits[vertex][color[node.member]]
                node = replace(node, reciprocal=model.is_reciprocal(hit))
        nodes.append(node if node.member is None else _with_rivals(model, query, node, match))
    return ProteinMatch(nodes, match.edges, weigh(model, query, color_of))


def _with_rivals(model: Model, query: Query, node: Node, match: ProteinMatch) -> Node:
    """Where the node's hit stands among all hits of its member."""
    pair, member = model.pair, node.member or ""
    hits = pair.hits_of_member(query.complex, member)
    if other := next((hit for hit in hits if hit.subject != node.protein), None):
        node = replace(
            node,
            runner_up=other.subject,
            runner_up_gene=pair.network.gene_names.get(other.subject),
            runner_up_bitscore=other.bitscore if other.is_alignment else None,
        )
    if own := next((hit for hit in hits if hit.subject == node.protein), None):
        return replace(node, rank=1 + sum(hit.bitscore > own.bitscore for hit in hits))
    why = pair.why_no_homologue(query.complex, member) or _why_left_out(model, hits, match)
    return replace(node, note=why)


def _why_left_out(model: Model, hits: list[Hit], match: ProteinMatch) -> str:
    close = {hit.subject for hit in hits if model.gain(hit) > LEAST_GAIN}
    if not close:
        return reasons.MEMBER_DISTANT
    if close <= {node.protein for node in match.nodes}:
        return reasons.MEMBER_OUTSCORED
    return reasons.MEMBER_APART

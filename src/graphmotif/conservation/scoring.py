"""The score of a match, and the evidence for each of its proteins."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from graphmotif.conservation import verdicts
from graphmotif.conservation.model import LEAST_GAIN, Model, Paired
from graphmotif.homology.deep import DeepSearch
from graphmotif.instances import reasons
from graphmotif.instances.coloring import Pair, Query
from graphmotif.instances.protein_matches import connected_parts, joined_parts, matched_node
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.records import Evidence, Node, ProteinMatch

# A logistic regression, fitted to whether a match is a curated complex: see benchmarks/accuracy.py.
INTERCEPT = -1.8
PROTEOME_INTERCEPT = -1.15  # with which as large a share of the calls is right
RECIPROCAL_WEIGHT = 3.3
COHESION_WEIGHT = 0.7  # on its logarithm
ENRICHMENT_WEIGHT = 0.25  # on the logarithm of observed over expected edges

LEAST_FAMILY_SHARE = 0.5  # a table of hits lacks the diverged subunits, and is held to less
FAMILY_EVALUE = 0.01  # between two members of one complex
LONGEST_IN_FAMILY = 500


def matched_vertices(model: Model, match: ProteinMatch) -> list[int]:
    position = model.pair.position
    matched = (node.protein for node in match.nodes if node.protein and node.member)
    return [position[protein] for protein in dict.fromkeys(matched)]


def weigh(
    model: Model, query: Query, color_of: dict[int, int], pairs: Sequence[Paired] = ()
) -> Evidence:
    """Only proteins that stand for a member count: added ones were chosen for their edges.

    `pairs` are those of the best match by evidence.
    """
    vertices = list(color_of)
    observed, expected = (float(one[0]) for one in model.edges_within(np.array([vertices])))
    hits = (query.hits[vertex][color] for vertex, color in color_of.items())
    reciprocal = sum(map(model.is_reciprocal, hits)) / query.instance.size
    if observed == 0:
        return Evidence(0.0, reciprocal, 0.0, observed, expected)
    cohesion = 2 * observed / float(model.strength[vertices].sum())
    intercept, found = INTERCEPT, reciprocal
    if pairs and model.pair.has_proteomes:  # a diverged subunit is no reciprocal best hit
        intercept = PROTEOME_INTERCEPT
        found = sum(one.probability for one in pairs) / query.instance.size
    log_odds = (
        intercept
        + RECIPROCAL_WEIGHT * found
        + COHESION_WEIGHT * math.log(cohesion)
        + ENRICHMENT_WEIGHT * math.log(observed / expected)
    )
    return Evidence(1 / (1 + math.exp(-log_odds)), reciprocal, cohesion, observed, expected)


def with_evidence(
    model: Model, query: Query, match: ProteinMatch, pairs: Sequence[Paired] = ()
) -> ProteinMatch:
    """The match with its score, and with the evidence filled in on each node."""
    pair = model.pair
    color = {member: number for number, member in enumerate(query.members)}
    vertices = [pair.position[node.protein] for node in match.nodes if node.protein]
    parts = joined_parts(query.instance, vertices)
    part_of = {vertex: number for number, part in enumerate(parts, 1) for vertex in part}
    edges = Counter(end for edge in match.edges for end in edge[:2])
    nodes, color_of = [], {}
    for place, node in enumerate(match.nodes):
        cells = {} if node.member is None else _rival_cells(model, query, node, match)
        if node.protein is not None:
            vertex = vertices[place]
            cells.update(edges=edges[place], degree=int(model.degree[vertex]), part=part_of[vertex])
            if node.member is not None:
                color_of[vertex] = color[node.member]
                hit = query.hits[vertex][color[node.member]]
                cells["reciprocal"] = model.is_reciprocal(hit)
        nodes.append(replace(node, **cells))
    evidence = weigh(model, query, color_of, pairs)
    # It takes alignments, and only a match that may be called conserved needs it.
    is_whole = len(pairs) >= reasons.LEAST_SHARE_MATCHED * query.instance.size
    if is_whole and evidence.edges and pair.members.sequences:
        share = family_share(pair, query, pairs)
        least = LEAST_FAMILY_SHARE if pair.has_proteomes else reasons.LEAST_SHARE_MATCHED
        evidence = replace(evidence, family_share=share, is_module=share < least)
    return ProteinMatch(nodes, match.edges, evidence)


def family_share(pair: Pair, query: Query, pairs: Sequence[Paired]) -> float:
    """The share of the members that are paired, where each family of homologous ones counts once.

    A ring of seven like subunits, which several complexes use, so weighs no more than one subunit
    that is the complex's own.
    """
    paired = np.bincount([one.color for one in pairs], minlength=len(query.members))
    found = paired / query.instance.multiplicity
    if found.min() == 1:
        return 1.0
    proteins = map(query.complex.proteins_of, query.members)
    known = [next(filter(None, map(pair.members.sequences.get, one)), "") for one in proteins]
    # Nothing is known of a member without a sequence or a protein. Long ones are not aligned.
    counted = [color for color, sequence in enumerate(known) if sequence or found[color]]
    aligned = {i: known[c] for i, c in enumerate(counted) if 0 < len(known[c]) <= LONGEST_IN_FAMILY}
    related: dict[int, list[int]] = {place: [] for place in range(len(counted))}
    if len(aligned) > 1:
        # The others stay among the subjects, whose number enters the E-values.
        search = DeepSearch([aligned.get(place, "X") for place in related])
        hits = search.related(list(aligned), FAMILY_EVALUE, pair.member_scores)
        related |= zip(aligned, hits, strict=True)
    return float(np.mean([found[counted][family].mean() for family in connected_parts(related)]))


def with_statuses(
    model: Model, query: Query, match: ProteinMatch, pairs: Sequence[Paired]
) -> ProteinMatch:
    """`match` holds the pairs that are not shared. The others take their members' places in it."""
    pair, nodes = model.pair, list(match.nodes)
    uses = Counter(one.vertex for one in pairs)
    for one in pairs:
        member, protein = query.members[one.color], pair.network.identifiers[one.vertex]
        hit = query.hits[one.vertex][one.color]
        own = None if one.is_shared else protein
        place = next(i for i, n in enumerate(nodes) if (n.member, n.protein) == (member, own))
        node = nodes[place]
        if one.is_shared:
            twin = next(other for other in nodes if other.protein == protein)
            node = matched_node(pair, query, one.vertex, one.color)
            rivals = _rival_cells(model, query, node, match)
            node = replace(node, edges=twin.edges, degree=twin.degree, part=twin.part, **rivals)
        if 0 < pair.network_size <= one.vertex:
            status = verdicts.OUTSIDE
        elif model.back_share(hit) < 1 or uses[one.vertex] > 1:
            status = verdicts.SHARED
        else:
            status = (
                verdicts.DIVERGED
                if hit.evalue > verdicts.DIVERGED_EVALUE and one.is_supported
                else verdicts.ORTHOLOGUE
            )
        nodes[place] = replace(
            node,
            reciprocal=model.is_reciprocal(hit),
            member_status=status,
            probability=round(one.probability, 3) if hit.is_alignment else None,
            member_protein=hit.query,
        )
    # Edges name nodes by their places, and so follow those that move up among the matched.
    order = sorted(range(len(nodes)), key=lambda place: nodes[place].role != "matched")
    edges = [(order.index(one), order.index(other), tree) for one, other, tree in match.edges]
    nodes = [
        verdicts.without_protein(nodes[i]) if nodes[i].role == "missing" else nodes[i]
        for i in order
    ]
    return replace(match, nodes=nodes, edges=edges)


def _rival_cells(model: Model, query: Query, node: Node, match: ProteinMatch) -> dict[str, Any]:
    """The fields of a node that say where its hit stands among all hits of its member."""
    pair, member = model.pair, node.member or ""
    hits = pair.hits_of_member(query.complex, member)
    cells: dict[str, Any] = {}
    if other := next((hit for hit in hits if hit.subject != node.protein), None):
        cells.update(
            runner_up=other.subject,
            runner_up_gene=pair.network.gene_names.get(other.subject),
            runner_up_bitscore=other.bitscore if other.is_alignment else None,
        )
    if node.protein:
        own = query.hits[pair.position[node.protein]][query.members.index(member)]
        return cells | {"rank": 1 + sum(hit.bitscore > own.bitscore for hit in hits)}
    why = pair.why_no_homologue(query.complex, member) or _why_left_out(model, hits, match)
    return cells | {"note": why}


def _why_left_out(model: Model, hits: list[Hit], match: ProteinMatch) -> str:
    taken = {node.protein for node in match.nodes}
    if model.pair.has_proteomes:
        if not hits:
            return reasons.MEMBER_NO_HOMOLOGUE
        if hits[0].subject in taken:
            return reasons.MEMBER_OUTSCORED
        return reasons.MEMBER_RIVALLED if model.back_share(hits[0]) < 1 else reasons.MEMBER_DISTANT
    close = {hit.subject for hit in hits if model.gain(hit) > LEAST_GAIN}
    if not close:
        return reasons.MEMBER_DISTANT
    return reasons.MEMBER_OUTSCORED if close <= taken else reasons.MEMBER_APART

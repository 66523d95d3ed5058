"""Turning a solver's vertices and colours back into proteins and members."""

from __future__ import annotations

from collections.abc import Collection, Mapping

import numpy as np

from graphmotif.instances.coloring import Pair, Query
from graphmotif.records import Node, ProteinMatch


def name_proteins(
    pair: Pair, query: Query, color_of: Mapping[int, int | None], tree: Collection[tuple[int, int]]
) -> ProteinMatch:
    """`color_of` has each vertex of the match, with None for an inserted one.

    Vertices are positions in the whole network, and each edge of `tree` has its smaller end first.
    """
    vertices = sorted(color_of, key=lambda v: (color_of[v] is None, color_of[v], v))
    missing = query.instance.multiplicity
    nodes = []
    for vertex in vertices:
        protein, color = pair.network.identifiers[vertex], color_of[vertex]
        gene = pair.network.gene_names.get(protein)
        if color is None:
            nodes.append(Node("inserted", protein=protein, gene=gene))
            continue
        hit, member = query.hits[vertex][color], query.members[color]
        member_gene = pair.members.gene_names.get(hit.query)
        nodes.append(Node("matched", member, member_gene, protein, gene, hit.evalue, hit.bitscore))
        missing[color] -= 1
    for color in np.repeat(range(len(missing)), missing):
        member = query.members[color]
        nodes.append(Node("missing", member, pair.members.gene_names.get(member)))
    place = {vertex: index for index, vertex in enumerate(vertices)}
    edges = [
        (place[tail], place[head], (tail, head) in tree)
        for tail in vertices
        for head in query.instance.neighbors_of(tail)
        if tail < head and head in place
    ]
    return ProteinMatch(nodes, edges)

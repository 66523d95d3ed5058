"""Turning a solver's vertices and colours back into proteins and members."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

import networkx as nx
import numpy as np

from graphmotif.instances.coloring import Pair, Query
from graphmotif.records import Node, ProteinMatch
from graphmotif.solvers.instance import Instance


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
    if tree is None:
        tree = {(min(edge), max(edge)) for edge in _spanning_edges(query.instance, vertices)}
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
        for head in query.instance.neighbors_of(tail)
        if tail < head and head in place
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
    parts = nx.connected_components(_subgraph(instance, vertices))
    return sorted(map(sorted, parts), key=lambda part: (-len(part), part))


def _spanning_edges(instance: Instance, vertices: Collection[int]) -> Iterable[tuple[int, int]]:
    return nx.minimum_spanning_edges(_subgraph(instance, vertices), data=False)


def _subgraph(instance: Instance, vertices: Collection[int]) -> nx.Graph:
    chosen = set(vertices)
    return nx.Graph({v: sorted(chosen.intersection(instance.neighbors_of(v))) for v in vertices})

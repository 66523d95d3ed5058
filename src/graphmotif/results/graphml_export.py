"""Matches as GraphML, for Cytoscape."""

from __future__ import annotations

import re
from collections.abc import Iterable

from graphmotif.files import StrPath, atomic_path
from graphmotif.records import Case, Search

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")


def write_graphml(path: StrPath, searches: Iterable[tuple[Case, Search]]) -> None:
    """One graph in which each match is a piece of its own; missing members stand alone."""
    import networkx as nx

    graph = nx.Graph()
    matches = [(case, search.status, search.match) for case, search in searches if search.match]
    for number, (case, status, match) in enumerate(matches, 1):
        about = {"species": case.species, "network": case.network, "complex": case.complex}
        about |= {"complex_name": case.name, "status": status}
        for position, node in enumerate(match.nodes):
            facts = about | vars(node) | {"name": node.label}  # Cytoscape labels nodes by `name`
            graph.add_node(
                f"m{number}.{position}",
                **{
                    key: NOT_XML.sub(" ", value) if isinstance(value, str) else value
                    for key, value in facts.items()
                    if value is not None
                },
            )
        for tail, head, in_tree in match.edges:
            graph.add_edge(f"m{number}.{tail}", f"m{number}.{head}", in_tree=in_tree)
    with atomic_path(path) as scratch:
        nx.write_graphml_xml(graph, scratch, named_key_ids=True)

"""Matches as a table of members, and as GraphML for Cytoscape."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

from graphmotif.files import StrPath, atomic_path
from graphmotif.tsv import write_tsv

IDENTITY = ("species", "network", "complex", "name", "status")
MEMBER_COLUMNS = (
    *("species", "network", "complex", "role", "member", "member_gene", "protein", "gene"),
    *("evalue", "bitscore", "status", "name"),
)
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")


def write_members(path: StrPath, records: Iterable[Mapping[str, Any]]) -> None:
    """One row for each matched or missing member, and for each inserted protein."""
    rows = (_identity(record) | node for record in records for node in record.get("nodes", ()))
    write_tsv(path, MEMBER_COLUMNS, rows)


def write_graphml(path: StrPath, records: Iterable[Mapping[str, Any]]) -> None:
    """One graph in which each match is a piece of its own; missing members stand alone."""
    import networkx as nx

    graph = nx.Graph()
    for number, record in enumerate(records, 1):
        for position, node in enumerate(record.get("nodes", ())):
            shown = next(filter(None, map(node.get, ("gene", "protein", "member_gene", "member"))))
            # Cytoscape labels nodes by `name`.
            facts = _identity(record) | node | {"complex_name": record["name"], "name": shown}
            graph.add_node(
                f"m{number}.{position}",
                **{
                    key: NOT_XML.sub(" ", value) if isinstance(value, str) else value
                    for key, value in facts.items()
                    if value is not None
                },
            )
        for tail, head, in_tree in record.get("edges", ()):
            graph.add_edge(f"m{number}.{tail}", f"m{number}.{head}", in_tree=in_tree)
    with atomic_path(path) as scratch:
        nx.write_graphml_xml(graph, scratch, named_key_ids=True)


def _identity(record: Mapping[str, Any]) -> dict[str, Any]:
    return {key: record[key] for key in IDENTITY}

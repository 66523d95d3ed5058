"""The attributes that give a graph file's nodes their names, and its edges a score and a kind."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from graphmotif.errors import InputError
from graphmotif.readers.cells import NO_NUMBER, column_key, parse_number
from graphmotif.readers.headers import matching_columns
from graphmotif.readers.networks.builder import NO_SCORE, NetworkBuilder
from graphmotif.readers.networks.cytoscape_table import EDGE_NAME
from graphmotif.readers.networks.score_column import choose_score, is_plain_score
from graphmotif.readers.relations import NOT_PROTEIN, OTHER_NODE_TYPE, RELATION_COLUMN
from graphmotif.readers.report import ReadReport

Attributes = dict[str, Any]
NAME_ATTRIBUTES = "name sharedname label displayname (gene)?symbol genename"
SERIAL_NUMBER = re.compile(r"n?-?\d+")
SAMPLED_EDGES = 500


class AttributedGraph(NamedTuple):
    nodes: dict[Any, Attributes]
    edges: list[tuple[Any, Any, Attributes]]


def add_graph(graph: AttributedGraph, builder: NetworkBuilder, wanted: list[str]) -> None:
    """`wanted` are the attributes for a node's name and an edge's score, if the user gave them."""
    report = builder.report
    builder.note_no_organism()
    ends = {end for edge in graph.edges for end in edge[:2]}
    if strangers := ends - graph.nodes.keys():
        raise InputError(
            f"an edge leads to the unknown node {min(map(str, strangers))}", report.path
        )
    if isolated := len(graph.nodes) - len(ends):
        report.note(f"{isolated:,} node(s) without an edge were left out")
    nodes = {node: data for node, data in graph.nodes.items() if node in ends}
    edge_keys = sorted({key for *_, data in graph.edges for key in data})
    if len(wanted) > 2:
        raise InputError(
            "for this format, columns names a node's and an edge's attribute", report.path
        )
    names = _node_names(nodes, next(iter(wanted), None), report)
    if wanted:
        score_key = _named(wanted[1], edge_keys, "edges", report) if wanted[1:] else None
    else:
        score_key = _score_key(graph, edge_keys, report)
    relation_keys = _keys_like(edge_keys, f"{RELATION_COLUMN} label name")
    others = {n for n, data in nodes.items() if OTHER_NODE_TYPE.fullmatch(_text(data.get("type")))}
    for source, target, data in graph.edges:
        if builder.filters.physical_only and (source in others or target in others):
            report.drop(NOT_PROTEIN)
            continue
        text = _text(data.get(score_key or ""))
        score = NO_SCORE if text.lower() in NO_NUMBER else parse_number(text, report.path)
        builder.add(names[source], names[target], score, None, _relation(data, relation_keys))


def _node_names(
    nodes: dict[Any, Attributes], wanted: str | None, report: ReadReport
) -> dict[Any, str]:
    """igraph, Gephi and Cytoscape number the nodes and keep the protein in an attribute."""
    ids = {node: str(node) for node in nodes}
    keys = sorted({key for data in nodes.values() for key in data})
    if wanted:
        key = _named(wanted, ["id", *keys], "nodes", report)
        return ids if key == "id" else {node: _text(data.get(key)) for node, data in nodes.items()}
    if not all(map(SERIAL_NUMBER.fullmatch, ids.values())):
        return ids
    for key in _keys_like(keys, NAME_ATTRIBUTES):
        names = {node: _text(data.get(key)) for node, data in nodes.items()}
        filled = list(filter(None, names.values()))
        # A label that many nodes share is a class or a colour.
        is_distinct = key == "name" or len(set(filled)) >= 0.8 * len(filled)
        if 2 * len(filled) > len(nodes) and is_distinct:
            if names != ids:
                report.note(f"nodes go by their attribute {key!r}, as their ids are serial numbers")
            if merged := len(filled) - len(set(filled)):
                report.note(f"{merged:,} node(s) were merged with another of the same name")
            return names
    if others := [key for key in keys if key != "id"]:
        report.note(f"nodes go by their ids; `columns` can name one of {', '.join(others[:12])}")
    return ids


def _score_key(graph: AttributedGraph, keys: list[str], report: ReadReport) -> str | None:
    step = 1 + len(graph.edges) // SAMPLED_EDGES
    rows = [[_text(data.get(key)) for key in keys] for *_, data in graph.edges[::step]]
    column = choose_score(keys, rows, keys.index("value") if "value" in keys else None, report)
    if column is None:
        return None
    key = keys[column]
    values = {_text(data.get(key)).removesuffix(".0") for *_, data in graph.edges}
    if values <= {"0", "1", ""} and not is_plain_score(column_key(key)):
        report.note(f"{key!r} was not read as a score, as it holds only 0 and 1")
        return None
    report.note(f"scores were read from the attribute {key!r}")
    return key


def _relation(data: Attributes, keys: list[str]) -> str:
    for key in keys:
        text = _text(data.get(key))
        if edge := EDGE_NAME.fullmatch(text):
            return edge[2]
        if text and key != "name":
            return text
    return ""


def _keys_like(keys: list[str], pattern: str) -> list[str]:
    return [keys[index] for index in matching_columns(list(map(column_key, keys)), pattern)]


def _named(wanted: str, keys: list[str], owners: str, report: ReadReport) -> str:
    for key in keys:
        if column_key(key) == column_key(wanted):
            return key
    present = f"they have {', '.join(keys)}" if keys else "they have none"
    raise InputError(f"its {owners} have no attribute {wanted!r}; {present}", report.path)


def _text(value: object) -> str:
    if isinstance(value, list):
        return "|".join(map(str, value))
    return "" if value is None else str(value).strip()

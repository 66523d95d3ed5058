"""GraphML, as networkx, igraph and Cytoscape write it."""

from __future__ import annotations

import re
import warnings
from typing import Any

from graphmotif.errors import InputError
from graphmotif.readers import limits
from graphmotif.readers.cells import NO_NUMBER, column_key, parse_number
from graphmotif.readers.headers import find_column
from graphmotif.readers.networks.builder import NO_SCORE, NetworkBuilder
from graphmotif.readers.networks.edge_list import SCORE_COLUMN
from graphmotif.readers.text import read_blocks


def is_graphml(start: str) -> bool:
    return start.lstrip().startswith("<") and "<graphml" in start


def read_graphml(builder: NetworkBuilder) -> None:
    report = builder.report
    builder.note_no_organism()
    graph = _parse("".join(read_blocks(report, limits.XML_BYTES)).lstrip(), report.path)
    names = _node_names(graph)
    if any(node != name for node, name in names.items()):
        report.note("nodes go by their attribute 'name', as their ids are serial numbers")
    if isolated := sum(degree == 0 for _, degree in graph.degree):
        report.note(f"{isolated:,} node(s) without an edge were left out")
    attributes = sorted({key for *_, data in graph.edges(data=True) for key in data})
    column = find_column([column_key(key) for key in attributes], SCORE_COLUMN)
    score_key = None if column is None else attributes[column]
    default = graph.graph.get("edge_default", {}).get(score_key, "")
    for source, target, data in graph.edges(data=True):
        text = str(data.get(score_key, default))
        score = NO_SCORE if text.lower() in NO_NUMBER else parse_number(text, report.path)
        builder.add(names[source], names[target], score, None)


def _parse(text: str, path: str) -> Any:
    import networkx as nx

    if "<!ENTITY" in text:
        raise InputError("defines XML entities, which can expand without bound", path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about ports and untyped keys, which do no harm
            return nx.parse_graphml(text, force_multigraph=True)
    except (SyntaxError, ValueError, KeyError, nx.NetworkXError) as error:
        raise InputError(f"is not valid GraphML: {error}", path) from error


def _node_names(graph: Any) -> dict[str, str]:
    """igraph and Cytoscape number the nodes and keep the protein in an attribute."""
    names = dict(graph.nodes(data="name"))
    if all(name and re.fullmatch(r"n?\d+", node) for node, name in names.items()):
        return {node: str(name).strip() for node, name in names.items()}
    return {node: node for node in names}

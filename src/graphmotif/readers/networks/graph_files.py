"""Files of nodes and edges, whose attributes give names, scores and kinds of link.

networkx parses GraphML, GML, Pajek, LEDA and its own edge list. JSON may be Cytoscape's CX or CX2,
Cytoscape.js, or plain lists of nodes and links.
"""

from __future__ import annotations

import json
import re
import warnings
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from graphmotif.errors import InputError
from graphmotif.readers.networks.cytoscape_tables import EDGE_NAME
from graphmotif.readers.networks.edge_columns import choose_score, is_plain_score
from graphmotif.readers.networks.link_kinds import NOT_PROTEIN, OTHER_NODE_TYPE, RELATION_COLUMN
from graphmotif.readers.networks.network_builder import NO_SCORE, NetworkBuilder
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cells import NO_NUMBER, column_key, parse_number
from graphmotif.readers.tables.table import matching_columns

GML_START = re.compile(r"^\s*graph\s*\[", re.MULTILINE)
# networkx would read 1e-05 as the number 1 and an attribute e.
GML_EXPONENT = re.compile(r'"[^"]*"|(?<=\s)([-+]?\d+)([eE][-+]?\d+)\b')
ATTRIBUTE_LINE = re.compile(r"([^\s,;]+)([ \t,;])[^\s,;]+\2\{('.*)?\}\s*")

JSON_FORMATS = ("cx", "cytoscape-json")
CX_START = re.compile(r'\s*\[\s*\{\s*"(CXVersion|numberVerification|metaData|nodes|@context)"')
NETWORK_KEY = re.compile(r'"(elements|nodes|edges|links|data)"\s*:\s*[\[{]')

Attributes = dict[str, Any]
NAME_ATTRIBUTES = "name sharedname label displayname (gene)?symbol genename"
SERIAL_NUMBER = re.compile(r"n?-?\d+")
SAMPLED_EDGES = 500


class AttributedGraph(NamedTuple):
    nodes: dict[Any, Attributes]
    edges: list[tuple[Any, Any, Attributes]]


def recognise(start: str) -> str | None:
    """The one of `FORMATS` that a file starts like."""
    return _recognise_json(start) or _recognise_text(start)


def read_graph(text: str, builder: NetworkBuilder, wanted: list[str]) -> None:
    """`wanted` are the attributes for a node's name and an edge's score, if the user gave them."""
    report = builder.report
    parse = _parse_json if report.format in JSON_FORMATS else _parse_with_networkx
    _add_graph(parse(report.format, text, report), builder, wanted)


def _recognise_text(start: str) -> str | None:
    lines = [text for line in start.split("\n") if (text := line.strip()) and text[0] not in "#%"]
    if not lines:
        return None
    if lines[0].startswith("<") and "<graphml" in start:
        return "graphml"
    if lines[0].startswith("LEDA.GRAPH"):
        return "leda"
    if lines[0].lower().startswith(("*vertices", "*network")):
        return "pajek"
    if GML_START.search("\n".join(lines[:20])):
        return "gml"
    return "networkx" if ATTRIBUTE_LINE.fullmatch(lines[0]) else None


def _parse_with_networkx(format: str, text: str, report: ReadReport) -> AttributedGraph:
    import networkx as nx

    title, parser = PARSERS[format]
    faults = (SyntaxError, ValueError, TypeError, LookupError, AttributeError, RuntimeError)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about ports and untyped keys, which do no harm
            graph = parser(nx, text.lstrip(), report)
    except InputError:
        raise
    except (*faults, StopIteration, nx.NetworkXError) as error:
        cause = str(error)[:200] or "it ends too early"
        raise InputError(f"is not valid {title}: {cause}", report.path) from error
    defaults = graph.graph.get("edge_default", {})
    edges = [(u, v, defaults | data) for u, v, data in graph.edges(data=True)]
    return AttributedGraph(dict(graph.nodes(data=True)), edges)


def _graphml(nx: Any, text: str, report: ReadReport) -> Any:
    if "<!ENTITY" in text:
        raise InputError("defines XML entities, which can expand without bound", report.path)
    return nx.parse_graphml(text, force_multigraph=True)


def _gml(nx: Any, text: str, report: ReadReport) -> Any:
    text = GML_EXPONENT.sub(lambda m: f"{m[1]}.0{m[2]}" if m[1] else m[0], text)
    # networkx refuses a repeated pair unless the file announces it, which Cytoscape's does not.
    return nx.parse_gml(GML_START.sub(r"\g<0> multigraph 1 ", text, count=1), label=None)


def _pajek(nx: Any, text: str, report: ReadReport) -> Any:
    """networkx reads one list of vertices and one of edges, so other sections are rewritten."""
    vertices, edges, section, row, announced = [], [], "", 0, 0
    for line in filter(None, map(str.strip, text.split("\n"))):
        words = line.split()
        if line.startswith(("%", "#")):
            continue
        if line.startswith("*"):
            section, row = words[0].lower(), 0
            if section in ("*partition", "*vector", "*cluster", "*permutation"):
                break  # A project file goes on with data about the vertices.
            if section == "*vertices":
                if announced:
                    raise ValueError("it holds more than one network")
                announced = int(words[1])
        elif section == "*vertices":
            vertices.append(line if len(words) > 1 else f"{line} {line}")
        elif section in ("*edges", "*arcs"):
            if len(words) < 2:
                raise ValueError(f"the edge {line!r} has one end")
            edges.append(words[:3])
        elif section in ("*edgeslist", "*arcslist"):
            edges += [[words[0], target] for target in words[1:]]
        elif section == "*matrix":
            row += 1
            edges += [[str(row), str(n), cell] for n, cell in enumerate(words, 1) if float(cell)]
        else:
            raise ValueError(f"the section {section or line[:40]} is unknown")
    known = {line.split()[0] for line in vertices}
    if strangers := known and {end for edge in edges for end in edge[:2]} - known:
        raise ValueError(f"an edge leads to {min(strangers)}, which is not among the vertices")
    return nx.parse_pajek(
        [f"*Vertices {len(vertices)}", *vertices, "*Edges", *map(" ".join, edges)]
    )


def _leda(nx: Any, text: str, report: ReadReport) -> Any:
    lines = [row for line in text.split("\n") if (row := line.strip()) and row[0] != "#"]
    if lines[3] not in ("-1", "-2"):  # Older files do not say whether they are directed.
        lines.insert(3, "-2")
    graph = nx.parse_leda(lines)
    rows = int(lines[5 + int(lines[4])])
    report.drop("repeated or reversed pair", rows - graph.number_of_edges())
    if lines[2] in ("double", "float"):
        nx.set_edge_attributes(graph, nx.get_edge_attributes(graph, "label"), "weight")
    return graph


def _networkx(nx: Any, text: str, report: ReadReport) -> Any:
    lines = [row for line in text.split("\n") if (row := line.strip()) and row[0] != "#"]
    if odd := [line for line in lines if not ATTRIBUTE_LINE.fullmatch(line)]:
        raise ValueError(f"{odd[0][:60]!r} is not like \"A B {{'weight': 0.5}}\"")
    separator = ATTRIBUTE_LINE.findall(lines[0])[0][1]
    # NumPy 2 writes its numbers as np.float64(0.5).
    lines = [re.sub(r"np\.\w+\(([^()]*)\)", r"\1", line) for line in lines]
    return nx.parse_edgelist(lines, None, separator, nx.MultiGraph)


PARSERS: dict[str, tuple[str, Callable[[Any, str, ReadReport], Any]]] = {
    "graphml": ("GraphML", _graphml),
    "gml": ("GML", _gml),
    "pajek": ("Pajek", _pajek),
    "leda": ("LEDA", _leda),
    "networkx": ("as networkx's edge list", _networkx),
}
FORMATS = (*PARSERS, *JSON_FORMATS)


def _recognise_json(start: str) -> str | None:
    if CX_START.match(start):
        return "cx"
    is_json = re.match(r'\s*(\[\s*)?\{\s*"', start)
    return "cytoscape-json" if is_json and NETWORK_KEY.search(start) else None


def _parse_json(format: str, text: str, report: ReadReport) -> AttributedGraph:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not valid JSON: {error}", report.path) from error
    try:
        return _cx(document) if format == "cx" else _elements(document)
    except (TypeError, LookupError, AttributeError) as error:
        raise InputError(
            "is JSON, but no network as Cytoscape writes it (CX, CX2 or Cytoscape.js); export "
            "the data in one of those or as a table",
            report.path,
        ) from error


def _cx(fragments: list[dict[str, Any]]) -> AttributedGraph:
    """A CX file is a list of fragments, and each kind of fragment may occur several times."""
    aspects: dict[str, list[Any]] = defaultdict(list)
    for fragment in fragments:
        for name, items in fragment.items():
            aspects[name] += items if isinstance(items, list) else [items]
    read = _cx2_items if "CXVersion" in aspects else _cx1_items
    nodes, edges = read(aspects, "node"), read(aspects, "edge")
    ends = ((edge["s"], edge["t"]) for edge in aspects["edges"])
    return AttributedGraph(
        nodes, [(*pair, data) for pair, data in zip(ends, edges.values(), strict=False)]
    )


def _cx1_items(aspects: dict[str, list[Any]], kind: str) -> dict[Any, dict[str, Any]]:
    items = {
        item["@id"]: {"name": item.get("n") or item.get("r"), "represents": item.get("r")}
        if kind == "node"
        else {"interaction": item.get("i")}
        for item in aspects[f"{kind}s"]
    }
    if len(items) < len(aspects[f"{kind}s"]):
        raise KeyError("an id occurs twice")
    for attribute in aspects[f"{kind}Attributes"]:
        owners = attribute["po"]
        for owner in owners if isinstance(owners, list) else [owners]:
            if owner in items and items[owner].get(attribute["n"]) is None:
                items[owner][attribute["n"]] = attribute.get("v")
    return items


def _cx2_items(aspects: dict[str, list[Any]], kind: str) -> dict[Any, dict[str, Any]]:
    """The declarations give attributes short names and default values."""
    declared = {
        name: rule
        for declarations in aspects["attributeDeclarations"]
        for name, rule in declarations.get(f"{kind}s", {}).items()
    }
    full_name = {rule["a"]: name for name, rule in declared.items() if "a" in rule}
    full_name = {"n": "name", "i": "interaction"} | full_name
    defaults = {name: rule["v"] for name, rule in declared.items() if "v" in rule}
    return {
        item["id"] if kind == "node" else position: defaults
        | {full_name.get(key, key): value for key, value in item.get("v", {}).items()}
        for position, item in enumerate(aspects[f"{kind}s"])
    }


def _elements(document: Any) -> AttributedGraph:
    elements = document.get("elements", document) if isinstance(document, dict) else document
    if isinstance(elements, dict):
        links = elements["edges"] if "edges" in elements else elements["links"]
        nodes, edges = _data_of(elements.get("nodes", [])), _data_of(links)
    else:
        nodes = [data for data in _data_of(elements) if "target" not in data]
        edges = [data for data in _data_of(elements) if "target" in data]
    by_id = {str(data.get("id", position)): data for position, data in enumerate(nodes)}
    ends = [(str(data["source"]), str(data["target"]), data) for data in edges]
    return AttributedGraph(by_id or {end: {} for edge in ends for end in edge[:2]}, ends)


def _data_of(items: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [item.get("data", item) for item in items]


def _add_graph(graph: AttributedGraph, builder: NetworkBuilder, wanted: list[str]) -> None:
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

"""GraphML, GML, Pajek, LEDA and networkx's own edge list, all parsed by networkx."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from typing import Any

from graphmotif.errors import InputError
from graphmotif.readers.networks.attributes import AttributedGraph
from graphmotif.readers.report import ReadReport

GML_START = re.compile(r"^\s*graph\s*\[", re.MULTILINE)
# networkx would read 1e-05 as the number 1 and an attribute e.
GML_EXPONENT = re.compile(r'"[^"]*"|(?<=\s)([-+]?\d+)([eE][-+]?\d+)\b')
ATTRIBUTE_LINE = re.compile(r"([^\s,;]+)([ \t,;])[^\s,;]+\2\{('.*)?\}\s*")


def recognise(start: str) -> str | None:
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


def parse(format: str, text: str, report: ReadReport) -> AttributedGraph:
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

"""Networks in JSON: Cytoscape's CX and CX2, Cytoscape.js, and plain lists of nodes and links."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from typing import Any

from graphmotif.errors import InputError
from graphmotif.readers.networks.attributes import AttributedGraph
from graphmotif.readers.report import ReadReport

FORMATS = ("cx", "cytoscape-json")
CX_START = re.compile(r'\s*\[\s*\{\s*"(CXVersion|numberVerification|metaData|nodes|@context)"')
NETWORK_KEY = re.compile(r'"(elements|nodes|edges|links|data)"\s*:\s*[\[{]')


def recognise(start: str) -> str | None:
    if CX_START.match(start):
        return "cx"
    is_json = re.match(r'\s*(\[\s*)?\{\s*"', start)
    return "cytoscape-json" if is_json and NETWORK_KEY.search(start) else None


def parse(format: str, text: str, report: ReadReport) -> AttributedGraph:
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

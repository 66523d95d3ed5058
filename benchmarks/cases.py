"""Reading a folder of reference cases: cases/<kind>.jsonl.gz, with networks under data/."""

from __future__ import annotations

import functools
import gzip
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import networkx as nx

from graphmotif import read_network

Problem = tuple[nx.Graph, dict[str, list[str]], list[str]]


def load_cases(folder: Path, kind: str) -> Iterator[tuple[dict[str, Any], Problem]]:
    network = functools.cache(lambda path: read_network(folder / "data" / path))
    with gzip.open(folder / "cases" / f"{kind}.jsonl.gz") as lines:
        for case in map(json.loads, lines):
            graph = nx.Graph(case["edges"]) if "edges" in case else network(case["network"])
            yield case, (graph, case["colors"], case["motif"])


def load_steiner_cases(folder: Path) -> Iterator[tuple[dict[str, Any], Problem]]:
    """Each terminal has a colour of its own, and edges have the attribute `weight`."""
    with gzip.open(folder / "cases" / "steiner.jsonl.gz") as lines:
        for case in map(json.loads, lines):
            graph, terminals = nx.Graph(), case["terminals"]
            graph.add_weighted_edges_from(case["edges"])
            yield case, (graph, {terminal: [terminal] for terminal in terminals}, terminals)

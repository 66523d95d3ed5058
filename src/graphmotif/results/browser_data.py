"""The findings as the report's script reads them; `templates/data.js` unpacks them.

Texts and nodes recur many times, so each is stored once and named by its number.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import fields
from typing import Any

import msgspec

from graphmotif.records import Node, ProteinMatch, Search
from graphmotif.results import links
from graphmotif.results.findings import Finding
from graphmotif.results.methods import Run

NODE_FIELDS = [one.name for one in fields(Node)]
TEXT_FIELDS = [one.name for one in fields(Node) if str(one.type).startswith(("str", "Role"))]


class _Numbering(dict[Hashable, int]):
    def __missing__(self, key: Hashable) -> int:
        self[key] = len(self)
        return self[key]


def browser_json(
    findings: Sequence[Finding], verdicts: Sequence[str], hub_degrees: Mapping[str, int], run: Run
) -> str:
    texts, nodes = _Numbering(), _Numbering()
    species, networks = _Numbering(), {name: number for number, name in enumerate(run.networks)}

    def packed(title: str, search: Search, match: ProteinMatch) -> list[Any]:
        edges = [end for edge in match.edges for end in edge[:2]]
        evidence = match.evidence and [_rounded(value) for value in vars(match.evidence).values()]
        doubt = search.detail or "time ran out" if search.status == "unproven" else ""
        return [texts[title], texts[doubt], [nodes[node] for node in match.nodes], edges, evidence]

    complexes: dict[tuple[str, str], list[Any]] = {}
    for one in findings:
        case = one.case
        start = [species[case.species], case.complex, case.name, case.size, [None] * len(networks)]
        cells = complexes.setdefault((case.species, case.complex), start)[-1]
        cells[networks[case.network]] = [
            verdicts.index(one.verdict),
            texts[one.why],
            _rounded(one.p_value),
            _rounded(one.q_value),
            [nodes[node] for node in one.members],
            [packed(title, s, s.match) for title, s in one.matches.items() if s.match],
        ]

    members, proteins = _identifiers(findings)
    data = {
        "name": run.name,
        "verdicts": verdicts,
        "species": [
            {
                "name": name,
                "proteinLinks": links.fitting(links.OF_PROTEINS, members[name]),
                "complexLinks": links.OF_COMPLEXES
                + ([links.CORUM_NUMBERS] if run.format_of(str(name)) == "corum" else []),
            }
            for name in species
        ],
        "networks": [
            {
                "name": name,
                "proteinLinks": links.fitting(links.OF_PROTEINS, proteins[name]),
                "hubDegree": hub_degrees.get(name),
                "lostSpecies": [one.species for one in run.lost if one.network == name],
            }
            for name in networks
        ],
        "complexes": list(complexes.values()),
        "nodeFields": NODE_FIELDS,
        "textFields": TEXT_FIELDS,
        "nodes": [_packed_node(node, texts) for node in nodes],
        "texts": list(texts),  # last, as the nodes add to them
    }
    # Without <, no text can end the script element that holds the data.
    return msgspec.json.encode(data).decode().replace("<", "\\u003c")


def _packed_node(node: Any, texts: _Numbering) -> list[Any]:
    return [texts[value] if isinstance(value, str) else value for value in vars(node).values()]


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.6g}")


def _identifiers(findings: Iterable[Finding]) -> tuple[dict[Any, set[str]], dict[Any, set[str]]]:
    """The members by species, and the proteins by network."""
    members: dict[str, set[str]] = defaultdict(set)
    proteins: dict[str, set[str]] = defaultdict(set)
    for one in findings:
        matches = (search.match.nodes for search in one.matches.values() if search.match)
        nodes = next(matches, one.members)
        members[one.case.species].update(node.member for node in nodes if node.member)
        proteins[one.case.network].update(filter(None, (n.protein or n.runner_up for n in nodes)))
    return members, proteins

"""One finding as text for a terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from graphmotif.records import Node, ProteinMatch, Search
from graphmotif.results.findings import BEST_MATCH, Finding
from graphmotif.tsv import aligned

MATCH_COLUMNS = ["role", "member", "member_gene", "protein", "gene", "evalue"]
MATCH_COLUMNS += ["bitscore", "rank", "reciprocal", "edges", "degree", "note"]
STATUS_COLUMNS = ["probability", "member_status"]


def describe_finding(finding: Finding, reason: str, hub_degree: int) -> str:
    """`reason` says in a few words why there is no match, if that is known."""
    verdict = f"Verdict: {finding.verdict}. {finding.why}"
    if BEST_MATCH not in finding.matches:
        opening = "No match found" if finding.has_failed else "No match"
        rows = [_unmatched_row(node) for node in finding.members]
        table = aligned([("member", "member_gene", "why", "best hit"), *rows])
        return "\n".join([opening + (f": {reason}." if reason else "."), verdict, table])
    lines = []
    for title, search in finding.matches.items():
        counts, *details = _match_lines(search, finding.case.size, hub_degree)
        if title == BEST_MATCH:
            chance = "" if finding.p_value is None else f" p = {finding.p_value:.2g}."
            lines += [counts, verdict + chance, *details]
        else:
            lines += ["", f"{title}, not tested against chance: {counts}", *details]
    return "\n".join(lines)


def _match_lines(search: Search, size: int, hub_degree: int) -> Iterator[str]:
    match: ProteinMatch = search.match or ProteinMatch([], [])
    doubt = f" (unproven: {search.detail or 'time ran out'})" if search.status == "unproven" else ""
    yield (
        f"{match.count('matched')} of {size} members matched, {match.count('inserted')} inserted, "
        f"{match.count('missing')} missing{doubt}"
    )
    if evidence := match.evidence:
        edges = f"{round(evidence.edges, 1):g} interaction{'s' * (evidence.edges != 1)}"
        yield (
            f"Score {evidence.score:.2f}: {evidence.reciprocal_share:.0%} reciprocal best hits; "
            f"{edges} where {evidence.expected_edges:.2g} are expected; "
            f"{evidence.cohesion:.0%} of their contacts inside"
        )
    columns = MATCH_COLUMNS + STATUS_COLUMNS * any(node.member_status for node in match.nodes)
    yield aligned([columns, *(_match_row(node, hub_degree, columns) for node in match.nodes)])
    names = [node.label for node in match.nodes]
    yield "interactions: " + ", ".join(f"{names[a]} - {names[b]}" for a, b, _ in match.edges)


def _match_row(node: Node, hub_degree: int, columns: Sequence[str]) -> Sequence[str]:
    cells = vars(node) | {"reciprocal": {True: "yes", False: "no", None: None}[node.reciprocal]}
    if node.degree is not None and node.degree >= hub_degree:
        cells["note"] = "hub"
    return ["-" if cells[column] is None else str(cells[column]) for column in columns]


def _unmatched_row(node: Node) -> Sequence[str]:
    best = node.runner_up_gene or node.runner_up or "-"
    bits = f" ({node.runner_up_bitscore:g} bits)" if node.runner_up_bitscore else ""
    return node.member or "-", node.member_gene or "-", node.note or "-", best + bits

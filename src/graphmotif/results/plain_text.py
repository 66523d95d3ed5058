"""Findings as text for a terminal: one in full, or one complex across species."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from graphmotif.conservation import verdicts
from graphmotif.records import Node, ProteinMatch, Search
from graphmotif.results.findings import BEST_MATCH, Finding
from graphmotif.tsv import aligned

MATCH_COLUMNS = ["role", "member", "member_gene", "protein", "gene", "evalue"]
MATCH_COLUMNS += ["bitscore", "rank", "reciprocal", "edges", "degree", "note"]
STATUS_COLUMNS = ["probability", "member_status"]
SHORT_STATUSES = {verdicts.ORTHOLOGUE: "", verdicts.SHARED: "shared", verdicts.DIVERGED: "diverged"}
NOT_ABSENT = "A subunit that was not detected may still be there, too diverged to be recognised."
LEGEND = {
    verdicts.SHARED: "shared: the protein also stands for a paralogue of the subunit.",
    verdicts.DIVERGED: "diverged: the sequences are barely alike, but the network agrees.",
    verdicts.NONE_DETECTED: NOT_ABSENT,
}


def describe_finding(finding: Finding, reason: str, hub_degree: int) -> str:
    """`reason` says in a few words why there is no match, if that is known."""
    lines = _two_answers(finding)
    if BEST_MATCH not in finding.matches:
        opening = "No match found" if finding.has_failed else "No match"
        rows = [_unmatched_row(node) for node in finding.members]
        lines.append(opening + (f": {reason}." if reason else "."))
        lines.append(aligned([("member", "member_gene", "why", "best hit"), *rows]))
    for title, search in finding.matches.items():
        counts, *details = _match_lines(search, finding.case.size, hub_degree)
        if title == BEST_MATCH:
            lines += [counts, *details]
        else:
            lines += ["", f"{title}, not tested against chance: {counts}", *details]
    has_undetected = any(node.member_status == verdicts.NONE_DETECTED for node in finding.nodes)
    return "\n".join(lines + [NOT_ABSENT] * has_undetected)


def describe_across_species(
    findings: Sequence[Finding], labels: Mapping[str, str], notes: Sequence[str]
) -> str:
    """The two answers for each species, then the `subunit_table` and the `notes`."""
    case = findings[0].case
    accession = "" if case.complex == case.name else f" ({case.complex})"
    lines = [f"{case.name}{accession} of {case.species}"]
    for one in findings:
        answers = _two_answers(one)
        if added := [node.label for node in one.nodes if node.role == "inserted"]:
            answers.append(f"Added by the network, for no subunit: {', '.join(added)}.")
        if one.is_unproven:
            answers.append("Time ran out, so a better match may exist.")
        lines += ["", f"In {one.case.network}", *(f"  {line}" for line in answers)]
    lines += ["", aligned(subunit_table(findings, labels)), ""]
    nodes = [node for one in findings for node in one.nodes]
    if any(node.probability is not None for node in nodes):
        lines.append("A number is the probability that the protein is the subunit's orthologue.")
    shown = {node.member_status for node in nodes}
    lines += [text for status, text in LEGEND.items() if status in shown]
    return "\n".join(lines + [f"Note: {note}." for note in notes]).rstrip()


def subunit_table(findings: Sequence[Finding], labels: Mapping[str, str]) -> list[list[str]]:
    """A header, and a row for each member, sorted by its label, with a cell for each finding."""
    columns = [{node.member: _subunit_cell(node) for node in one.nodes} for one in findings]
    rows = [[label, member, *(one[member] for one in columns)] for member, label in labels.items()]
    return [["subunit", "member", *(one.case.network for one in findings)], *sorted(rows)]


def _two_answers(finding: Finding) -> list[str]:
    """Matches with the fewest gaps say nothing of subunits, and so have only the verdict."""
    chance = "" if finding.p_value is None else f" p = {finding.p_value:.2g}."
    verdict = f"Verdict: {finding.verdict}. {finding.why}{chance}"
    if not finding.has_statuses:
        return [verdict]
    if finding.subunits_found is None:
        return ["Subunits: not known.", verdict]
    share = f" ({finding.subunits})" if finding.subunits else ""
    unsearched = sum(node.member_status == verdicts.NOT_SEARCHED for node in finding.nodes)
    rest = f"; {unsearched} could not be searched for" if unsearched else ""
    found = f"{finding.subunits_found} of {finding.case.size} found"
    return [f"Subunits: {found}{share}{rest}.", verdict]


def _subunit_cell(node: Node) -> str:
    status = node.member_status or ""
    if node.protein is None:
        return status or node.note or "not matched"
    probability = "" if node.probability is None else f"{node.probability:.2f}"
    remarks = ", ".join(filter(None, [probability, SHORT_STATUSES.get(status, status)]))
    return node.label + (f" ({remarks})" if remarks else "")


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

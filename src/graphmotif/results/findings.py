"""What there is to tell a reader about each complex in each network, whether it matched or not."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from graphmotif.conservation import verdicts
from graphmotif.instances import reasons
from graphmotif.records import (
    Case,
    Conservation,
    ConservationCase,
    Experiment,
    Members,
    Node,
    Screening,
    Search,
    matched_proteins,
)

BEST_MATCH, EXACT_MATCH = "Best match", "Exact match"
EXACT, NOT_EXACT = "exact match", "no exact match"
EXACT_VERDICTS = (EXACT, NOT_EXACT, verdicts.NOT_TESTED)
OUT_OF_RANGE = (reasons.TOO_SMALL, reasons.TOO_LARGE)
HAS_HOMOLOGUE, NOT_LOOKED_FOR = "has a homologue", "not looked for"  # notes on members

APART = "Its members have homologues, but the network does not join enough of them."
WHY_NOT_SEARCHED = {
    reasons.TOO_SMALL: "It has fewer members than the smallest complexes that were looked for.",
    reasons.TOO_LARGE: "It has more members than the largest complexes that were looked for.",
    reasons.NO_SEQUENCE: "Too many of its members have no sequence to search with.",
    reasons.NOT_SEARCHED: "Too many of its members were left out of the supplied table of hits.",
    reasons.NO_HOMOLOGUE: "A homologue was detected for too few of its members.",
    reasons.OUTSCORED: "Its members share too few homologues for each to have its own.",
    reasons.NO_COMPONENT: APART,
}


@dataclass(frozen=True)
class Finding:
    case: Case
    verdict: str
    why: str  # a sentence
    is_in_range: bool
    members: list[Node] = field(default_factory=list)  # where there is no match
    matches: dict[str, Search] = field(default_factory=dict)  # by title; the verdict's is first
    p_value: float | None = None
    q_value: float | None = None
    has_failed: bool = False  # its search timed out or crashed without a match
    edges: int = 0  # between the matched proteins

    @property
    def is_unproven(self) -> bool:
        return BEST_MATCH in self.matches and self.matches[BEST_MATCH].status == "unproven"

    @property
    def nodes(self) -> list[Node]:
        """Those of the match that the verdict is about, or else the members."""
        best = next(iter(self.matches.values()), None)
        return self.members or (best.match.nodes if best and best.match else [])

    @property
    def matched(self) -> int:
        return sum(node.role == "matched" for node in self.nodes)

    @property
    def has_most(self) -> bool:
        return 2 * self.matched > self.case.size

    @property
    def proteins(self) -> frozenset[str | None]:
        return matched_proteins(self.nodes)

    @property
    def has_statuses(self) -> bool:
        """True for a complex in the size range that was looked for by evidence."""
        return any(node.member_status for node in self.nodes)

    @property
    def subunits(self) -> str | None:
        return verdicts.share_found(self.nodes)

    @property
    def subunits_found(self) -> int | None:
        is_known = self.has_statuses and not self.has_failed
        return self.matched if is_known else None


def conservation_findings(
    found: Conservation,
    members: Iterable[Members],
    settings: Mapping[str, Any],
    experiment: Experiment | None = None,
) -> list[Finding]:
    """`settings` are the config's `conservation`. Exact matches are added from the `experiment`."""
    members_of = {(one.species, one.network): one for one in members}
    searched = {one.case: one for one in found.cases}
    exact = {one.case: one.search for one in experiment.cases} if experiment else {}
    findings = []
    for screening in found.screenings:
        case, one = screening.case, searched.get(screening.case)
        finding = _without_match(screening, one.search if one else None, members_of[case.pair])
        if one is None:
            finding = replace(finding, verdict=verdicts.verdict_without_search(screening))
        elif one.search.match is None:
            finding = replace(finding, verdict=one.verdict or verdicts.NOT_TESTED)
        else:
            finding = _with_match(one, settings, members_of[case.pair].has_network)
        if settings["objective"] == "evidence" and finding.is_in_range:
            nodes = [verdicts.without_protein(n, not finding.has_failed) for n in finding.members]
            finding = replace(finding, members=nodes)
        if case in exact and exact[case].match:
            finding.matches[EXACT_MATCH] = exact[case]
        findings.append(finding)
    return findings


def exact_findings(found: Experiment, members: Iterable[Members]) -> list[Finding]:
    members_of = {(one.species, one.network): one for one in members}
    timed = {one.case: one for one in found.cases}
    findings = []
    for screening in found.screenings:
        case, one = screening.case, timed.get(screening.case)
        search = replace(one.search, status=one.status) if one else None
        finding = _without_match(screening, search, members_of[case.pair])
        if search and search.status in ("found", "unproven"):
            why = "Each member has a homologue of its own, and the network joins them all."
            finding = replace(finding, verdict=EXACT, why=why)
            if search.match:
                finding = replace(finding, members=[], matches={EXACT_MATCH: search})
        elif (search and search.status == "none") or screening.reason in verdicts.RULED_OUT:
            finding = replace(finding, verdict=NOT_EXACT)
        findings.append(finding)
    return findings


def _without_match(screening: Screening, search: Search | None, members: Members) -> Finding:
    """Says of each member why it has no protein. The verdict is left at "not tested"."""
    why = WHY_NOT_SEARCHED[screening.reason] if search is None else _why_no_match(search)
    nodes = [members.nodes[member] for member in members.of_complex[screening.case.complex]]
    is_in_range = screening.reason not in OUT_OF_RANGE
    if is_in_range:
        note = reasons.MEMBER_APART if why == APART else HAS_HOMOLOGUE
        if search and search.detail == reasons.MEMBER_DISTANT:
            note = reasons.MEMBER_DISTANT
        nodes = [node if node.note else replace(node, note=note) for node in nodes]
    else:  # its members may never have been searched
        nodes = [Node("missing", n.member, n.member_gene, note=NOT_LOOKED_FOR) for n in nodes]
    failed = search is not None and search.status in ("timeout", "error")
    return Finding(screening.case, verdicts.NOT_TESTED, why, is_in_range, nodes, has_failed=failed)


def _why_no_match(search: Search) -> str:
    if search.status == "timeout":
        return "Time ran out before a match was found, so there may still be one."
    if search.status == "error":
        return f"The search failed, so there may still be a match: {search.detail}"
    return "No orthologue was detected for any of its members." if search.detail else APART


def _with_match(one: ConservationCase, settings: Mapping[str, Any], has_network: bool) -> Finding:
    others = enumerate(one.search.alternatives, 1)
    matches = {BEST_MATCH: one.search} | {f"Alternative {n}": other for n, other in others}
    p_value = one.significance.p_value if one.significance else None
    verdict = one.verdict or verdicts.NOT_TESTED
    why = _why_this_verdict(one, settings["min_score"], has_network)
    return Finding(
        one.case,
        verdict,
        why,
        True,
        [],
        matches,
        p_value,
        one.q_value,
        edges=verdicts.joining_edges(one),
    )


def _why_this_verdict(one: ConservationCase, min_score: float, has_network: bool) -> str:
    if one.verdict == verdicts.CONSERVED:
        why = "Homologues of its members interact with each other more than chance explains."
        return why + (
            " That rests on a single interaction." if verdicts.joining_edges(one) == 1 else ""
        )
    if one.verdict == verdicts.PARTLY_CONSERVED:
        if one.search.counts()["matched"] < reasons.LEAST_SHARE_MATCHED * one.case.size:
            return (
                "Part of it is there, and interacts more than chance explains, but under "
                f"{reasons.LEAST_SHARE_MATCHED:.0%} of the members were found."
            )
        if (match := one.search.match) and match.evidence and match.evidence.is_module:
            return (
                "A module of it is there, and interacts more than chance explains. But most kinds "
                "of its subunits were not detected, so the module may serve another complex here."
            )
        return (
            "Homologues of its members interact more than chance explains, but the score is below "
            f"{min_score:g}: few are sure orthologues, or most of their partners lie elsewhere."
        )
    if one.verdict == verdicts.NO_SUPPORT:
        return f"{_why_no_support(one)} They may form a complex all the same."
    if one.verdict == verdicts.TOO_FEW:
        return _why_too_few(one)
    if not has_network:
        return "No network was given, so nothing is said about interactions."
    if verdicts.has_too_few(one):
        return "Too many of its members could not be searched for."
    return "It has a match, but the test against chance is switched off."


def _why_no_support(one: ConservationCase) -> str:
    nodes = one.search.match.nodes if one.search.match else []
    found = matched_proteins(nodes)
    outside = {node.protein for node in nodes if node.member_status == verdicts.OUTSIDE}
    if outside == found:
        return "The network holds none of the proteins that were found, so it cannot join them."
    lacking = f"The network lacks {len(outside)} of the {len(found)} proteins that were found. "
    among = "the others" if outside else "the proteins that were found"
    if verdicts.joining_edges(one):
        why = f"Chance could explain the interactions among {among}."
    else:
        why = f"No interaction is recorded among {among}." if len(found - outside) > 1 else ""
    return (lacking * bool(outside) + why).strip()


def _why_too_few(one: ConservationCase) -> str:
    matched = one.search.counts()["matched"]
    if matched >= reasons.FEWEST_PROTEINS and verdicts.has_too_few(one):
        found = f"Its subunits share fewer than {reasons.FEWEST_PROTEINS} proteins"
    else:
        found = f"A protein was found for only {matched} of its {one.case.size} subunits"
    return f"{found}, which is too few to speak of a complex."


def variant_groups(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Databases list many variants of one complex, which often end in the same proteins elsewhere.

    Each group is of one species in one network, and most hold a single finding. The proteins must
    stand for most of each complex: those of which only actin is found are no variants.
    """
    groups: dict[Hashable, list[Finding]] = defaultdict(list)
    for one in findings:
        groups[one.case.pair, one.proteins if one.has_most else one.case.complex].append(one)
    return list(groups.values())

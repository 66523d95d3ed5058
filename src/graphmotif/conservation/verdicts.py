"""The two answers: what became of each member, and the verdict on each complex.

A member's status says what the species has for it. A verdict comes from scores and p-values.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from graphmotif.instances import reasons
from graphmotif.records import Case, ConservationCase, Node, Screening, matched_proteins

ORTHOLOGUE = "orthologue"
SHARED = "shared with a paralogue"
DIVERGED = "diverged, supported by the network"
OUTSIDE = "outside the network"
NONE_DETECTED = "none detected"
NOT_SEARCHED = "not searched"
STATUSES = (ORTHOLOGUE, SHARED, DIVERGED, OUTSIDE, NONE_DETECTED, NOT_SEARCHED)

ALL, MOST, FEW, NONE = SHARES = ("all", "most", "few", "none")

LEAST_PROBABILITY = 0.6  # of a pair that is reported
DIVERGED_EVALUE = 1e-7  # a usual search for homologues misses weaker pairs

CONSERVED = "conserved"
PARTLY_CONSERVED = "partly conserved"
NO_SUPPORT = "homologues without network support"
TOO_FEW = "too few homologues"
NOT_TESTED = "not tested"
VERDICTS = (CONSERVED, PARTLY_CONSERVED, NO_SUPPORT, TOO_FEW, NOT_TESTED)

# The verdict on a complex that screening rules out. Its other reasons leave the question open.
RULED_OUT = {
    reasons.NO_HOMOLOGUE: TOO_FEW,
    reasons.OUTSCORED: TOO_FEW,
    reasons.NO_COMPONENT: NO_SUPPORT,
}

REWIRED_NETWORKS = "rewired networks"


def without_protein(node: Node, was_searched: bool = True) -> Node:
    """A missing member with its status."""
    was_searched &= node.note not in (reasons.MEMBER_NO_SEQUENCE, reasons.MEMBER_NOT_SEARCHED)
    return replace(node, member_status=NONE_DETECTED if was_searched else NOT_SEARCHED)


def share_found(nodes: Sequence[Node]) -> str | None:
    """One of `SHARES`, or None where the members that were not searched leave it open."""
    statuses = Counter(node.member_status for node in nodes if node.member_status)
    size, unknown = statuses.total(), statuses[NOT_SEARCHED]
    found = size - unknown - statuses[NONE_DETECTED]
    proteins = matched_proteins(nodes)
    if 0 < len(proteins) < reasons.FEWEST_PROTEINS:  # one relative of a family is not all of it
        found = len(proteins)
    if 2 * found > size:
        return ALL if found == size else MOST
    if not size or 2 * (found + unknown) > size:
        return None
    return FEW if found else NONE


def conclude(
    screenings: Sequence[Screening],
    cases: Sequence[ConservationCase],
    max_q: float,
    min_score: float,
) -> list[ConservationCase]:
    """The cases with their q-values and verdicts.

    Each species and network is corrected by itself, so adding a species changes no other verdict.
    The p-values from rewired networks are too coarse for that, and are corrected all together.
    """
    nulls = {one.significance.null_model for one in cases if one.significance}

    def family(case: Case) -> Hashable:
        return None if REWIRED_NETWORKS in nulls else case.pair

    # A complex that failed only for want of interactions was tested too, and has a p-value of 1.
    tests = Counter(
        family(one.case) for one in screenings if one.reason in ("", reasons.NO_COMPONENT)
    )
    tests -= Counter(family(c.case) for c in cases if c.search.match and not c.significance)
    p_values: dict[Hashable, dict[Case, float]] = defaultdict(dict)
    for one in cases:
        if one.significance:
            p_values[family(one.case)][one.case] = one.significance.p_value
    q_values: dict[Case, float] = {}
    for key, of_case in p_values.items():
        q_values |= zip(of_case, q_values_of(list(of_case.values()), tests[key]), strict=True)
    corrected = (replace(one, q_value=q_values.get(one.case)) for one in cases)
    return [replace(one, verdict=verdict_of(one, max_q, min_score)) for one in corrected]


def q_values_of(p_values: Sequence[float], tests: int) -> list[float]:
    """Benjamini-Hochberg over `tests` hypotheses; those without a p-value count as 1."""
    order = np.argsort(p_values)  # by hand, as scipy.stats is slow to import
    scaled = np.take(p_values, order) * (max(tests, len(order)) / np.arange(1, len(order) + 1))
    q_values = np.empty(len(order))
    q_values[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return list(np.minimum(q_values, 1).tolist())


def verdict_of(one: ConservationCase, max_q: float, min_score: float) -> str:
    match = one.search.match
    if match is None or match.evidence is None:
        if one.search.status != "none":
            return NOT_TESTED
        return TOO_FEW if one.search.detail else NO_SUPPORT
    matched = match.count("matched")
    if has_too_few(one):
        unknown = sum(node.member_status == NOT_SEARCHED for node in match.nodes)
        return TOO_FEW if has_too_few(one, unknown) else NOT_TESTED
    is_whole = matched >= reasons.LEAST_SHARE_MATCHED * one.case.size
    if one.q_value is None:
        return NOT_TESTED
    if one.q_value > max_q:
        return NO_SUPPORT if is_whole else TOO_FEW
    is_whole = is_whole and not match.evidence.is_module
    return CONSERVED if is_whole and match.evidence.score >= min_score else PARTLY_CONSERVED


def has_too_few(one: ConservationCase, more: int = 0) -> bool:
    nodes = one.search.match.nodes if one.search.match else []
    return len(matched_proteins(nodes)) + more < min(reasons.FEWEST_PROTEINS, one.case.size)


def joining_edges(one: ConservationCase) -> int:
    """Between matched proteins, which come first among the nodes."""
    match, matched = one.search.match, one.search.counts().get("matched", 0)
    return sum(max(a, b) < matched for a, b, _ in match.edges) if match else 0


def verdict_without_search(screening: Screening) -> str:
    return RULED_OUT.get(screening.reason, NOT_TESTED)

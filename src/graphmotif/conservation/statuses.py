"""The first of the two answers: what became of each member, and how many the species has."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from graphmotif.instances import reasons
from graphmotif.records import Node, matched_proteins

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

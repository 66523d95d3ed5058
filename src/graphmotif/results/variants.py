"""Databases list many variants of one complex, which often end in the same proteins elsewhere."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable

from graphmotif.results.findings import Finding


def variant_groups(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Each group is of one species in one network, and most hold a single finding.

    The proteins must stand for most of each complex: those of which only actin is found are no
    variants of each other.
    """
    groups: dict[Hashable, list[Finding]] = defaultdict(list)
    for one in findings:
        groups[one.case.pair, one.proteins if one.has_most else one.case.complex].append(one)
    return list(groups.values())

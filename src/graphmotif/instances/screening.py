"""Which complexes are worth a search, and why the others are not."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from graphmotif.instances import reasons
from graphmotif.instances.coloring import EVIDENCE, Pair, Policy, Query, list_members
from graphmotif.readers.complexes.complex import Complex
from graphmotif.readers.prepared import load_complex_list
from graphmotif.records import Case, Screening, save

logger = logging.getLogger(__name__)


def screen_pair(files: Mapping[str, Any], policy: Policy, folder: Path) -> None:
    pair, complexes = Pair.load(files, policy.exclude), load_complex_list(files["complexes"])
    if warning := size_warning(pair.members.name, complexes, policy):
        logger.warning("%s", warning)
    save(folder / "screening.json", [screen(pair, one, policy) for one in complexes])
    save(folder / "members.json", list_members(pair, complexes))


def size_warning(species: str, complexes: Iterable[Complex], policy: Policy) -> str:
    """What to tell the user if no complex is in the size range; otherwise ""."""
    sizes = [policy.motif_of(one).total() for one in complexes]
    if not sizes or not all(_outside_range(size, policy) for size in sizes):
        return ""
    limits = f"{policy.min_size} " + (f"to {policy.max_size}" if policy.max_size else "and up")
    return (
        f"no complex of {species} is in the size range, {limits}, so none was looked for. The "
        f"smallest has {min(sizes)} members and the largest {max(sizes)}; "
        "change min_size or max_size"
    )


def screen(pair: Pair, complex_: Complex, policy: Policy) -> Screening:
    """Colour and prune the network for one complex, and say whether a match is still possible."""
    size = policy.motif_of(complex_).total()
    case = Case(pair.members.name, pair.network.name, complex_.id, complex_.name, size)
    if size == 0:  # none of its members is a protein
        return Screening(case, 0, 0, reasons.TOO_SMALL)
    query = pair.query(complex_, policy)
    reason = _outside_range(size, policy) or _why_infeasible(pair, query, policy)
    return Screening(case, len(query.hits), len(query.kept), reason)


def _outside_range(size: int, policy: Policy) -> str:
    if size < policy.min_size:
        return reasons.TOO_SMALL
    return reasons.TOO_LARGE if policy.max_size is not None and size > policy.max_size else ""


def _why_infeasible(pair: Pair, query: Query, policy: Policy) -> str:
    """The first of `reasons.IN_ORDER` that applies, or "" for a feasible complex."""
    complex_ = query.complex
    motif = policy.motif_of(complex_)
    size = motif.total()

    def too_many(members: Iterable[str]) -> bool:
        return sum(motif[member] for member in members) > policy.deletable(size)

    lacking = {member: pair.why_no_homologue(complex_, member) for member in motif}
    if too_many(member for member, why in lacking.items() if why == reasons.MEMBER_NO_SEQUENCE):
        return reasons.NO_SEQUENCE
    if too_many(member for member, why in lacking.items() if why):
        searched = (
            one for one, why in lacking.items() if why not in ("", reasons.MEMBER_NOT_SEARCHED)
        )
        return reasons.NO_HOMOLOGUE if too_many(searched) else reasons.NOT_SEARCHED
    present = {query.members[color] for known in query.hits.values() for color in known}
    if too_many(motif.keys() - present):
        return reasons.OUTSCORED
    if len(query.kept):
        return ""
    # A match by evidence need not be connected, so it can only lack proteins.
    return reasons.OUTSCORED if policy.objective == EVIDENCE else reasons.NO_COMPONENT

"""Which complexes are worth a search, and why the others are not."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from graphmotif.files import StrPath
from graphmotif.instances import reasons
from graphmotif.instances.coloring import Pair, Policy, Query
from graphmotif.readers.complexes import Complex
from graphmotif.readers.prepared import load_complex_list
from graphmotif.records import Case, Screening, save


def screen_pair(files: Mapping[str, Any], policy: Policy, out: StrPath) -> None:
    pair = Pair.load(files, policy.exclude)
    save(out, [screen(pair, one, policy) for one in load_complex_list(files["complexes"])])


def screen(pair: Pair, complex_: Complex, policy: Policy) -> Screening:
    """Colour and prune the network for one complex, and say whether a match is still possible."""
    size = policy.motif_of(complex_).total()
    case = Case(pair.members.name, pair.network.name, complex_.id, complex_.name, size)
    if size == 0:  # none of its members is a protein
        return Screening(case, 0, 0, reasons.TOO_SMALL)
    query = pair.query(complex_, policy)
    return Screening(case, len(query.hits), len(query.kept), _why_infeasible(pair, query, policy))


def _why_infeasible(pair: Pair, query: Query, policy: Policy) -> str:
    """The first of `reasons.IN_ORDER` that applies, or "" for a feasible complex."""
    complex_ = query.complex
    motif = policy.motif_of(complex_)
    size = motif.total()
    if size < policy.min_size:
        return reasons.TOO_SMALL
    if policy.max_size is not None and size > policy.max_size:
        return reasons.TOO_LARGE

    def too_many(lacking: Iterable[str]) -> bool:
        return sum(motif[member] for member in lacking) > policy.deletable(size)

    unmatched = [member for member in motif if not pair.has_homologue(complex_, member)]
    sequences = pair.members.sequences
    if sequences and too_many(
        member for member in unmatched if sequences.keys().isdisjoint(complex_.proteins_of(member))
    ):
        return reasons.NO_SEQUENCE
    if too_many(unmatched):
        return reasons.NO_HOMOLOGUE
    present = {query.members[color] for known in query.hits.values() for color in known}
    if too_many(motif.keys() - present):
        return reasons.OUTSCORED
    return "" if len(query.kept) else reasons.NO_COMPONENT

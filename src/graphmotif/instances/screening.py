"""Which complexes are worth a search, and why the others are not."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from graphmotif.config.budgets import budget
from graphmotif.files import StrPath, write_json
from graphmotif.instances import reasons
from graphmotif.instances.coloring import Pair, Policy
from graphmotif.instances.inputs import load_prepared_complexes
from graphmotif.readers.complexes import Complex


def why_infeasible(pair: Pair, complex_: Complex, policy: Policy) -> str:
    """The first of `reasons.IN_ORDER` that applies, or "" for a feasible complex."""
    motif = policy.motif_of(complex_)
    size = motif.total()
    if size < policy.min_size:
        return reasons.TOO_SMALL
    if policy.max_size is not None and size > policy.max_size:
        return reasons.TOO_LARGE

    def too_many(lacking: Iterable[str]) -> bool:
        return sum(motif[member] for member in lacking) > budget(policy.deletions, size)

    unmatched = [member for member in motif if not pair.has_homologue(complex_, member)]
    sequences = pair.members.sequences
    if sequences and too_many(
        member for member in unmatched if sequences.keys().isdisjoint(complex_.proteins_of(member))
    ):
        return reasons.NO_SEQUENCE
    if too_many(unmatched):
        return reasons.NO_HOMOLOGUE
    query = pair.query(complex_, policy)
    present = {query.members[color] for known in query.hits.values() for color in known}
    if too_many(motif.keys() - present):
        return reasons.OUTSCORED
    return "" if len(query.kept) else reasons.NO_COMPONENT


def screen(files: Mapping[str, Any], policy: Policy, out: StrPath) -> None:
    pair = Pair.load(files)
    write_json(
        out,
        [
            {
                "species": pair.members.name,
                "network": pair.network.name,
                "complex": complex_.id,
                "name": complex_.name,
                "size": policy.motif_of(complex_).total(),
                "reason": (reason := why_infeasible(pair, complex_, policy)),
                "feasible": not reason,
            }
            for complex_ in load_prepared_complexes(files["complexes"])
        ],
        compact=True,
    )

"""Signs that a hit table was made for something else, or that a species meets its own network.

A table lists hits and not the searches that found none, so each sign is an absence too large to be
chance. The functions that return text return a warning, or "".
"""

from __future__ import annotations

import math
from collections.abc import Sequence, Set

from graphmotif.errors import InputError
from graphmotif.readers.complexes import Complex
from graphmotif.readers.hits import Hit
from graphmotif.readers.inputs import Proteins, proteins_in

WELL_COVERED = 0.25  # of the members or of the network
MANY_STRANGERS = 0.1  # of the rows
FEW_QUERIES = 0.1  # of the members; between the paper's species, at least 39% have a hit
BY_CHANCE = 1e-6
MIN_EVIDENCE = 10  # rows, members or complexes
LONG_TAIL = 0.2  # of the members; more than one family of genes with like names
WEAKEST_DECADES = 10
SAME_SPECIES = 1 / 3  # of the members or of the network, whichever is smaller


def require_fit(
    path: str,
    rows: Sequence[tuple[str, str]],
    joined: Sequence[Hit],
    members: Proteins,
    network: Proteins,
    min_share: float,
) -> None:
    """Raises InputError if less than `min_share` of the rows join a member to the network.

    A table of whole proteomes is rightly much larger than what a run needs. It is told apart by
    how many of the members, or of the network's proteins, its rows reach.
    """
    is_well_covered = joined and (
        len({hit.query for hit in joined}) >= WELL_COVERED * len(members.identifiers)
        or len({hit.subject for hit in joined}) >= WELL_COVERED * len(network.identifiers)
    )
    if not rows or is_well_covered or (joined and len(joined) >= min_share * len(rows)):
        return
    how_many = f"only {len(joined):,} of {len(rows):,} rows join" if joined else "no row joins"
    advice = (
        f"The minimum is {min_share:.0%}. Is it the table of another species or network? If it is "
        "the right one, lower min_hit_share"
        if joined
        else "Members must be the queries"
    )
    raise InputError(
        f"{how_many} a member of {members.name} (such as {members.identifiers[0]}) to a "
        f"protein of the network {network.name} (such as {network.identifiers[0]}); its first "
        f"row joins {rows[0][0]} to {rows[0][1]}. {advice}",
        path,
    )


def many_strangers(rows: int, joined: int, members: Proteins, network: Proteins) -> str:
    if rows - joined <= MANY_STRANGERS * rows:
        return ""
    return (
        f"{rows - joined:,} of {rows:,} rows name a query that is no member of {members.name} or a "
        f"subject outside the network {network.name}. If the table was made for other proteins, "
        "some homologues are missing; inputs.txt has the counts"
    )


def never_searched(complexes: Sequence[Complex], queries: Set[str]) -> tuple[set[str], str]:
    """The members that plainly were not searched, and the evidence. `queries` have a row."""
    members = proteins_in(complexes)
    if not queries:
        return set(members), "it has no rows"
    largest_complex: dict[str, int] = {}
    for one in sorted(complexes, key=lambda one: len(one.members)):
        largest_complex |= dict.fromkeys(proteins_in([one]), len(one.members))
    smallest, last = min(largest_complex[query] for query in queries), max(queries)
    # A table may be made for larger complexes only, and a search of sorted queries be cut short.
    small = {member for member in members if largest_complex[member] < smallest}
    tail = {member for member in members if member > last} - small
    suspects = {f"none that is only in complexes of fewer than {smallest} has a row": small}
    if len(tail) >= LONG_TAIL * len(members):
        suspects[f"none that comes after {last} in the alphabet has a row"] = tail
    share_without_hit = 1 - len(queries) / (len(members) - len(small | tail))

    def is_beyond_chance(group: set[str]) -> bool:
        # Members of one complex tend to lack homologues together, so each complex counts once.
        trials = min(len(group), sum(not group.isdisjoint(one.members) for one in complexes))
        return trials >= MIN_EVIDENCE and share_without_hit**trials < BY_CHANCE

    plain = {evidence: group for evidence, group in suspects.items() if is_beyond_chance(group)}
    return set[str]().union(*plain.values()), " and ".join(plain)


def other_queries(wanted: Set[str], queries: Set[str], unsearched: Set[str], evidence: str) -> str:
    """`wanted` are the members of the complexes that the run looks for."""
    if left_out := wanted & unsearched:
        return (
            f"the table was made for other queries: {len(left_out):,} of {len(wanted):,} members "
            f"were never searched, as {evidence}. Search them too, or take it out of hits_dir"
        )
    if len(wanted) >= MIN_EVIDENCE and len(wanted & queries) < FEW_QUERIES * len(wanted):
        return (
            f"only {len(wanted & queries):,} of {len(wanted):,} members have a row. If the table "
            "was made for other queries, members without a homologue may never have been searched"
        )
    return ""


def stricter_evalue(rows: Sequence[Hit], evalue: float) -> str:
    """Hits thin out slowly as they get weaker. Where they end at once, they were cut off."""
    evalues = {row.evalue for row in rows if row.evalue > 0}
    if not evalues or (weakest := max(evalues)) > evalue / 5:
        return ""
    near_the_end = sum(one >= weakest / 10**WEAKEST_DECADES for one in evalues)
    expected_beyond = near_the_end * math.log10(evalue / weakest) / WEAKEST_DECADES
    if min(near_the_end, expected_beyond) < MIN_EVIDENCE:
        return ""
    return (
        f"the table seems to be made with a stricter E-value than {evalue:g}, as its hits end at "
        f"{weakest:g}, so weaker homologues are missing. Search again, or lower evalue"
    )


def own_network(members: Proteins, network: Proteins) -> str:
    """Complexes are trivially found in their own species, which the sheets may not reveal."""
    if members.sequences and network.sequences:
        what = "sequence"
        own, other = set(members.sequences.values()), set(network.sequences.values())
    else:
        what, own, other = "identifier", set(members.identifiers), set(network.identifiers)
    if len(own & other) <= SAME_SPECIES * min(len(own), len(other)):
        return ""
    return (
        f"{len(own & other):,} of {len(own):,} members of {members.name} have the same {what} as a "
        f"protein of the network {network.name}. If that is their own species, its matches show no "
        f"conservation: write {members.name} in the network's column `species` to skip the pair"
    )

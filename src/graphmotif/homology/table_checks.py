"""Signs that a hit table was made for something else, or that a species meets its own network.

A table lists hits and not the searches that found none, so each sign is an absence too large to be
chance. The functions that return text return a warning, or "".
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence, Set

from graphmotif.errors import InputError
from graphmotif.readers.complexes.complex import Complex, proteins_in
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.readers.proteins.name_index import RECORD
from graphmotif.readers.proteins.proteome import Proteins

WELL_COVERED = 0.25  # of the members or of the network
MANY_STRANGERS = 0.1  # of the rows
MANY_UNMATCHED = 0.25  # of the members that a table gives orthologues
FEW_QUERIES = 0.1  # of the members; between the paper's species, at least 39% have a hit
BY_CHANCE = 1e-6
MIN_EVIDENCE = 10  # rows, members or complexes
LONG_TAIL = 0.2  # of the members; more than one family of genes with like names
WEAKEST_DECADES = 10
SEARCHED_NAMES = 1000  # for examples
SAME_SPECIES = 1 / 3  # of the members or of the network, whichever is smaller


def no_fit(
    path: str,
    firsts: Sequence[str],
    seconds: Sequence[str],
    members: Proteins,
    network: Proteins,
    if_turned: str,
) -> InputError:
    """The refusal of a table in which no row joins, with the cause.

    `firsts` are the names that should be members, and `seconds` those of the network's proteins.
    """

    def has_any(names: Sequence[str], species: Proteins) -> bool:
        return any(map(species.index.find, set(names)))

    def strangers(names: Sequence[str], species: Proteins, kind: str) -> str:
        known = species.identifiers or [*species.spellings.get(RECORD, ())]
        return (
            f"The {kind} {species.name} has names such as {', '.join(known[:3])}, and none of "
            f"the table's, such as {', '.join([*dict.fromkeys([*names[:2], *names[-1:]])])}. "
            "If those are its proteins, add the FASTA that the table was made from to its row as "
            "`sequences`, or a table with both kinds of name as `mapping`"
        )

    if if_turned and has_any(seconds, members) and has_any(firsts, network):
        cause = if_turned
    elif not has_any(firsts, members):
        unknown = [name for name in firsts[:SEARCHED_NAMES] if not network.index.find(name)]
        cause = strangers(unknown or firsts, members, "species")
    elif not has_any(seconds, network):
        unknown = [name for name in seconds[:SEARCHED_NAMES] if not members.index.find(name)]
        cause = strangers(unknown or seconds, network, "network")
    else:
        cause = "It names proteins of both, but never a member together with one of the network"
    return InputError(
        f"no row joins a member of {members.name} to a protein of {network.name}. {cause}", path
    )


def require_share(
    path: str,
    rows: int,
    fitting_rows: int,
    joined: Sequence[Hit],
    members: Proteins,
    network: Proteins,
    min_share: float,
) -> None:
    """Raises InputError if less than `min_share` of the rows name a protein of both species.

    A table of whole proteomes is rightly much larger than what a run needs. Without their FASTA
    files, it is told apart by how many of the members, or of the network's proteins, it reaches.
    """
    queries, subjects = {hit.query for hit in joined}, {hit.subject for hit in joined}
    is_well_covered = len(queries) >= WELL_COVERED * len(members.listed) or (
        len(subjects & network.listed) >= WELL_COVERED * len(network.listed) > 0
    )
    if fitting_rows < min_share * rows and not is_well_covered:
        raise InputError(
            f"only {fitting_rows:,} of {rows:,} rows join a protein of {members.name} to one of "
            f"{network.name}. The minimum is {min_share:.0%}. Is it the table of another species "
            "or network? If it names their proteins otherwise, add `sequences` or a `mapping` to "
            "their rows. If the rest are other proteins, set min_hit_share to 0",
            path,
        )


def many_strangers(rows: int, fitting: int, members: Proteins, network: Proteins) -> str:
    if rows - fitting <= MANY_STRANGERS * rows:
        return ""
    return (
        f"{rows - fitting:,} of {rows:,} rows name a query that is unknown in {members.name} or a "
        f"subject that is unknown in {network.name}. If the table was made for other proteins, "
        "some homologues are missing; inputs.txt has the counts"
    )


def unknown_partners(unmatched: Mapping[str, str], hits: Sequence[Hit], network: Proteins) -> str:
    """`unmatched` are the members whose orthologues all have unknown names, each with one."""
    listed = len(unmatched) + len({hit.query for hit in hits})
    if len(unmatched) <= MANY_UNMATCHED * listed:
        return ""
    return (
        f"{len(unmatched):,} of the {listed:,} members with orthologues lose them all, as "
        f"{network.name} has no protein of their names, such as {next(iter(unmatched.values()))}. "
        "If it names them otherwise, add the FASTA that the table was made from to its row as "
        "`sequences`, or a `mapping`"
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

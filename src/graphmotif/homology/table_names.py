"""What the names in a user's table mean among a species' members or in a network."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from graphmotif.readers.proteins.name_index import NAME_KINDS, Match
from graphmotif.readers.proteins.proteome import Proteins

UNKNOWN, AMBIGUOUS, UNLISTED = "unknown name", "name of several proteins", "in no complex"
# How much a match says about the species, as relatives share gene names, or all but their case.
BY_GENE_NAME, IN_OTHER_CASE = 0.4, 0.25


class Meaning(NamedTuple):
    proteins: tuple[str, ...] = ()
    flaw: str = UNKNOWN  # why there are none
    weight: float = 0.0

    @property
    def is_known(self) -> bool:
        """Whether the species has this very name."""
        return self.weight > IN_OTHER_CASE


def as_members(names: Iterable[str], members: Proteins) -> dict[str, Meaning]:
    """Unknown names are left out."""
    found = members.index.find_all(names)
    return {name: _meaning(match, members, ()) for name, match in found.items()}


def as_subjects(names: Iterable[str], network: Proteins) -> dict[str, Meaning]:
    """A name that the network lacks may still mean a protein of its FASTA."""
    found = network.index.find_all(names)
    return {name: _meaning(match, network, match.proteins) for name, match in found.items()}


def _meaning(match: Match, species: Proteins, otherwise: tuple[str, ...]) -> Meaning:
    weight = BY_GENE_NAME if match.kind in NAME_KINDS else 1.0
    weight *= IN_OTHER_CASE if match.is_other_case else 1.0
    if match.is_ambiguous:
        return Meaning((), AMBIGUOUS, weight)
    proteins = tuple(p for p in match.proteins if p in species.listed) or otherwise
    return Meaning(proteins, "" if proteins else UNLISTED, weight)

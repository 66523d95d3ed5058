"""What the report takes from the proteomes: sequences to save, and how far weak pairs align."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from graphmotif.conservation.verdicts import DIVERGED_EVALUE
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.records import Node
from graphmotif.results.findings import Finding
from graphmotif.results.methods import Run

MOST_RESIDUES = 12_000_000  # in one page, where each takes a byte
MOST_CELLS = 25_000_000  # of one alignment's table, which is held in memory
SET_OF_PROTEINS = re.compile(r"\[(.+,.+)\]")

ByOwner = dict[str, dict[str, str]]  # by a species or network, and then by protein


class Aligned(NamedTuple):
    """In per cent."""

    of_member: int
    of_protein: int
    identity: int


def proteins_of(member: str) -> list[str]:
    """A member may be a set of proteins of which any one will do."""
    listed = SET_OF_PROTEINS.fullmatch(member)
    return listed[1].split(",") if listed else [member]


def sequence_of(proteomes: Mapping[str, Proteome], owner: str, protein: str) -> str:
    proteome = proteomes.get(owner)
    if proteome is None:
        return ""
    return proteome.sequences.get(proteome.main_isoform.get(protein, protein), "")


def sequences_to_save(findings: Iterable[Finding], run: Run) -> dict[str, ByOwner]:
    """Those of the `members` and the `proteins` of every match, as far as a page has room.

    The matches with the most support get theirs first.
    """
    kept: dict[str, ByOwner] = {"members": defaultdict(dict), "proteins": defaultdict(dict)}
    proteomes = {"members": run.species_proteomes, "proteins": run.target_proteomes}
    room = MOST_RESIDUES
    for one in sorted(findings, key=lambda one: 1 if one.q_value is None else one.q_value):
        for side, owner, protein in _named_in(one):
            if protein not in kept[side][owner]:
                sequence = sequence_of(proteomes[side], owner, protein)
                if (room := room - len(sequence)) < 0:
                    return kept
                kept[side][owner][protein] = sequence
    return kept


def _named_in(finding: Finding) -> Iterator[tuple[str, str, str]]:
    for search in finding.matches.values():
        for node in search.match.nodes if search.match else ():
            for member in proteins_of(node.member) if node.member else ():
                yield "members", finding.case.species, member
            if node.protein:
                yield "proteins", finding.case.network, node.protein


def weak_alignments(finding: Finding, run: Run) -> dict[int, Aligned]:
    """For the pairs that a usual search would miss, by their places among the finding's nodes."""
    species, network = finding.case.pair
    found = {}
    for place, node in enumerate(finding.nodes):
        if _is_weak(node):
            member = sequence_of(run.species_proteomes, species, node.member_protein or "")
            protein = sequence_of(run.target_proteomes, network, node.protein or "")
            if 0 < len(member) * len(protein) <= MOST_CELLS:
                found[place] = align(member, protein)
    return found


def _is_weak(node: Node) -> bool:
    return bool(node.member_status) and (node.evalue or 0) > DIVERGED_EVALUE


@cache
def align(member: str, protein: str) -> Aligned:
    """The best local alignment."""
    aligner = _aligner()
    unknown = re.compile(f"[^{re.escape(aligner.substitution_matrix.alphabet)}]")
    best = next(iter(aligner.align(unknown.sub("X", member), unknown.sub("X", protein))), None)
    if best is None:
        return Aligned(0, 0, 0)
    spans = best.coordinates[:, -1] - best.coordinates[:, 0]
    shares = spans[0] / len(member), spans[1] / len(protein), best.counts().identities / best.length
    return Aligned(*(round(100 * float(share)) for share in shares))


@cache
def _aligner() -> Any:
    """With BLASTp's scores, so that a reader can repeat it."""
    from Bio.Align import PairwiseAligner

    return PairwiseAligner(scoring="blastp", mode="local")

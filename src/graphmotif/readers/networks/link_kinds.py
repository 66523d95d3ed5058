"""Which links count: contacts between proteins, with the chosen kind of evidence.

An edge that was copied from another species by orthology, or made from a curated complex, assumes
what a verdict on conservation is meant to test. So the user is told what a network rests on.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from graphmotif.errors import InputError
from graphmotif.readers.read_report import ReadReport

NOT_PHYSICAL = "not physical evidence"
NOT_PROTEIN = "a partner is not a protein"

# Column keys and edge attributes that say what kind of link a row is.
RELATION_COLUMN = (
    "(interaction|relation|relationship|edge|link)types? experimentalsystem(name|type)? "
    "(shared)?interaction relation(ship)? type mode"
)
CONTACT = re.compile(
    r"pp|ppi|interacts?([-_ ]?with)?|binds|binding|physical|in.complex.with|in.same.co\w+"
    r"|physical (interactions?|association)",
    re.IGNORECASE,
)
# BioGRID calls two RNA methods physical. The abbreviations are SIF's, for DNA, reactions,
# compounds and metabolites.
WITH_OTHER_MOLECULE = re.compile(
    r"^(pd|dp|pr|rc|cr|pm|mp)$|(^|[\W_])(\w?rna|dna)([\W_]|$)|(?<!bio)chemical|drug|metaboli"
    r"|reacts.with|used.to.produce|consumption|production",
    re.IGNORECASE,
)
INDIRECT = re.compile(
    r"^(gl|gi)$|genetic|synthetic|dosage|phenotyp|epista|suppress|control|regulat|activat|inhibit"
    r"|repress|stimulat|express|transcription|catalysis|state.change|neighbor.of|predicted$"
    r"|^(in|de)creases|^tf[\W_]|^pathway$|shared.protein.domains",
    re.IGNORECASE,
)
# Pathway Commons lists the nodes below the edges, with their type where the relation was.
NODE_ROW = re.compile(r"PARTICIPANT_TYPE|((Protein|SmallMolecule|[DR]na(Region)?)Reference;?)+")
OTHER_MOLECULE = re.compile(
    r"(chebi|chembl|pubchem|rnacentral|complex ?portal|complex|reactome)[\w .]*:|CHEMBL\d",
    re.IGNORECASE,
)
OTHER_NODE_TYPE = re.compile(
    r"small.?molecule|chemical|compound|drug|metabolite|complex|\w*rna|dna|phenotype|stimulus"
    r"|pathway|disease|protein.?family",
    re.IGNORECASE,
)
MAX_KINDS = 30

EXPERIMENTS, SPECIES, ALL = "experiments", "species", "all"
# Each choice in words, for reports and the methods paragraph.
EVIDENCE = {
    EXPERIMENTS: "experiments in this species",
    SPECIES: "all evidence from this species, and none transferred from others",
    ALL: "all evidence, including any transferred from other species",
}
LACKS_EVIDENCE = "not the chosen kind of evidence"  # a reason for dropping a row
_EVIDENCE_NOTE = "interactions rest on "


def is_known_relation(text: str) -> bool:
    return bool(CONTACT.fullmatch(text.strip("()")) or why_no_contact(text))


def holds_relations(cells: list[str]) -> bool:
    """For a column without a telling name. A description may use such words too, but varies."""
    is_known = 2 * sum(map(is_known_relation, cells)) > len(cells)
    return is_known and len(set(cells)) <= MAX_KINDS and max(map(len, cells)) < 50


@lru_cache(maxsize=4096)
def why_no_contact(relation: str) -> str | None:
    """The reason to drop a link of this kind. Unknown kinds stay, as do lists with one contact."""
    reasons = [_reason(part.strip("() ")) for part in re.split("[|;,]", relation)]
    return reasons[0] if all(reasons) else None


def _reason(relation: str) -> str | None:
    if WITH_OTHER_MOLECULE.search(relation):
        return NOT_PROTEIN
    return NOT_PHYSICAL if INDIRECT.search(relation) else None


def chosen_evidence(given: str | None) -> str | None:
    """Raises InputError unless it is None or one of `EVIDENCE`."""
    choice = given and given.strip().lower()
    if choice and choice not in EVIDENCE:
        raise InputError(f"the evidence {given!r} is unknown; use {', '.join(EVIDENCE)}")
    return choice or None


def note_evidence(report: ReadReport, evidence: str) -> None:
    report.note(_EVIDENCE_NOTE + EVIDENCE[evidence])


def evidence_used(read: Mapping[str, Any]) -> str | None:
    """The words in `EVIDENCE` for a report's `as_dict()`. None if the file does not tell."""
    return next(
        (n.removeprefix(_EVIDENCE_NOTE) for n in read["notes"] if n.startswith(_EVIDENCE_NOTE)),
        None,
    )


def warn_of_circularity(report: ReadReport, cause: str, how: str = "") -> None:
    report.warn(
        f"{cause}, so a verdict of conservation may assume what it tests. To use experiments in "
        f"this species only, set evidence to experiments{how}"
    )

"""Telling contacts between proteins from the other links that network files hold."""

from __future__ import annotations

import re
from functools import lru_cache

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

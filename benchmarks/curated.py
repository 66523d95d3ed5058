"""Judging calls against the curated complexes of a network's own species."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Set
from pathlib import Path

import graphmotif
from graphmotif.readers.identifiers import without_taxon

FEWEST_SHARED, LEAST_OVERLAP = 3, 0.5
# By network: files under complexes/, with the organism to keep. Those that name no protein of the
# network drop out, so yeast has one file for UniProt accessions and one for ORF names.
CURATED = {
    "yeast": [("complexportal_559292.tsv.gz", None), ("CYC2008_complex.tab.gz", None)],
    "human": [("complexportal_9606.tsv.gz", None), ("corum3.0_allComplexes.txt.gz", "human")],
}


class Curated:
    def __init__(self, data: Path, network: str, proteins: Collection[str]) -> None:
        protein_of = {without_taxon(protein): protein for protein in proteins}
        cut = {
            frozenset(protein_of[member] for member in one.members if member in protein_of)
            for name, organism in CURATED[network]
            for one in graphmotif.read_complexes(data / "complexes" / name, organism).values()
        }
        self._with_protein = defaultdict(list)
        for complex_ in sorted((one for one in cut if len(one) >= FEWEST_SHARED), key=sorted):
            for protein in complex_:
                self._with_protein[protein].append(complex_)

    def recovered_by(self, call: Set[str]) -> frozenset[str] | None:
        """The curated complex most like the call, if the two are alike enough."""

        def overlap(complex_: frozenset[str]) -> float:
            return len(complex_ & call) ** 2 / (len(complex_) * len(call))

        touched = [one for protein in sorted(call) for one in self._with_protein[protein]]
        best = max(touched, key=overlap, default=frozenset())
        is_alike = len(best & call) >= FEWEST_SHARED and overlap(best) >= LEAST_OVERLAP
        return best if is_alike else None

    def belongs_with(self, added: str, matched: Set[str]) -> bool:
        return any(len(one & matched) >= 2 for one in self._with_protein[added])

"""The homologues from which matches by evidence are made, for a run and for a query alike.

Members are searched against a whole proteome, and what they hit against their own species, unless
the user's own hits take the place of that. What is found for a member depends on the two FASTA
files alone, and not on the other members.
"""

from __future__ import annotations

import logging
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from graphmotif.homology.aligners import (
    DEEP,
    FALLBACK,
    FALLBACK_WARNING,
    OF_PROTEOMES,
    Aligner,
    fastest_installed,
)
from graphmotif.homology.stores import Stores, digest
from graphmotif.homology.supplied import Listed
from graphmotif.readers.complexes.complex import Complex, proteins_in
from graphmotif.readers.prepared import load_complex_list, load_proteins, load_proteome
from graphmotif.readers.proteins.proteome import Proteins, Proteome
from graphmotif.records import CLEAR_EVALUE, Homologue, Homologues, load, save

DEEP_EVALUE = 100.0
CLEAR_BITS = 60  # a member without so strong a hit gets the deep search
UNSEEN_BITS = 40  # a pair that the aligner does not report scores about this at most
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"

MOSTLY_MEMBERS = 0.9  # of a FASTA's proteins
NO_SEARCH = (
    "homologues were taken from a supplied table, and no sequences were searched. Such a table "
    "cannot show diverged subunits, nor any protein that it leaves out, for which a paralogue may "
    "then stand in. To find those, give both FASTA files, and no table or one of orthologues"
)
MEMBERS_ALONE = (
    "the FASTA of {} holds hardly more than the members, so a hit counts as reciprocal even if its "
    "protein is closer to another protein of their species, and scores may be too high. Give the "
    "whole species' FASTA to check that"
)
logger = logging.getLogger(__name__)


Hits = dict[str, dict[str, tuple[float, float]]]  # by query and subject: E-value and bit score


@dataclass
class ProteomeSearch:
    """Hits are stored under `root`. With `is_optional` it is no error if they cannot be."""

    aligner: str | None  # by default the fastest that is installed
    root: Path
    threads: int
    is_optional: bool = False
    versions: set[str] = field(default_factory=set)  # of the aligner, once it has been used
    progress: Callable[[str, float], None] = lambda activity, share_done: None

    @property
    def is_fallback(self) -> bool:
        return self.aligner is None and fastest_installed() == FALLBACK

    def homologues(
        self, members: Set[str], species: Proteome, target: Proteome, evalue: float | None = None
    ) -> list[Homologue]:
        """Proteins are named as in the network, and those outside it as in the FASTA.

        `evalue` is the largest that is wanted.
        """
        members_of, proteins_of = defaultdict(list), defaultdict(list)
        for member in sorted(species.main_isoform.keys() & members):
            members_of[species.main_isoform[member]].append(member)
        for protein, main in target.main_isoform.items():
            proteins_of[main].append(protein)
        return [
            replace(one, query=member, subject=protein)
            for one in self._of_main_isoforms(members_of, species, target, evalue)
            for member in members_of[one.query]
            for protein in proteins_of.get(one.subject, [one.subject])
        ]

    def _of_main_isoforms(
        self, members: Iterable[str], species: Proteome, target: Proteome, evalue: float | None
    ) -> list[Homologue]:
        aligner, limit = OF_PROTEOMES[self.aligner or fastest_installed()], evalue or DEEP_EVALUE
        queries = {member: species.sequences[member] for member in members}
        aligned = self._search("searching", queries, target.sequences, aligner, CLEAR_EVALUE)
        unclear = {m: queries[m] for m in queries if _most_bits(aligned[m]) < CLEAR_BITS}
        unclear = unclear if limit > CLEAR_EVALUE else {}
        deep = self._search("searching deeper", unclear, target.sequences, DEEP, DEEP_EVALUE)
        found = {
            (member, protein): strength
            for member in queries
            for protein, strength in (aligned[member] | deep.get(member, {})).items()
            if strength[0] <= limit
        }
        candidates = {protein: target.sequences[protein] for _, protein in found}
        back = self._search(
            "searching back", candidates, species.own_sequences(), aligner, CLEAR_EVALUE
        )

        def back_share(member: str, protein: str) -> float:
            """A pair scores a little differently in each direction, so the way back counts."""
            known = back[protein].get(member) or aligned[member].get(protein)
            return min(1.0, (known[1] if known else UNSEEN_BITS) / (_most_bits(back[protein]) or 1))

        composition = cache(_root_shares)
        homologues = []
        for (member, protein), (its_evalue, bits) in sorted(found.items()):
            one, other = queries[member], candidates[protein]
            distance = float(((composition(one) - composition(other)) ** 2).sum())
            # Short sequences differ more by chance.
            unlike = (distance + 1e-3) / (5 / len(one) + 5 / len(other) + 0.01)
            lengths = min(len(one), len(other)) / max(len(one), len(other))
            traits = back_share(member, protein), len(one), round(lengths, 5), round(unlike, 3)
            homologues.append(Homologue(member, protein, its_evalue, bits, *traits))
        return homologues

    def _search(
        self,
        activity: str,
        queries: Mapping[str, str],
        subjects: Mapping[str, str],
        aligner: Aligner,
        evalue: float,
    ) -> Hits:
        if not queries:
            return {}

        def report(done: int, total: int) -> None:
            what = f"{total:,} sequence{'s' * (total != 1)} in {len(subjects):,} proteins"
            self.progress(f"{activity} for {what}", done / total)

        names = list(subjects)
        stores = Stores(self.root, list(subjects.values()), evalue, self.is_optional, report)
        found = stores.search({digest(one): one for one in queries.values()}, aligner, self.threads)
        if aligner != DEEP:
            self.versions.add(found.version)
        return {
            query: {names[subject]: (e, bits) for subject, e, bits in found.hits[digest(sequence)]}
            for query, sequence in queries.items()
        }


def _most_bits(hits: Mapping[str, tuple[float, float]]) -> float:
    return max((bits for _, bits in hits.values()), default=0)


def _root_shares(sequence: str) -> Any:
    counts = Counter(sequence)
    return np.sqrt([counts[letter] / len(sequence) for letter in AMINO_ACIDS])


def find_homologues(
    complexes: Sequence[Complex],
    species: tuple[Proteins, Proteome],
    target: tuple[Proteins, Proteome],
    table: Listed | None,
    search: ProteomeSearch,
    evalue: float | None,
) -> Homologues:
    """`evalue` is the largest that the search may give."""
    (members, own), (network, other) = species, target
    listed = table.of_members if table else []
    has_proteomes = bool(own.sequences and other.sequences) and (not table or table.is_orthology)
    wanted = set(proteins_in(complexes)) - {hit.query for hit in listed}
    found = search.homologues(wanted, own, other, evalue) if has_proteomes else []
    found += [*listed, *(table.of_others if table else ())]
    outside = sorted({one.subject for one in found} - network.listed)
    warnings = [] if has_proteomes else [NO_SEARCH]
    if search.versions and len(set(own.main_isoform.values())) > MOSTLY_MEMBERS * len(
        own.sequences
    ):
        warnings.append(MEMBERS_ALONE.format(members.name))
    if search.versions and search.is_fallback:
        warnings.append(FALLBACK_WARNING)
    return Homologues(
        found,
        {protein: other.gene_names.get(protein) for protein in outside},
        has_proteomes,
        table.unsearched if table else [],
        sorted(search.versions),
        warnings,
    )


def write_homologues(
    files: Mapping[str, str], settings: Mapping[str, Any], threads: int, folder: Path
) -> None:
    """`settings` are those of the rule `homologues`."""
    complexes = load_complex_list(files["complexes"])
    members, network = load_proteins(files["members"]), load_proteins(files["network"])
    table = load(files["listed"], Listed) if "listed" in files else None
    found = find_homologues(
        [one for one in complexes if len(one.multiset()) >= settings["min_size"]],
        (members, load_proteome(files["species_proteome"])),
        (network, load_proteome(files["target_proteome"])),
        table,
        ProteomeSearch(settings["aligner"], Path(settings["stores"]), threads),
        settings["evalue"],
    )
    for warning in found.warnings:
        logger.warning("%s", warning)
    save(folder / "homologues.json", found)

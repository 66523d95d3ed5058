"""A species' proteins: those that an input lists, and its whole FASTA with one for each gene."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from graphmotif.readers.identifiers import gene_of_isoform, without_suffix
from graphmotif.readers.proteins.name_index import GENE_NAME, UNIQUE_KINDS, NameIndex, Spellings

if TYPE_CHECKING:
    from graphmotif.readers.proteins.fasta import FastaRecord

FOREIGN_SHARE = 0.05
SHARED_STRETCH = 20  # isoforms have this many residues in a row in common


@dataclass(frozen=True)
class Proteins:
    """The proteins of a network or of a set of complexes, which are called the listed ones.

    `spellings` are their other names, and those of the rest of the FASTA by its main isoforms.
    """

    name: str
    identifiers: list[str]
    sequences: dict[str, str]
    gene_names: dict[str, str]
    spellings: Spellings = field(default_factory=dict)
    organism: str = ""  # a name or taxon, if the user gave one

    @cached_property
    def index(self) -> NameIndex:
        gene_names = {protein: [name] for protein, name in self.gene_names.items()}
        return NameIndex(self.identifiers, self.spellings, {GENE_NAME: gene_names})

    @cached_property
    def listed(self) -> frozenset[str]:
        return frozenset(self.identifiers)

    def called(self, name: str) -> list[str]:
        """The listed proteins that a name may mean. Case matters only where it has to."""
        match = self.index.find(name)
        if match is None or (match.is_ambiguous and match.kind in UNIQUE_KINDS):
            return []
        return [protein for protein in match.proteins if protein in self.listed]


@dataclass(frozen=True)
class Proteome:
    """Isoforms are no rivals of each other, so the main one of each gene stands for them all.

    `sequences` depend on the FASTA alone, and not on which of its proteins a run lists.
    """

    sequences: dict[str, str] = field(default_factory=dict)
    gene_names: dict[str, str] = field(default_factory=dict)
    # For each listed protein, of a network or of complexes, its key in `sequences`.
    main_isoform: dict[str, str] = field(default_factory=dict)
    # The few of another taxon, such as the subunits that CORUM borrows from other mammals.
    foreign: list[str] = field(default_factory=list)

    def own_sequences(self) -> dict[str, str]:
        foreign = set(self.foreign)
        return {key: sequence for key, sequence in self.sequences.items() if key not in foreign}


def make_proteome(records: Sequence[FastaRecord], listed: Mapping[str, FastaRecord]) -> Proteome:
    """`listed` has the record of each protein that a network or the complexes name."""
    mains_by_gene: dict[str, list[FastaRecord]] = defaultdict(list)
    main_of: dict[str, FastaRecord] = {}
    for record in sorted(records, key=_precedence):
        genes = list(_genes(record))
        others = (main for gene in genes for main in mains_by_gene[gene])
        main = main_of[record.id] = next((m for m in others if _are_isoforms(m, record)), record)
        for gene in genes if main is record else ():
            mains_by_gene[gene].append(record)
    mains = [main for key, main in sorted(main_of.items()) if main.id == key]
    taxa = Counter(main.taxon for main in mains)
    return Proteome(
        {main.id: main.sequence for main in mains},
        {main.id: main.gene_name for main in mains if main.gene_name},
        {name: main_of[record.id].id for name, record in listed.items()},
        [main.id for main in mains if main.taxon and taxa[main.taxon] < FOREIGN_SHARE * len(mains)],
    )


def _precedence(record: FastaRecord) -> tuple[bool, bool, int, str]:
    """Swiss-Prot goes before TrEMBL, an entry before its isoforms, and then the longest."""
    is_entry = bool(re.fullmatch(r"(\.\d+)?", record.id.removeprefix(without_suffix(record.id))))
    return not record.reviewed, not is_entry, -len(record.sequence), record.id


def _genes(record: FastaRecord) -> Iterator[str]:
    yield without_suffix(record.id)
    yield from record.gene_ids
    if record.gene_name:
        yield record.gene_name
    if gene := gene_of_isoform(record.id):
        yield gene


def _are_isoforms(main: FastaRecord, other: FastaRecord) -> bool:
    """Unrelated genes may share a name, so the sequences have to agree."""
    if without_suffix(main.id) == without_suffix(other.id):
        return True
    if main.reviewed and other.reviewed:  # Swiss-Prot has one entry for each protein
        return False
    starts = range(max(1, len(other.sequence) - SHARED_STRETCH + 1))
    return any(other.sequence[start : start + SHARED_STRETCH] in main.sequence for start in starts)

"""Gathering the spellings of a species' proteins from its FASTA headers and its mapping table."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain

from graphmotif.readers import name_index as kinds
from graphmotif.readers.fasta import FastaRecord
from graphmotif.readers.identifiers import gene_of_isoform
from graphmotif.readers.mappings import Link
from graphmotif.readers.name_index import NameIndex, Spellings

Spelling = tuple[str, str, str]  # its kind, the protein, and the name


def of_headers(records: Sequence[FastaRecord]) -> Spellings:
    return _collected(
        (kind, record.id, name)
        for record in records
        for kind, names in (
            (kinds.ALIAS, record.aliases),
            (kinds.GENE_ID, (*record.gene_ids, gene_of_isoform(record.id))),
            (kinds.GENE_NAME, (record.gene_name,)),
        )
        for name in names
        if name
    )


def of_mapping(links: Sequence[Link], index: NameIndex) -> Spellings:
    """Each end of a link is a spelling of the proteins that the other end is in `index`."""
    # UniProt gives genes with one sequence each other's names, so the one most sources give leads.
    sources = Counter(link[:2] for link in links if not link.is_synonym)
    named = sorted((link for link in links if link.is_gene_name), key=lambda x: -sources[x[:2]])
    gene_names = {link.first: link.second for link in reversed(named)}

    @cache
    def anchor(name: str) -> tuple[tuple[str, ...], bool]:
        """The proteins, and whether it is their gene's identifier. Gene names are too unsure."""
        match = index.find(name)
        if match is None or match.is_ambiguous or match.kind in kinds.NAME_KINDS:
            return (), False
        return match.proteins, match.kind != kinds.IDENTIFIER

    def spellings(link: Link) -> Iterable[Spelling]:
        for known, other in (link[:2], link[1::-1]):
            proteins, is_gene = anchor(known)
            kind = kinds.MAPPED_TO_GENE if is_gene else kinds.MAPPED
            if link.is_synonym:
                kind = kinds.SYNONYM
            elif link.is_gene_name and other == link.second:
                kind = kinds.MAPPED_NAME
            for protein in proteins:
                yield kind, protein, other
                # STRING links an accession and a gene name only through its own identifier.
                if other in gene_names and other == link.first and not link.is_synonym:
                    yield kinds.MAPPED_NAME, protein, gene_names[other]

    return _collected(spelling for link in chain(named, links) for spelling in spellings(link))


def mapped_gene_names(spellings: Spellings) -> dict[str, str]:
    return {protein: names[0] for protein, names in spellings.get(kinds.MAPPED_NAME, {}).items()}


def owners_of_records(
    records: Sequence[FastaRecord],
    chosen: Mapping[str, FastaRecord],
    candidates: Mapping[str, Sequence[str]],
    main_isoform: Mapping[str, str],
) -> dict[str, list[str]]:
    """By record, the listed proteins that it stands for, or else the main isoform of its gene.

    For each listed protein, `chosen` has its record and `candidates` all that its name fits.
    """
    direct, of_gene = defaultdict(list), defaultdict(list)
    for protein, record in chosen.items():
        direct[record.id].append(protein)
        for gene in (main_isoform[record.id], *record.gene_ids):
            of_gene[gene].append(protein)
    fitting = defaultdict(list)
    for protein, keys in candidates.items():
        for key in keys:
            fitting[key].append(protein)

    def owners(record: FastaRecord) -> list[str]:
        main = main_isoform[record.id]
        of_isoforms = (p for gene in (main, *record.gene_ids) for p in of_gene.get(gene, ()))
        found = direct.get(record.id) or fitting.get(record.id) or list(dict.fromkeys(of_isoforms))
        return found or [main]

    return {record.id: owners(record) for record in records}


def handed_over(
    owners: Mapping[str, Sequence[str]], of_records: Iterable[Spellings], own: Spellings
) -> Spellings:
    """The spellings of records as those of their `owners`, together with the owners' `own`."""
    identifiers = {kinds.RECORD: {record: [record] for record in owners}}
    inherited = (
        (kind, owner, name)
        for spellings in (identifiers, *of_records)
        for kind, record, name in _listed(spellings)
        for owner in owners[record]
    )
    return _collected([*inherited, *_listed(own)])


def _listed(spellings: Spellings) -> Iterable[Spelling]:
    for kind, by_protein in spellings.items():
        yield from (
            (kind, protein, name) for protein, names in by_protein.items() for name in names
        )


def _collected(spellings: Iterable[Spelling]) -> Spellings:
    collected: Spellings = {}
    for kind, protein, name in dict.fromkeys(spellings):
        collected.setdefault(kind, {}).setdefault(protein, []).append(name)
    return collected

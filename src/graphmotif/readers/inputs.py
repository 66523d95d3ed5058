"""Reading a network, or a species' complexes, together with the sequences of their proteins."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from graphmotif.errors import LimitError
from graphmotif.files import StrPath
from graphmotif.readers.complexes import Complex, load_complexes
from graphmotif.readers.complexes.loading import count_members
from graphmotif.readers.fasta import FastaRecord, read_fasta
from graphmotif.readers.name_index import GENE_NAME, UNIQUE_KINDS, NameIndex, Spellings
from graphmotif.readers.networks import Network, load_network
from graphmotif.readers.proteome import Proteome
from graphmotif.readers.report import ReadReport
from graphmotif.readers.sequences import (
    Found,
    SpeciesFiles,
    bar_test,
    check_coverage,
    second_spellings,
)
from graphmotif.readers.spellings import of_headers

MAX_FASTA_MEMBERS = 1000
NETWORK_TITLE, COMPLEXES_TITLE = "Network {}", "Complexes of {}"
PROTEOME_TITLE = "Proteome {}, without a network"
MEMBERS_TITLE = "The members"
Data = TypeVar("Data")
Fasta = tuple[list[FastaRecord], ReadReport | None]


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
class Input(Generic[Data]):
    """What was read for one row of a sheet."""

    title: str
    data: Data
    proteins: Proteins
    reports: list[ReadReport]
    proteome: Proteome  # empty without a FASTA

    def describe(self) -> str:
        return describe(self.title, self.reports)


def describe(title: str, reports: Iterable[ReadReport]) -> str:
    return "\n".join([title, *(report.describe() for report in reports)]) + "\n"


def read_network_input(
    name: str, files: Mapping[str, str], options: Mapping[str, Any], min_coverage: float
) -> Input[Network]:
    """With sequences alone, the network has no proteins."""
    if "data" not in files:
        records, report = read_fasta(files["sequences"])
        species = SpeciesFiles(records, files.get("mapping"), [])
        empty = Network([], np.empty((0, 2), np.int32), None, {}, report)
        proteins, proteome = identified(name, species, [], {}, {}, options)
        reports = with_mapping([report], species)
        return Input(PROTEOME_TITLE.format(name), empty, proteins, reports, proteome)
    network = load_network(files["data"], **{"merge_isoforms": True, **options})
    names, gene_names = network.proteins, network.gene_names
    species, found, reports = _look_up(names, gene_names, files, _fasta(files), min_coverage)
    if twice := second_spellings(found):
        found = _without_second_spellings(found, twice, network.report)
        network = network.renamed(twice)
    names, gene_names = network.proteins, network.gene_names
    proteins, proteome = identified(name, species, names, found, gene_names, options)
    reports = [network.report, *reports]
    return Input(NETWORK_TITLE.format(name), network, proteins, reports, proteome)


def read_complexes_input(
    name: str, files: Mapping[str, str], options: Mapping[str, Any], min_coverage: float
) -> Input[list[Complex]]:
    fasta = _fasta(files)
    by_id, report = load_complexes(files["data"], is_name=bar_test(fasta[0]), **options)
    complexes = list(by_id.values())
    listed = {protein: gene for one in complexes for protein, gene in one.gene_names.items()}
    species, found, reports = _look_up(proteins_in(complexes), listed, files, fasta, min_coverage)
    if twice := second_spellings(found):
        complexes = [one.renamed(twice) for one in complexes]
        found = _without_second_spellings(found, twice, report)
        count_members(complexes, report)
    # A FASTA's gene names are newer than those of a database of complexes.
    named = {key for key, one in found.items() if one.record and one.record.gene_name}
    listed = {protein: gene for protein, gene in listed.items() if protein not in named}
    proteins, proteome = identified(name, species, proteins_in(complexes), found, listed, options)
    return Input(COMPLEXES_TITLE.format(name), complexes, proteins, [report, *reports], proteome)


def read_complex_fasta(path: StrPath) -> Input[Complex]:
    """A complex whose members are the records of a FASTA file."""
    records, report = read_fasta(path)
    if len(records) > MAX_FASTA_MEMBERS:
        raise LimitError(
            f"holds {len(records):,} sequences, and a complex may have {MAX_FASTA_MEMBERS:,}; "
            "is this the network's FASTA?",
            path,
        )
    name, sequences = Path(path).name, {record.id: record.sequence for record in records}
    gene_names = {record.id: record.gene_name for record in records if record.gene_name}
    members = Proteins(name, list(sequences), sequences, gene_names, of_headers(records))
    proteome = Proteome(sequences, gene_names, {key: key for key in sequences})
    return Input(MEMBERS_TITLE, Complex(name, name, tuple(sequences)), members, [report], proteome)


def proteins_in(complexes: Iterable[Complex]) -> list[str]:
    return sorted({p for one in complexes for m in one.members for p in one.proteins_of(m)})


def identified(
    name: str,
    species: SpeciesFiles,
    identifiers: list[str],
    found: Mapping[str, Found],
    gene_names: Mapping[str, str],
    options: Mapping[str, Any],
) -> tuple[Proteins, Proteome]:
    sequences, genes, spellings, proteome = species.identities(identifiers, found, gene_names)
    organism = str(options.get("organism") or "")
    return Proteins(name, identifiers, sequences, genes, spellings, organism), proteome


def with_mapping(reports: list[ReadReport], species: SpeciesFiles) -> list[ReadReport]:
    return [*reports, species.mapping_report] if species.mapping_report else reports


def _without_second_spellings(
    found: Mapping[str, Found], twice: Mapping[str, str], report: ReadReport
) -> dict[str, Found]:
    report.note(
        f"{len(twice):,} name(s) were read as another name of the same protein, such as "
        f"{' as '.join(next(iter(twice.items())))}"
    )
    return {key: one for key, one in found.items() if key not in twice}


def _fasta(files: Mapping[str, str]) -> Fasta:
    return read_fasta(files["sequences"]) if "sequences" in files else ([], None)


def _look_up(
    names: Sequence[str],
    gene_names: Mapping[str, str],
    files: Mapping[str, str],
    fasta: Fasta,
    min_coverage: float,
) -> tuple[SpeciesFiles, dict[str, Found], list[ReadReport]]:
    records, report = fasta
    species = SpeciesFiles(records, files.get("mapping"), names)
    found = species.find(names, gene_names)
    if report:
        check_coverage(report, species, names, found, files["data"], min_coverage)
    return species, found, with_mapping([report] if report else [], species)

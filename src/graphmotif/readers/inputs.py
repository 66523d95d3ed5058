"""Reading a network, or a species' complexes, together with the sequences of their proteins."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from graphmotif.errors import LimitError
from graphmotif.files import StrPath
from graphmotif.readers.complexes.complex import Complex, proteins_in
from graphmotif.readers.proteins.fasta import FastaRecord, read_fasta
from graphmotif.readers.proteins.proteome import Proteins, Proteome
from graphmotif.readers.proteins.species_files import (
    Found,
    SpeciesFiles,
    bar_test,
    check_coverage,
    header_spellings,
    second_spellings,
)
from graphmotif.readers.read_report import (
    COMPLEXES_TITLE,
    MEMBERS_TITLE,
    NETWORK_TITLE,
    PROTEOME_TITLE,
    ReadReport,
    describe,
)

if TYPE_CHECKING:
    from graphmotif.readers.networks.network import Network

MAX_FASTA_MEMBERS = 1000
Data = TypeVar("Data")
Fasta = tuple[list[FastaRecord], ReadReport | None]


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


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Reading makes a great many small objects that stay, and Python would scan them over again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_garbage_collection()
def read_network_input(
    name: str, files: Mapping[str, str], options: Mapping[str, Any], min_coverage: float
) -> Input[Network]:
    """With sequences alone, the network has no proteins."""
    # A job reads a network or complexes, and would wait for the other's readers in vain.
    from graphmotif.readers.networks.network import Network
    from graphmotif.readers.networks.network_formats import load_network

    if "data" not in files:
        records, report = read_fasta(files["sequences"])
        species = SpeciesFiles(records, files.get("mapping"), [])
        empty = Network.empty(report)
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


@_without_garbage_collection()
def read_complexes_input(
    name: str, files: Mapping[str, str], options: Mapping[str, Any], min_coverage: float
) -> Input[list[Complex]]:
    from graphmotif.readers.complexes.complex_formats import count_members, load_complexes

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
    members = Proteins(name, list(sequences), sequences, gene_names, header_spellings(records))
    proteome = Proteome(sequences, gene_names, {key: key for key in sequences})
    return Input(MEMBERS_TITLE, Complex(name, name, tuple(sequences)), members, [report], proteome)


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

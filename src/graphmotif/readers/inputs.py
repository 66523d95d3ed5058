"""Reading a network, or a species' complexes, together with the sequences of their proteins."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from graphmotif.errors import LimitError
from graphmotif.files import StrPath
from graphmotif.readers.complexes import Complex, load_complexes
from graphmotif.readers.fasta import read_fasta
from graphmotif.readers.networks import Network, load_network
from graphmotif.readers.proteome import Proteome, make_proteome
from graphmotif.readers.report import ReadReport
from graphmotif.readers.sequences import attach_sequences

MAX_FASTA_MEMBERS = 1000
NETWORK_TITLE, COMPLEXES_TITLE = "Network {}", "Complexes of {}"
PROTEOME_TITLE = "Proteome {}, without a network"
MEMBERS_TITLE = "The members"
Data = TypeVar("Data")


@dataclass(frozen=True)
class Proteins:
    """The proteins of a network or of a set of complexes."""

    name: str
    identifiers: list[str]
    sequences: dict[str, str]
    gene_names: dict[str, str]

    def called(self, name: str) -> list[str]:
        """The proteins with this identifier or gene name. Case matters only where it has to."""
        for spell in (str, str.upper):
            found = [
                protein
                for protein in self.identifiers
                if spell(name) in (spell(protein), spell(self.gene_names.get(protein, protein)))
            ]
            if found:
                break
        return found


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
        empty = Network([], np.empty((0, 2), np.int32), None, {}, report)
        proteins, proteome = Proteins(name, [], {}, {}), make_proteome(records, {})
        return Input(PROTEOME_TITLE.format(name), empty, proteins, [report], proteome)
    network = load_network(files["data"], **{"merge_isoforms": True, **options})
    proteins, reports, proteome = _proteins(
        name, network.proteins, files, min_coverage, network.gene_names
    )
    reports = [network.report, *reports]
    return Input(NETWORK_TITLE.format(name), network, proteins, reports, proteome)


def read_complexes_input(
    name: str, files: Mapping[str, str], options: Mapping[str, Any], min_coverage: float
) -> Input[list[Complex]]:
    by_id, report = load_complexes(files["data"], **options)
    complexes = list(by_id.values())
    proteins, reports, proteome = _proteins(name, proteins_in(complexes), files, min_coverage, {})
    listed = {protein: gene for one in complexes for protein, gene in one.gene_names.items()}
    proteins = replace(proteins, gene_names=listed | proteins.gene_names)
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
    members = Proteins(name, list(sequences), sequences, gene_names)
    proteome = Proteome(sequences, gene_names, {key: key for key in sequences})
    return Input(MEMBERS_TITLE, Complex(name, name, tuple(sequences)), members, [report], proteome)


def proteins_in(complexes: Iterable[Complex]) -> list[str]:
    return sorted({p for one in complexes for m in one.members for p in one.proteins_of(m)})


def _proteins(
    name: str,
    identifiers: list[str],
    files: Mapping[str, str],
    min_coverage: float,
    gene_names: dict[str, str],
) -> tuple[Proteins, list[ReadReport], Proteome]:
    if "sequences" not in files:
        return Proteins(name, identifiers, {}, gene_names), [], Proteome()
    sequences, gene_names, report, proteome = attach_sequences(
        identifiers,
        files["sequences"],
        files.get("mapping"),
        min_coverage=min_coverage,
        source=files["data"],
        known_gene_names=gene_names,
    )
    return Proteins(name, identifiers, sequences, gene_names), [report], proteome

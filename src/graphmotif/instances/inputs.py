"""Reading users' files once into a normal form that later stages load quickly."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from graphmotif.errors import LimitError
from graphmotif.files import StrPath, atomic_path, read_json, sha256_of, write_json
from graphmotif.readers.complexes import Complex, load_complexes
from graphmotif.readers.fasta import read_fasta
from graphmotif.readers.networks import Network, load_network
from graphmotif.readers.report import ReadReport
from graphmotif.readers.sequences import attach_sequences
from graphmotif.sources.databases import DOWNLOADS

MAX_FASTA_MEMBERS = 1000


@dataclass(frozen=True)
class Proteins:
    """The proteins of a network or of a set of complexes."""

    name: str
    identifiers: list[str]
    sequences: dict[str, str]
    gene_names: dict[str, str]

    @staticmethod
    def load(path: StrPath) -> Proteins:
        return Proteins(**read_json(path))


def read_network_input(
    name: str, files: Mapping[str, str], options: Mapping[str, Any], min_coverage: float
) -> tuple[Network, Proteins, list[ReadReport]]:
    network = load_network(files["data"], **options)
    proteins, reports = _proteins(name, network.proteins, files, min_coverage, network.gene_names)
    return network, proteins, [network.report, *reports]


def read_complexes_input(
    name: str, files: Mapping[str, str], options: Mapping[str, Any], min_coverage: float
) -> tuple[dict[str, Complex], Proteins, list[ReadReport]]:
    complexes, report = load_complexes(files["data"], **options)
    proteins, reports = _proteins(name, proteins_in(complexes.values()), files, min_coverage, {})
    listed = {p: gene for one in complexes.values() for p, gene in one.gene_names.items()}
    return complexes, replace(proteins, gene_names=listed | proteins.gene_names), [report, *reports]


def read_complex_fasta(path: StrPath) -> tuple[Complex, Proteins, ReadReport]:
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
    return Complex(name, name, tuple(sequences)), members, report


def proteins_in(complexes: Iterable[Complex]) -> list[str]:
    return sorted({p for one in complexes for m in one.members for p in one.proteins_of(m)})


def _proteins(
    name: str,
    identifiers: list[str],
    files: Mapping[str, str],
    min_coverage: float,
    gene_names: dict[str, str],
) -> tuple[Proteins, list[ReadReport]]:
    if "sequences" not in files:
        return Proteins(name, identifiers, {}, gene_names), []
    sequences, gene_names, report = attach_sequences(
        identifiers,
        files["sequences"],
        files.get("mapping"),
        min_coverage=min_coverage,
        source=files["data"],
        known_gene_names=gene_names,
    )
    return Proteins(name, identifiers, sequences, gene_names), [report]


def prepare_network(
    name: str,
    files: Mapping[str, str],
    options: Mapping[str, Any],
    min_coverage: float,
    out: Mapping[str, str],
) -> None:
    """Write `out["edges"]`, `out["proteins"]` and `out["report"]`."""
    network, proteins, reports = read_network_input(name, files, options, min_coverage)
    scores = np.empty(0) if network.scores is None else network.scores
    with atomic_path(out["edges"]) as scratch, scratch.open("wb") as handle:
        np.savez(handle, edges=network.edges, scores=scores)
    _write_common(f"Network {name}", proteins, reports, files, out)


def prepare_complexes(
    name: str,
    files: Mapping[str, str],
    options: Mapping[str, Any],
    min_coverage: float,
    out: Mapping[str, str],
) -> None:
    """Write `out["complexes"]`, `out["proteins"]` and `out["report"]`."""
    complexes, proteins, reports = read_complexes_input(name, files, options, min_coverage)
    write_json(out["complexes"], [asdict(one) for one in complexes.values()])
    _write_common(f"Complexes of {name}", proteins, reports, files, out)


def load_prepared_complexes(path: StrPath) -> list[Complex]:
    return [Complex(**one | {"members": tuple(one["members"])}) for one in read_json(path)]


def describe(title: str, reports: Iterable[ReadReport]) -> str:
    return "\n".join([title, *(report.describe() for report in reports)]) + "\n"


def _write_common(
    title: str,
    proteins: Proteins,
    reports: list[ReadReport],
    files: Mapping[str, str],
    out: Mapping[str, str],
) -> None:
    write_json(out["proteins"], asdict(proteins))
    sources = {path: {"sha256": sha256_of(path)} for path in files.values()}
    for path, facts in sources.items():
        if path.startswith(DOWNLOADS) and Path(f"{path}.json").is_file():
            facts |= read_json(f"{path}.json")
    write_json(
        out["report"],
        {
            "text": describe(title, reports),
            "reads": [report.as_dict() for report in reports],
            "files": sources,
        },
    )

"""The offline example: simulated species, written as the files that a user would supply."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from graphmotif.files import StrPath, write_fasta, write_text
from graphmotif.sources.hard_cases import add_hard_cases
from graphmotif.sources.simulation import Simulation, simulate

SPECIES = ("alpha", "beta", "gamma")
NETWORKS = ("alpha", "beta")


def write_example(folder: StrPath, seed: int) -> None:
    """Write each species' FASTA, complexes and network, and the known answers in `truth.tsv`."""
    simulation = simulate(SPECIES, NETWORKS, seed)
    add_hard_cases(simulation, seed)
    for name in SPECIES:
        _write_species(Path(folder), name, simulation, seed)
    _write_table(
        Path(folder) / "truth.tsv",
        ("species", "network", "complex", "planted", "insertions", "deletions"),
        (
            (*pair, fate.planted, fate.insertions, fate.deletions)
            for *pair, fate in simulation.truth()
        ),
        seed,
    )


def _write_species(folder: Path, name: str, simulation: Simulation, seed: int) -> None:
    species = simulation.species[name]
    ids = {gene: f"{name.upper()}{number:04}" for number, gene in enumerate(species.sequences, 1)}
    records = (
        (f"{ids[gene]} GN={gene} synthetic", sequence)
        for gene, sequence in species.sequences.items()
    )
    write_fasta(folder / f"{name}.fasta", records)
    _write_table(
        folder / f"{name}.complexes.tsv",
        ("complex_id", "name", "members"),
        (
            (complex_id, f"Synthetic complex {complex_id}", ";".join(ids[gene] for gene in genes))
            for complex_id, genes in simulation.complexes_of(name).items()
        ),
        seed,
    )
    if species.edges:
        _write_table(
            folder / f"{name}.network.tsv",
            ("protein_a", "protein_b", "score"),
            ((ids[one], ids[other], score) for (one, other), score in species.edges.items()),
            seed,
        )


def _write_table(
    path: Path, header: Sequence[str], rows: Iterable[Sequence[object]], seed: int
) -> None:
    lines = [f"# Synthetic data from seed {seed}: these are not real proteins.", "\t".join(header)]
    lines += ["\t".join("" if cell is None else str(cell) for cell in row) for row in rows]
    write_text(path, "\n".join(lines) + "\n")

"""Loading the prepared inputs of a finished run."""

from __future__ import annotations

from pathlib import Path

from graphmotif.instances.coloring import Pair
from graphmotif.readers.complexes.complex import Complex
from graphmotif.readers.prepared import load_complex_list


def pair_files(results: Path, species: str, network: str) -> dict[str, Path]:
    hits = next(results.glob(f"work/pairs-*/hits/*/*/{species}_{network}"))
    return {
        "members": results / "work/species" / species / "proteins.json",
        "network": results / "work/networks" / network / "proteins.json",
        "edges": results / "work/networks" / network / "edges.npz",
        "hits": hits / "hits.tsv",
        "hit_report": hits / "report.json",
    }


def load_pair(results: Path, species: str, network: str) -> Pair:
    return Pair.load(pair_files(results, species, network))


def load_complexes(results: Path, species: str) -> list[Complex]:
    return load_complex_list(results / "work/species" / species / "complexes.json")

"""How many of STRING's interactions are left with each choice of evidence and minimum score.

    python -m benchmarks.string_evidence FILE ...

Each FILE is one organism's `protein.physical.links.full` file.
"""

from __future__ import annotations

import sys
from pathlib import Path

from benchmarks.measuring import print_table
from graphmotif.readers.networks.network_formats import load_network

CHOICES = [("all", None), ("all", 0.7), *(("experiments", s) for s in (None, 0.4, 0.7, 0.9))]


def row(path: Path) -> list[str]:
    networks = (load_network(path, evidence=kind, min_score=least) for kind, least in CHOICES)
    return [path.name, *(f"{len(network.edges):,}" for network in networks)]


if __name__ == "__main__":
    titles = [f"`{kind}`" + (f", from {least}" if least else "") for kind, least in CHOICES]
    print_table(["File", *titles], (row(Path(name)) for name in sys.argv[1:]))

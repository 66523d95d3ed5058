"""The sizes of a finished run's inputs, and the counts of its conservation analysis if it has one.

python -m benchmarks.run_counts results/snapshot
"""

from __future__ import annotations

import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.finished_run import load_pair
from graphmotif import read_results


def print_inputs(results: Path, pairs: pd.DataFrame) -> None:
    for species, network in pairs.drop_duplicates("network").to_numpy():
        pair = load_pair(results, species, network)
        degrees = np.diff(pair.graph.start)
        hub = pair.network.identifiers[degrees.argmax()]
        print(
            f"The {network} network: {len(degrees):,} proteins, {degrees.sum() // 2:,} "
            f"interactions; {pair.network.gene_names.get(hub, hub)} has {degrees.max():,} partners"
        )
    for species, network in pairs.drop_duplicates("species").to_numpy():
        members = load_pair(results, species, network).members
        share = len(members.sequences) / len(members.identifiers)
        print(f"The {species} complexes: {share:.0%} of the members have a sequence")


def print_conservation(results: Path, summary: pd.DataFrame) -> None:
    summary = summary[~summary["reason"].isin(["too small", "too large"])]
    proven, unproven = ((summary["status"] == status).sum() for status in ("found", "unproven"))
    print(f"{len(summary):,} searches: {proven:,} matches proven best, {unproven:,} unproven")
    print(summary["verdict"].value_counts().to_string(header=False))
    # The tables list every variant; the closing message counts them once, for each network.
    pattern = r"([\d,]+) of .* Resting on one interaction: ([\d,]+)"
    lines = re.findall(pattern, (results / "summary.txt").read_text())
    once, on_one = (sum(int(line[n].replace(",", "")) for line in lines) for n in (0, 1))
    print(
        f"Conserved, with variants counted once: {once:,}, of which {on_one:,} on one interaction"
    )


def main(results: Path) -> None:
    tables = read_results(results)
    print_inputs(results, tables["complexes"][["species", "network"]])
    if "conservation_summary" in tables:
        print_conservation(results, tables["conservation_summary"])


if __name__ == "__main__":
    main(Path(sys.argv[1]))

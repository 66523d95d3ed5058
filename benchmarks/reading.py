"""Time and peak memory of reading a synthetic network the size of human STRING.

python benchmarks/reading.py [--rows N]
"""

from __future__ import annotations

import argparse
import gzip
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from graphmotif.readers.networks.network_formats import load_network

PROTEINS = 19_500
TARGET_SECONDS = 60
TARGET_MIB = 2048


class Measurement(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mib: float
    outcome: str


def write_links(path: Path, rows: int) -> str:
    """As in STRING: each edge in both directions, rows grouped by protein, most scores low."""
    random = np.random.default_rng(0)
    names = [f"9606.ENSP{n:011d}" for n in random.choice(500_000, PROTEINS, replace=False)]
    pairs = random.integers(PROTEINS, size=(rows // 2, 2))
    scores = np.minimum(999, 150 + random.exponential(150, len(pairs))).astype(int)
    links = np.column_stack([np.vstack([pairs, pairs[:, ::-1]]), np.tile(scores, 2)])
    links = links[np.argsort(links[:, 0], kind="stable")]
    with gzip.open(path, "wt", compresslevel=1) as stream:
        stream.write("protein1 protein2 combined_score\n")
        for block in np.array_split(links, 100):
            stream.write("".join(f"{names[u]} {names[v]} {s}\n" for u, v, s in block.tolist()))
    return f"{len(links):,} rows, {path.stat().st_size / 2**20:.0f} MiB"


def decompress(path: Path) -> str:
    with gzip.open(path) as stream:
        size = sum(map(len, iter(lambda: stream.read(1 << 20), b"")))
    return f"{size / 2**20:.0f} MiB"


def read(path: Path, min_score: float | None) -> str:
    return f"{len(load_network(path, min_score=min_score, organism=9606).edges):,} edges"


def measure(task: Callable[..., str], *arguments: object) -> Measurement:
    start, cpu_start = time.perf_counter(), time.process_time()
    outcome = task(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak_mib = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return Measurement(
        time.perf_counter() - start, time.process_time() - cpu_start, peak_mib, outcome
    )


def measure_apart(task: Callable[..., str], *arguments: object) -> Measurement:
    """In a fresh process, so that the peak memory is this task's alone."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(measure, (task, *arguments))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=12_000_000)
    rows = parser.parse_args().rows
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "9606.protein.links.txt.gz"
        print(f"Synthetic STRING-like gzip: {measure_apart(write_links, path, rows).outcome}")
        results = {
            "Decompression alone": measure_apart(decompress, path),
            "Keeping scores from 0.7": measure_apart(read, path, 0.7),
            "Keeping all": measure_apart(read, path, None),
        }
    print(f"\n| Reading {rows:,} rows | Time | Peak memory |\n|---|---|---|")
    for name, result in results.items():
        print(f"| {name} | {result.seconds:.2g} s | {result.peak_mib:.0f} MiB |")
    print()
    for name, result in results.items():
        print(f"{name}: {result.cpu_seconds:.1f} s of processor time, {result.outcome}")
    met = all(r.seconds < TARGET_SECONDS and r.peak_mib < TARGET_MIB for r in results.values())
    print(f"Target of {TARGET_SECONDS} s and {TARGET_MIB} MiB: {'met' if met else 'MISSED'}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())

"""How time and memory grow with a network: a run's own, cut to random shares of its edges.

python -m benchmarks.growth results/large yeast human
"""

from __future__ import annotations

import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.finished_run import load_complexes, load_pair, pair_files
from benchmarks.measuring import print_row
from graphmotif.conservation.analysis import best_selection
from graphmotif.conservation.model import Model
from graphmotif.instances.coloring import EVIDENCE, Pair, Policy
from graphmotif.instances.screening import screen
from graphmotif.readers.complexes.complex import Complex
from graphmotif.readers.networks.network_formats import load_network
from graphmotif.readers.prepared import load_edges
from graphmotif.solvers.control import Control
from graphmotif.solvers.finders import find_solution

SHARES = (1 / 8, 1 / 4, 1 / 2, 1)


def exact_matches(pair: Pair, complexes: list[Complex]) -> None:
    for one in complexes:
        if screen(pair, one, Policy()).feasible:
            find_solution(pair.query(one, Policy()).pruned, Control(10))


def best_by_evidence(pair: Pair, complexes: list[Complex]) -> None:
    model, policy = Model(pair), Policy("lists", objective=EVIDENCE)
    for one in complexes:
        if screen(pair, one, policy).feasible:
            best_selection(model, pair.query(one, policy), Control(60))


def cost(work: Callable[[], object]) -> str:
    """Tracing memory slows a step, so time is taken in a run of its own."""
    work()  # loads the kernels
    started = time.process_time()
    work()
    seconds = time.process_time() - started
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{seconds:.2f} s, {peak / 2**20:.0f} MiB"


def main(results: Path, species: str, network: str) -> None:
    whole, complexes = load_pair(results, species, network), load_complexes(results, species)
    edges, scores = load_edges(pair_files(results, species, network)["edges"])
    hits = [hit for of_member in whole.hits_of.values() for hit in of_member]
    order, names = np.random.default_rng(1).permutation(len(edges)), whole.network.identifiers
    print_row(["Edges", "Reading", "Colouring, pruning and `auto`", "Best matches by evidence"])
    for share in SHARES:
        kept = np.sort(order[: round(share * len(edges))])
        pair = partial(Pair, whole.members, whole.network, edges[kept], scores[kept], hits)
        with tempfile.NamedTemporaryFile("w", suffix=".tsv") as file:
            rows = zip(edges[kept].tolist(), scores[kept].tolist(), strict=True)
            file.writelines(f"{names[a]}\t{names[b]}\t{score}\n" for (a, b), score in rows)
            file.flush()
            reading = cost(partial(load_network, file.name))
        steps = (exact_matches, best_by_evidence)
        costs = [cost(lambda step=step, pair=pair: step(pair(), complexes)) for step in steps]
        print_row([f"{len(kept):,}", reading, *costs])


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:4])

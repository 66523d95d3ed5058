"""The aligners on the snapshot: processor time against BLASTp's, and rows against its stored hits.

python -m benchmarks.aligners DIR [--blastp-share 0.2] [--pyhmmer-share 0.04] [--keep FOLDER]
"""

from __future__ import annotations

import argparse
import math
import os
import random
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.measuring import print_row
from graphmotif.config.settings import Settings, settings_from
from graphmotif.homology.aligners import ALIGNERS, version
from graphmotif.homology.network_hits import align
from graphmotif.homology.stores import digest
from graphmotif.homology.supplied import read_supplied
from graphmotif.pipeline.plan import Plan
from graphmotif.readers.complexes.complex import proteins_in
from graphmotif.readers.inputs import read_complexes_input, read_network_input
from graphmotif.readers.proteins.proteome import Proteins

# The E-value and bit score, by the digest of the query's sequence and the subject.
Rows = dict[tuple[str, str], tuple[float, float]]


def searches(settings: Settings) -> list[tuple[Proteins, dict[str, str], Rows]]:
    """Each network, the distinct sequences that a run searches in it, and BLASTp's stored rows."""
    plan, found = Plan(settings), []
    species = {
        key: read_complexes_input(one.name, one.files, one.options, 0)
        for key, one in settings.species.items()
    }
    for key, one in settings.networks.items():
        network = read_network_input(one.name, one.files, one.options, 0).proteins
        queries, rows = {}, {}
        for pair in (pair for pair in settings.pairs if pair[1] == key):
            complexes, members = species[pair[0]].data, species[pair[0]].proteins
            large = proteins_in(c for c in complexes if len(c.multiset()) >= plan.min_size)
            digests = {p: digest(members.sequences[p]) for p in large if p in members.sequences}
            queries |= {digests[p]: members.sequences[p] for p in digests}
            table = settings.supplied_hits(*pair)
            hits = read_supplied(table, complexes, members, network, plan.hit_settings()).hits
            for hit in sorted(hits, key=lambda hit: (hit.bitscore, -hit.evalue)):  # best last
                rows[digests[hit.query], hit.subject] = hit.evalue, hit.bitscore
        found.append((network, queries, rows))
    return found


def measure(
    aligner: str,
    share: float,
    network: Proteins,
    queries: dict[str, str],
    known: Rows,
    stores: Path,
) -> Counter[str]:
    """Search a seeded random share of the queries. The time is scaled to all their residues."""
    keys = random.Random(1).sample(sorted(queries), math.ceil(share * len(queries)))
    sample = {key: queries[key] for key in keys}
    before = sum(os.times()[:4])  # user and system time, of this process and of its children
    hits = align(Proteins("queries", keys, sample, {}), network, aligner, 1e-7, 1, stores).hits
    seconds = sum(os.times()[:4]) - before
    rows = {hit[:2]: hit[2:] for hit in hits}
    wanted = {pair: scores for pair, scores in known.items() if pair[0] in sample}
    shared = rows.keys() & wanted.keys()
    return Counter(
        queries=len(sample),
        seconds=seconds * sum(map(len, queries.values())) / sum(map(len, sample.values())),
        wanted=len(wanted),
        found=len(shared),
        others=len(rows) - len(shared),
        differing=sum(rows[pair] != wanted[pair] for pair in shared),
    )


def print_table(totals: dict[str, Counter[str]]) -> None:
    titles = ["Aligner", "Queries", "Processor seconds for all", "Times cheaper than `blastp`"]
    print_row([*titles, "BLASTp's rows found", "Rows not BLASTp's", "Rows with other numbers"])
    for aligner, total in totals.items():
        ratio = totals["blastp"]["seconds"] / total["seconds"]
        found = (
            f"{total['found']:,} of {total['wanted']:,} ({total['found'] / total['wanted']:.2%})"
        )
        cost = [f"{total['queries']:,}", f"{total['seconds']:,.0f}", ratio]
        print_row([f"`{aligner}`", *cost, found, f"{total['others']:,}", f"{total['differing']:,}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the snapshot's data/")
    parser.add_argument("--blastp-share", type=float, default=1, help="of each network's queries")
    parser.add_argument("--pyhmmer-share", type=float, default=1, help="the same")
    parser.add_argument("--keep", type=Path, help="a new folder, for each aligner's stores of hits")
    given = parser.parse_args()
    shares = {"blastp": given.blastp_share, "pyhmmer": given.pyhmmer_share}
    if not all(0 < share <= 1 for share in shares.values()):
        parser.error("a share is above 0 and at most 1")
    if given.keep and given.keep.exists():
        parser.error(f"{given.keep} exists, and stored hits would not be searched again")
    data = given.folder / "data"
    settings = settings_from(
        ["benchmarks/snapshot.yaml"], [f"data_dir={data}", f"hits_dir={data / 'hits'}"]
    )
    print("; ".join(map(version, ALIGNERS)))
    totals = {aligner: Counter() for aligner in ALIGNERS}
    with tempfile.TemporaryDirectory() as scratch:
        for network, queries, known in searches(settings):
            for aligner in ALIGNERS:
                stores = Path(given.keep or scratch, aligner)
                tally = measure(aligner, shares.get(aligner, 1), network, queries, known, stores)
                print(f"{aligner} in {network.name}: {dict(tally)}", flush=True)
                totals[aligner].update(tally)
    print_table(totals)


if __name__ == "__main__":
    main()

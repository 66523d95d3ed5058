"""The aligners on the snapshot: processor time against BLASTp's, and rows against its stored hits.

    python -m benchmarks.aligners DIR [--share 0.04] [--pyhmmer-share 0.04] [--keep FOLDER]

With --share, all aligners search the same random share of each network's queries. The time for all
queries is then an estimate. It cannot simply be scaled, since each call has a fixed cost, above all
DIAMOND's index of the network. So a tenth of the sample is searched too, and the line through the
two times is extended. Below a share of about 0.04, DIAMOND's times are too short for that.
"""

from __future__ import annotations

import argparse
import math
import random
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.measuring import print_table, processor_seconds, verdict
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


def timed_search(
    aligner: str, network: Proteins, queries: dict[str, str], stores: Path
) -> tuple[float, Rows]:
    before = processor_seconds()
    members = Proteins("queries", list(queries), queries, {})
    hits = align(members, network, aligner, 1e-7, 1, stores).hits
    return processor_seconds() - before, {hit[:2]: hit[2:] for hit in hits}


def residues(queries: dict[str, str]) -> int:
    return sum(map(len, queries.values()))


def further_seconds(
    aligner: str, network: Proteins, sample: dict[str, str], seconds: float, more_residues: int
) -> float:
    """What more residues would add to the `seconds` of the sample, without a call's fixed cost."""
    if not more_residues:
        return 0
    tenth = dict(list(sample.items())[::10])
    with tempfile.TemporaryDirectory() as stores:
        fewer_seconds = timed_search(aligner, network, tenth, Path(stores))[0]
    rate = max(0, seconds - fewer_seconds) / max(1, residues(sample) - residues(tenth))
    return rate * more_residues


def measure(
    aligner: str,
    share: float,
    network: Proteins,
    queries: dict[str, str],
    known: Rows,
    stores: Path,
) -> Counter[str]:
    """Search a seeded random share of the queries, and estimate the time for all by residues."""
    keys = random.Random(1).sample(sorted(queries), math.ceil(share * len(queries)))
    sample = {key: queries[key] for key in keys}
    seconds, rows = timed_search(aligner, network, sample, stores)
    further = further_seconds(
        aligner, network, sample, seconds, residues(queries) - residues(sample)
    )
    wanted = {pair: scores for pair, scores in known.items() if pair[0] in sample}
    shared = rows.keys() & wanted.keys()
    return Counter(
        queries=len(sample),
        seconds=seconds,
        for_all=seconds + further,
        wanted=len(wanted),
        found=len(shared),
        others=len(rows) - len(shared),
        differing=sum(rows[pair] != wanted[pair] for pair in shared),
    )


def print_totals(totals: dict[str, Counter[str]]) -> None:
    costs, hits = [], []
    for aligner, total in totals.items():
        speed = totals["blastp"]["for_all"] / total["for_all"]
        recall = total["found"] / max(1, total["wanted"])
        costs.append([f"`{aligner}`", total["for_all"] / 60, f"{speed:.1f}"])
        found = f"{total['found']:,} of {total['wanted']:,} ({recall:.2%})"
        others = (f"{total[key]:,}" for key in ("others", "differing"))
        hits.append([f"`{aligner}`", f"{total['queries']:,}", found, *others])
        print(f"{aligner} took {total['seconds']:.1f} s for {total['queries']:,} queries")
        if aligner == "diamond-blastp":
            is_met = speed >= 4 and recall >= 0.995 and not total["others"]
            print(f"  4 times BLASTp's speed, 99.5% of its hits, no others: {verdict(is_met)}")
    print_table(["`aligner`", "Processor minutes", "Speed, relative to `blastp`"], costs)
    titles = ["`aligner`", "Sequences searched", "BLASTp's hits found", "Hits that BLASTp lacks"]
    print_table([*titles, "Hits with other scores"], hits)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the snapshot's data/")
    parser.add_argument("--share", type=float, default=1, help="of each network's queries")
    parser.add_argument("--pyhmmer-share", type=float, help="another share for the slowest aligner")
    parser.add_argument("--keep", type=Path, help="a new folder, for each aligner's stores of hits")
    given = parser.parse_args()
    shares = dict.fromkeys(ALIGNERS, given.share)
    if given.pyhmmer_share is not None:
        shares["pyhmmer"] = given.pyhmmer_share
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
            for aligner, share in shares.items():
                stores = Path(given.keep or scratch, aligner)
                tally = measure(aligner, share, network, queries, known, stores)
                print(f"{aligner} in {network.name}: {dict(tally)}", flush=True)
                totals[aligner].update(tally)
    print_totals(totals)


if __name__ == "__main__":
    main()

"""Whether a protein of the network is closer to some other protein of the species than to a member.

A run learns this from the members of all other complexes. A query has none, so it searches its
candidates back against the species' whole FASTA.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence

from graphmotif.conservation.model import LEAST_GAIN, Model
from graphmotif.instances.coloring import Pair
from graphmotif.readers.fasta import FastaRecord
from graphmotif.readers.hits import Hit
from graphmotif.readers.identifiers import without_suffix
from graphmotif.readers.inputs import Proteins


def rival_ratios(
    pair: Pair, species: Sequence[FastaRecord], align: Callable[[Proteins, Proteins], list[Hit]]
) -> dict[str, float]:
    """By protein: its best bit score in the species, over its best with a member.

    Both come from the same search, as a pair scores a little differently in each direction.
    """
    model, members = Model(pair), pair.members
    hits = [hit for hits in pair.hits_of.values() for hit in hits if model.gain(hit) > LEAST_GAIN]
    candidates = {hit.subject: pair.network.sequences[hit.subject] for hit in hits}
    sequences = {record.id: record.sequence for record in species}
    # A member's isoforms are no rivals.
    entries, genes = set(map(without_suffix, members.identifiers)), set(members.gene_names.values())
    own = {r.id for r in species if without_suffix(r.id) in entries or r.gene_name in genes}

    # By protein, and whether the hit is with a member.
    best: dict[tuple[str, bool], float] = defaultdict(float)
    for hit in align(_proteins(candidates), _proteins(sequences)):
        key = hit.query, hit.subject in own
        best[key] = max(best[key], hit.bitscore)
    forward = {hit.subject: hit.bitscore for hit in sorted(hits, key=lambda hit: hit.bitscore)}
    return {p: max(1, best[p, False] / (best[p, True] or forward[p])) for p in candidates}


def _proteins(sequences: dict[str, str]) -> Proteins:
    return Proteins("", list(sequences), sequences, {})

"""The hits for a query with the objective gaps, which keeps to the proteins of the network.

A run learns from the members of all other complexes whether a protein is closer to another of the
species. A query has none, so it searches its candidates back against the species' whole FASTA.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from graphmotif.conservation.model import LEAST_GAIN, Model
from graphmotif.homology.aligners import FALLBACK_WARNING
from graphmotif.homology.network_hits import Aligned, align
from graphmotif.homology.proteome_search import MEMBERS_ALONE
from graphmotif.homology.supplied import SuppliedHits
from graphmotif.instances.coloring import Pair
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.readers.identifiers import without_suffix
from graphmotif.readers.inputs import Input
from graphmotif.readers.networks.network import Network
from graphmotif.readers.proteins.fasta import FastaRecord
from graphmotif.readers.proteins.proteome import Proteins


def model_for_gaps(
    members: Proteins,
    host: Input[Network],
    species: Sequence[FastaRecord],
    table: SuppliedHits | None,
    config: Mapping[str, Any],
    threads: int,
) -> tuple[Model, list[str], list[str]]:
    """The model, the aligners' versions, and warnings."""
    searches: list[Aligned] = []

    def search(queries: Proteins, subjects: Proteins) -> list[Hit]:
        searches.append(align(queries, subjects, config["aligner"], config["evalue"], threads))
        return searches[-1].hits

    hits, exclude = (
        table.hits if table else search(members, host.proteins),
        config["conservation"]["exclude"],
    )
    pair = Pair(members, host.proteins, host.data.edges, host.data.scores, hits, exclude)
    model = Model(pair, _rival_ratios(pair, species, search) if species and not table else {})
    warnings = [FALLBACK_WARNING] * any(one.is_fallback for one in searches)
    warnings += [] if species else [MEMBERS_ALONE.format(members.name)]
    return model, list(dict.fromkeys(one.version for one in searches)), warnings


def _rival_ratios(
    pair: Pair, species: Sequence[FastaRecord], search: Callable[[Proteins, Proteins], list[Hit]]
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
    for hit in search(_proteins(candidates), _proteins(sequences)):
        key = hit.query, hit.subject in own
        best[key] = max(best[key], hit.bitscore)
    forward = {hit.subject: hit.bitscore for hit in sorted(hits, key=lambda hit: hit.bitscore)}
    return {p: max(1, best[p, False] / (best[p, True] or forward[p])) for p in candidates}


def _proteins(sequences: dict[str, str]) -> Proteins:
    return Proteins("", list(sequences), sequences, {})

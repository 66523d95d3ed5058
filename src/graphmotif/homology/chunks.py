"""Searching each distinct sequence once per network, in chunks that can run side by side.

A sequence belongs to the chunk that its digest selects, whichever species it comes from. Results
are also kept in a store named after the network's sequences, the aligner and the E-value. So a new
species, another run or a killed job searches only what was never searched.
"""

from __future__ import annotations

import hashlib
import logging
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from graphmotif.files import StrPath, read_json, write_json
from graphmotif.homology.aligners import ALIGNERS, open_database, version
from graphmotif.readers.inputs import Proteins, proteins_in
from graphmotif.readers.prepared import load_complex_list, load_proteins

logger = logging.getLogger(__name__)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def query_sequences(complexes: StrPath, proteins: Proteins, min_size: int) -> dict[str, str]:
    """The sequences of the members of complexes that are large enough to be looked for."""
    large = (one for one in load_complex_list(complexes) if len(one.multiset()) >= min_size)
    return {p: proteins.sequences[p] for p in proteins_in(large) if p in proteins.sequences}


def search_chunk(
    network: StrPath,
    species: Iterable[tuple[StrPath, StrPath]],
    chunk: int,
    settings: Mapping[str, Any],
    threads: int,
    stores: Path,
    out: StrPath,
) -> None:
    """Write one chunk's hits by query digest. `species` pairs complexes with their proteins."""
    queries = {
        key: sequence
        for complexes, proteins in species
        for sequence in query_sequences(
            complexes, load_proteins(proteins), settings["min_size"]
        ).values()
        if int(key := digest(sequence), 16) % settings["chunks"] == chunk
    }
    subjects = list(load_proteins(network).sequences.values())
    hits = _search(queries, subjects, settings["aligner"], settings["evalue"], threads, stores)
    write_json(out, {"aligner": version(settings["aligner"]), "hits": hits}, compact=True)


def _search(
    queries: Mapping[str, str],
    subjects: Sequence[str],
    aligner: str,
    evalue: float,
    threads: int,
    stores: Path,
) -> dict[str, Any]:
    store = stores / f"{aligner}-{evalue:g}-{digest(' '.join([version(aligner), *subjects]))[:16]}"
    hits: dict[str, Any] = {}
    for piece in sorted(store.glob("*.json")):
        hits |= {key: found for key, found in read_json(piece).items() if key in queries}
    missing = sorted(queries.keys() - hits.keys())
    logger.info("%d sequences were searched before, %d are searched now", len(hits), len(missing))
    if missing:
        step = ALIGNERS[aligner].queries_per_call
        with open_database(aligner, subjects) as database:
            for first in range(0, len(missing), step):
                keys = missing[first : first + step]
                found = database.search([queries[key] for key in keys], evalue, threads)
                fresh = dict(zip(keys, found, strict=True))
                write_json(store / f"{digest(' '.join(keys))}.json", fresh, compact=True)
                hits |= fresh
    return hits

"""Searching each distinct sequence once per network, in chunks that can run side by side.

A sequence belongs to the chunk that its digest selects, whichever species it comes from.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from graphmotif.files import StrPath, write_json
from graphmotif.homology.aligners import ALIGNERS
from graphmotif.homology.stores import Stores, digest
from graphmotif.readers.complexes.complex import proteins_in
from graphmotif.readers.prepared import load_complex_list, load_proteins
from graphmotif.readers.proteins.proteome import Proteins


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
    of_network = Stores(stores, subjects, settings["evalue"])
    found = of_network.search(queries, ALIGNERS[settings["aligner"]], threads)
    write_json(out, {"aligner": found.version, "hits": found.hits}, compact=True)

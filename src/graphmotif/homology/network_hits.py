"""The hits of one species' members in one network, from our search or from the user's table.

Each distinct sequence is searched once for each network, in chunks that can run side by side. It
belongs to the chunk that its digest selects, whichever species it comes from.
"""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import platformdirs

from graphmotif.files import StrPath, read_json, write_json
from graphmotif.homology.aligners import ALIGNERS, DEFAULT, FALLBACK
from graphmotif.homology.orthologues import orthologue
from graphmotif.homology.programs import has_blast
from graphmotif.homology.stores import HIT_STORES, Stores, digest
from graphmotif.homology.supplied import read_supplied
from graphmotif.homology.table_checks import own_network
from graphmotif.readers.complexes.complex import proteins_in
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.readers.prepared import load_complex_list, load_proteins
from graphmotif.readers.proteins.proteome import Proteins
from graphmotif.records import InputRecord, save
from graphmotif.sources.stored import checksum
from graphmotif.tsv import read_rows, write_tsv

logger = logging.getLogger(__name__)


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


class Aligned(NamedTuple):
    hits: list[Hit]
    version: str  # of the aligner that found them
    is_fallback: bool  # whether pyhmmer stood in for a missing BLAST+


def align(
    members: Proteins,
    network: Proteins,
    aligner: str | None,
    evalue: float,
    threads: int,
    stores: StrPath | None = None,
) -> Aligned:
    """The hits of `members` in `network`. Only sequences without stored hits are searched.

    With no `aligner` it is BLASTp, or pyhmmer if BLAST+ is needed and missing. With no `stores`
    they are the workflow's if the current folder has `resources`, and else in the user's cache.
    It is no error if they cannot be written.
    """
    root = default_stores() if stores is None else Path(stores)
    of_network = Stores(root, list(network.sequences.values()), evalue, is_optional=True)
    queries = {digest(sequence): sequence for sequence in members.sequences.values()}
    is_fallback = False
    if aligner is None and not has_blast():
        stored = of_network.blastp_hits(queries)
        is_fallback = stored is None or len(stored.hits) < len(queries)
    aligner = aligner or (FALLBACK if is_fallback else DEFAULT)
    found = of_network.search(queries, ALIGNERS[aligner], threads)
    hits = _named({p: found.hits[digest(text)] for p, text in members.sequences.items()}, network)
    return Aligned(hits, found.version, is_fallback)


def default_stores() -> Path:
    if Path(HIT_STORES).parent.is_dir():
        return Path(HIT_STORES)
    return platformdirs.user_cache_path("graphmotif") / "hits"


def write_pair_hits(
    files: Mapping[str, Any], table: str | None, settings: Mapping[str, Any], folder: Path
) -> None:
    """From the user's `table` if there is one, and otherwise from `files["chunks"]`."""
    members, network = load_proteins(files["members"]), load_proteins(files["network"])
    warnings, record = [own_network(members, network)], InputRecord()
    if table:
        complexes = load_complex_list(files["complexes"])
        supplied = read_supplied(table, complexes, members, network, settings)
        hits, read = supplied.hits, supplied.report.as_dict()
        warnings += [*supplied.warnings, *(f"{table}: {one}" for one in read.get("warnings", []))]
        facts = {table: {"sha256": checksum(table)}}
        record = InputRecord(supplied.describe(), [read], facts, supplied.unsearched)
        save(folder / "listed.json", supplied.listed())
    else:
        by_digest: dict[str, Any] = {}
        for chunk in files["chunks"]:
            by_digest |= read_json(chunk)["hits"]
        queries = query_sequences(files["complexes"], members, settings["min_size"])
        hits = _named({p: by_digest[digest(text)] for p, text in queries.items()}, network)
    for warning in filter(None, warnings):
        logger.warning("%s", warning)
    # Orthologues have no scores, and as two columns they can be another run's table.
    width = len(Hit._fields) if all(hit.is_alignment for hit in hits) else 2
    write_tsv(folder / "hits.tsv", Hit._fields[:width], sorted(hit[:width] for hit in hits))
    save(folder / "report.json", record)


def load_pair_hits(path: StrPath) -> list[Hit]:
    _, *rows = read_rows(path)
    return [
        Hit(query, subject, *map(float, scores)) if scores else orthologue(query, subject)
        for query, subject, *scores in rows
    ]


def _named(alignments: Mapping[str, Any], network: Proteins) -> list[Hit]:
    subjects = list(network.sequences)
    return [
        Hit(query, subjects[subject], evalue, bits)
        for query, found in alignments.items()
        for subject, evalue, bits in found
    ]

"""The table of hits of one species in one network, from our search or from the user."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from graphmotif.errors import InputError
from graphmotif.files import StrPath, read_json
from graphmotif.homology.aligners import open_database
from graphmotif.homology.chunks import digest, query_sequences
from graphmotif.readers.hits import Hit, read_hits
from graphmotif.readers.identifiers import without_suffix, without_taxon
from graphmotif.readers.inputs import Proteins
from graphmotif.readers.prepared import load_proteins
from graphmotif.tsv import read_tsv, unescape, write_tsv

logger = logging.getLogger(__name__)


def align(
    members: Proteins, network: Proteins, aligner: str, evalue: float, threads: int
) -> list[Hit]:
    """The hits of `members` in `network`, from one search that is not stored."""
    with open_database(aligner, list(network.sequences.values())) as database:
        found = database.search(list(members.sequences.values()), evalue, threads)
    return _named(dict(zip(members.sequences, found, strict=True)), network)


def write_pair_hits(
    files: Mapping[str, Any],
    evalue: float,
    min_size: int,
    out: StrPath,
    hit_columns: str | None = None,
) -> None:
    """From `files["supplied"]` if there is one, and otherwise from `files["chunks"]`."""
    members, network = load_proteins(files["members"]), load_proteins(files["network"])
    if "supplied" in files:
        hits = _supplied(files["supplied"], members, network, evalue, hit_columns)
    else:
        by_digest: dict[str, Any] = {}
        for chunk in files["chunks"]:
            by_digest |= read_json(chunk)["hits"]
        queries = query_sequences(files["complexes"], members, min_size)
        hits = _named({p: by_digest[digest(text)] for p, text in queries.items()}, network)
    write_tsv(out, Hit._fields, sorted(hits))


def load_pair_hits(path: StrPath) -> list[Hit]:
    return [
        Hit(row["query"], row["subject"], float(row["evalue"]), float(row["bitscore"]))
        for row in read_tsv(path)
    ]


def _named(alignments: Mapping[str, Any], network: Proteins) -> list[Hit]:
    subjects = list(network.sequences)
    return [
        Hit(query, subjects[subject], evalue, bits)
        for query, found in alignments.items()
        for subject, evalue, bits in found
    ]


def _supplied(
    path: str, members: Proteins, network: Proteins, evalue: float, columns: str | None
) -> list[Hit]:
    rows, report = read_hits(path, columns=columns)
    find_member, find_subject = _resolver(members.identifiers), _resolver(network.identifiers)
    hits, joined = [], 0
    for row in rows:
        query, subject = find_member(row.query), find_subject(row.subject)
        if query is None or subject is None:
            report.drop("query in no complex" if query is None else "subject not in the network")
            continue
        joined += 1
        if row.evalue > evalue:
            report.drop(f"E-value above {evalue:g}")
        else:
            hits.append(row._replace(query=query, subject=subject))
    if rows and not joined:
        raise InputError(
            f"no row joins a member of {members.name} (such as {members.identifiers[0]}) to a "
            f"protein of the network {network.name} (such as {network.identifiers[0]}); its first "
            f"row joins {rows[0].query} to {rows[0].subject}. Members must be the queries",
            path,
        )
    report.kept = len(hits)
    logger.log(logging.WARNING if joined < len(rows) else logging.INFO, report.describe())
    return hits


def _resolver(identifiers: Iterable[str]) -> Callable[[str], str | None]:
    """A function that finds which of `identifiers` a table means by a name.

    An exact match wins. Otherwise case, taxon prefix and version suffix are ignored, provided
    that only one identifier then fits.
    """

    def loose(identifier: str) -> str:
        return without_suffix(without_taxon(unescape(identifier)).upper())

    exact = set(identifiers)
    alike: dict[str, str | None] = {}
    for identifier in exact:
        alike[loose(identifier)] = None if loose(identifier) in alike else identifier
    return lambda name: name if name in exact else alike.get(loose(name))

"""Keeping hits, so that a sequence is searched once for each network.

A store is a folder named after the aligner, its version, the E-value and the network's sequences.
Each file in it holds the hits of some queries, by their digests. So a new species, another run or a
killed job searches only what was never searched.
"""

from __future__ import annotations

import hashlib
import logging
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from graphmotif.files import read_json, write_json
from graphmotif.homology.aligners import ALIGNERS, open_database, version
from graphmotif.homology.programs import has_blast

HIT_STORES = "resources/hits"
# A store's name holds only a digest of the version. Without BLAST+ to ask, each of these is tried.
BLASTP_VERSIONS = [f"blastp: 2.{minor}.{fix}+" for minor in range(30, 2, -1) for fix in (1, 0)]
logger = logging.getLogger(__name__)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


@dataclass(frozen=True)
class Found:
    version: str  # of the aligner
    hits: dict[str, Any]  # by the query's digest


@dataclass(frozen=True)
class Stores:
    """The stores under `root` for one network and E-value."""

    root: Path
    subjects: Sequence[str]
    evalue: float
    is_optional: bool = False  # if so, it is no error that hits cannot be stored

    def search(self, queries: Mapping[str, str], aligner: str, threads: int) -> Found:
        """The hits of `queries`, which are sequences by digest. New hits are stored."""
        blastp = self.blastp_hits(queries) if ALIGNERS[aligner].takes_blastp_hits else None
        if blastp and len(blastp.hits) == len(queries):
            logger.info("%d sequences were searched before, 0 are searched now", len(queries))
            return blastp
        installed = version(aligner)
        store = self._folder(aligner, installed)
        hits = blastp.hits if blastp else {}
        if aligner != "blastp":  # whose store has just been read
            hits = _read(store, queries) | hits
        missing = {key: queries[key] for key in sorted(queries.keys() - hits.keys())}
        logger.info(
            "%d sequences were searched before, %d are searched now", len(hits), len(missing)
        )
        return Found(installed, hits | self._search_anew(missing, aligner, threads, store))

    def blastp_hits(self, queries: Container[str]) -> Found | None:
        """What the installed BLASTp has stored, or without one, the version that has the most.

        None if there is no such store.
        """
        if not blastp_stores(self.root, self.evalue):
            return None
        versions = [version("blastp")] if has_blast() else BLASTP_VERSIONS
        folders = {one: self._folder("blastp", one) for one in versions}
        stored = (Found(one, _read(f, queries)) for one, f in folders.items() if f.is_dir())
        return max(stored, key=lambda found: len(found.hits), default=None)

    def _folder(self, aligner: str, its_version: str) -> Path:
        about = digest(" ".join([its_version, *self.subjects]))[:16]
        return self.root / f"{aligner}-{self.evalue:g}-{about}"

    def _search_anew(
        self, queries: Mapping[str, str], aligner: str, threads: int, store: Path
    ) -> dict[str, Any]:
        if not queries or not self.subjects:
            return {key: [] for key in queries}
        hits: dict[str, Any] = {}
        all_keys, step = list(queries), ALIGNERS[aligner].queries_per_call
        with open_database(aligner, self.subjects) as database:
            for first in range(0, len(all_keys), step):
                keys = all_keys[first : first + step]
                found = database.search([queries[key] for key in keys], self.evalue, threads)
                fresh = dict(zip(keys, found, strict=True))
                self._add(store, fresh)
                hits |= fresh
        return hits

    def _add(self, store: Path, hits: Mapping[str, Any]) -> None:
        try:
            write_json(store / f"{digest(' '.join(hits))}.json", hits, compact=True)
        except OSError as error:
            if not self.is_optional:
                raise
            logger.info("the hits are not stored: %s", error)


def blastp_stores(root: Path, evalue: float) -> list[Path]:
    """Those of any network and version."""
    return _listed(root, f"blastp-{evalue:g}-*")


def _read(store: Path, queries: Container[str]) -> dict[str, Any]:
    pieces = map(read_json, _listed(store, "*.json"))
    return {key: found for piece in pieces for key, found in piece.items() if key in queries}


def _listed(folder: Path, pattern: str) -> list[Path]:
    try:
        return sorted(folder.glob(pattern))
    except PermissionError:  # another user's home, say
        return []

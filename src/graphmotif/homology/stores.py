"""Keeping hits, so that a sequence is searched once for each network or proteome.

A store is a folder named after the aligner, its version, the E-value and the subjects' sequences.
Each file in it holds the hits of some queries, by their digests. So a new species, another run or a
killed job searches only what was never searched.
"""

from __future__ import annotations

import hashlib
import logging
import math
from collections.abc import Callable, Container, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from graphmotif.files import read_json, write_json
from graphmotif.homology.aligners import ALIGNERS, Aligner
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
    # Told how many of how many new queries are done, before the search and after each call.
    on_progress: Callable[[int, int], None] = lambda done, total: None

    def search(self, queries: Mapping[str, str], aligner: Aligner, threads: int) -> Found:
        """The hits of `queries`, which are sequences by digest. New hits are stored."""
        blastp = self.blastp_hits(queries) if aligner.takes_blastp_hits else None
        if blastp and len(blastp.hits) == len(queries):
            logger.info("%d sequences were searched before, 0 are searched now", len(queries))
            return blastp
        installed = aligner.version()
        store = self._folder(aligner.name, installed)
        hits = blastp.hits if blastp else {}
        if aligner.name != "blastp":  # whose store has just been read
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
        versions = [ALIGNERS["blastp"].version()] if has_blast() else BLASTP_VERSIONS
        folders = {one: self._folder("blastp", one) for one in versions}
        stored = (Found(one, _read(f, queries)) for one, f in folders.items() if f.is_dir())
        return max(stored, key=lambda found: len(found.hits), default=None)

    def _folder(self, aligner: str, its_version: str) -> Path:
        about = digest(" ".join([its_version, *self.subjects]))[:16]
        return self.root / f"{aligner}-{self.evalue:g}-{about}"

    def _search_anew(
        self, queries: Mapping[str, str], aligner: Aligner, threads: int, store: Path
    ) -> dict[str, Any]:
        if not queries or not self.subjects:
            return {key: [] for key in queries}
        # The programs that use their threads badly get several calls at once instead.
        at_once = 1 if aligner.is_one_job else threads
        all_keys = list(queries)
        step = min(aligner.queries_per_call, math.ceil(len(all_keys) / at_once))
        calls = [all_keys[first : first + step] for first in range(0, len(all_keys), step)]
        hits: dict[str, Any] = {}
        self.on_progress(0, len(queries))
        with aligner.open(self.subjects) as database, ThreadPoolExecutor(at_once) as pool:

            def call(keys: list[str]) -> dict[str, Any]:
                found = database.search([queries[k] for k in keys], self.evalue, threads // at_once)
                if aligner.most_hits:
                    found = [sorted(hits, key=_strength)[: aligner.most_hits] for hits in found]
                self._add(store, fresh := dict(zip(keys, found, strict=True)))
                return fresh

            for fresh in pool.map(call, calls):
                hits |= fresh
                self.on_progress(len(hits), len(queries))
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


def _strength(hit: tuple[int, float, float]) -> tuple[float, float, int]:
    subject, evalue, bits = hit
    return evalue, -bits, subject


def _read(store: Path, queries: Container[str]) -> dict[str, Any]:
    pieces = map(read_json, _listed(store, "*.json"))
    return {key: found for piece in pieces for key, found in piece.items() if key in queries}


def _listed(folder: Path, pattern: str) -> list[Path]:
    try:
        return sorted(folder.glob(pattern))
    except PermissionError:  # another user's home, say
        return []

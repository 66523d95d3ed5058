"""Filtering rows of interactions and merging them into a network."""

from __future__ import annotations

import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from graphmotif.errors import InputError, LimitError
from graphmotif.readers import limits
from graphmotif.readers.cells import NO_IDENTIFIER, NO_NUMBER
from graphmotif.readers.delimited import BATCH_LINES
from graphmotif.readers.identifiers import TAXON_PREFIX, checked_identifier, note_case_twins
from graphmotif.readers.networks.network import Network
from graphmotif.readers.organisms import Organism
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import Table

if TYPE_CHECKING:
    from numpy.typing import NDArray

NO_SCORE = math.nan
# Numbers that stand in for a protein.
NO_PROTEIN, FOREIGN_PROTEIN = -1, -2
# Reasons for dropping a row that several formats share.
MISSING_PARTNER = "a partner is missing"
NOT_PHYSICAL = "not physical evidence"
NOT_PROTEIN = "a partner is not a protein"
OTHER_ORGANISM = "a partner is of another organism"


def read_score(table: Table, text: str, line: int) -> float:
    return NO_SCORE if text.lower() in NO_NUMBER else table.number(text, line)


@dataclass
class Filters:
    min_score: float | None
    organism: Organism | None
    physical_only: bool


class NetworkBuilder:
    """Collects interactions in flat arrays: 16 bytes a row, however long the names are."""

    def __init__(self, report: ReadReport, filters: Filters) -> None:
        self.report = report
        self.filters = filters
        self.gene_names: dict[str, str] = {}
        self.taxon_in_identifiers = False
        self._number_of_spelling = dict.fromkeys(NO_IDENTIFIER, NO_PROTEIN)
        self._number_of_protein: dict[str, int] = {}
        self._ends = array("i")
        self._scores = array("d")
        self._pending: list[tuple[str, str, float, int | None]] = []

    def add(self, first: str, second: str, score: float, line: int | None) -> None:
        self._pending.append((first, second, score, line))
        if len(self._pending) == BATCH_LINES:
            self._add_pending()

    def add_columns(
        self,
        firsts: Sequence[str],
        seconds: Sequence[str],
        scores: NDArray[np.float64],
        lines: Sequence[int | None],
    ) -> None:
        kept = np.ones(len(scores), dtype=bool)

        def drop(reason: str, rows: NDArray[np.bool_]) -> None:
            self.report.drop(reason, int(np.count_nonzero(kept & rows)))
            kept[rows] = False

        if self.filters.min_score is not None:
            drop("no score", np.isnan(scores))
            drop("score below the minimum", scores < self.filters.min_score)
        ends = np.zeros((len(scores), 2), dtype=np.intc)
        for side, names in enumerate((firsts, seconds)):
            ends[kept, side] = self._numbers(names, lines, kept.tolist())
        drop(MISSING_PARTNER, (ends == NO_PROTEIN).any(axis=1))
        drop(OTHER_ORGANISM, (ends == FOREIGN_PROTEIN).any(axis=1))
        drop("self-loop", ends[:, 0] == ends[:, 1])
        self._ends.frombytes(ends[kept].tobytes())
        self._scores.frombytes(scores[kept].tobytes())
        if len(self._scores) > limits.INTERACTIONS:
            raise self._beyond_limit(limits.INTERACTIONS, "interactions", lines[-1])

    def note_no_organism(self) -> None:
        if self.filters.organism:
            self.report.note("the file names no organisms, so no row was dropped for its organism")

    def build(self) -> Network:
        self._add_pending()
        report = self.report
        if not self._scores and report.dropped.keys() == {"no score"}:
            raise InputError("has no scores, so a minimum score cannot be applied", report.path)
        report.kept = len(self._scores)
        report.require_rows("interactions")
        proteins, pairs = self._numbered_pairs()
        order = np.argsort(pairs)
        pairs = pairs[order]
        starts = np.flatnonzero(np.r_[True, pairs[1:] != pairs[:-1]])
        scores = np.fmax.reduceat(np.frombuffer(self._scores)[order], starts)
        edges = np.empty((len(starts), 2), dtype=np.int32)
        edges[:, 0], edges[:, 1] = np.divmod(pairs[starts], len(proteins))

        report.drop("repeated or reversed pair", report.kept - len(edges))
        report.kept = len(edges)
        report.totals = {"proteins": len(proteins), "edges": len(edges)}
        note_case_twins(proteins, report)
        unscored = int(np.isnan(scores).sum())
        if 0 < unscored < len(edges):
            report.note(f"{unscored:,} edge(s) have no score")
        gene_names = {name: self.gene_names[name] for name in proteins if name in self.gene_names}
        return Network(
            proteins, edges, scores if unscored < len(edges) else None, gene_names, report
        )

    def _numbered_pairs(self) -> tuple[list[str], NDArray[np.int64]]:
        """The sorted proteins that have an edge, and each row as the one number u * n + v."""
        ends = np.frombuffer(self._ends, dtype=np.intc)
        has_edge = np.zeros(len(self._number_of_protein), dtype=bool)
        has_edge[ends] = True
        proteins = sorted(name for name, n in self._number_of_protein.items() if has_edge[n])
        position = np.zeros(len(has_edge), dtype=np.int32)
        position[[self._number_of_protein[name] for name in proteins]] = range(len(proteins))
        u, v = position[ends[0::2]], position[ends[1::2]]
        return proteins, np.minimum(u, v).astype(np.int64) * len(proteins) + np.maximum(u, v)

    def _add_pending(self) -> None:
        if self._pending:
            firsts, seconds, scores, lines = zip(*self._pending, strict=True)
            self.add_columns(firsts, seconds, np.array(scores, dtype=np.float64), lines)
            self._pending.clear()

    def _numbers(
        self, names: Sequence[str], lines: Sequence[int | None], kept: list[bool]
    ) -> list[int]:
        known = self._number_of_spelling
        try:
            return list(map(known.__getitem__, compress(names, kept)))
        except KeyError:
            rows = compress(zip(names, lines, strict=True), kept)
            return [known[n] if n in known else self._register(n, line) for n, line in rows]

    def _register(self, spelling: str, line: int | None) -> int:
        organism = self.filters.organism
        prefix = TAXON_PREFIX.fullmatch(spelling) if self.taxon_in_identifiers else None
        if organism and prefix and not organism.matches(prefix[1]):
            self._number_of_spelling[spelling] = FOREIGN_PROTEIN
            return FOREIGN_PROTEIN
        protein = checked_identifier(spelling, self.report.path, line)
        number = self._number_of_protein.setdefault(protein, len(self._number_of_protein))
        if number == limits.PROTEINS:
            raise self._beyond_limit(limits.PROTEINS, "proteins", line)
        self._number_of_spelling[spelling] = number
        return number

    def _beyond_limit(self, limit: int, what: str, line: int | None) -> LimitError:
        return LimitError(
            f"the network passes the limit of {limit:,} {what}; filter by score or organism",
            self.report.path,
            line,
        )

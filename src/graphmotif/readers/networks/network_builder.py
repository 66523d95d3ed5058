"""Filtering rows of interactions, numbering their proteins, and merging them into a network."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from graphmotif.errors import InputError, LimitError
from graphmotif.readers.identifiers import (
    DATABASE_PREFIX,
    TAXON_PREFIX,
    bare_identifier,
    checked_identifier,
    note_case_twins,
    parent_protein,
    split_identifiers,
)
from graphmotif.readers.networks.link_kinds import (
    LACKS_EVIDENCE,
    NODE_ROW,
    NOT_PHYSICAL,
    NOT_PROTEIN,
    OTHER_MOLECULE,
    why_no_contact,
)
from graphmotif.readers.networks.network import Network
from graphmotif.readers.organisms import Organism
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.cell_kinds import are_accessions
from graphmotif.readers.tables.cells import IS_DATE, NO_IDENTIFIER, NO_NUMBER, DateCells
from graphmotif.readers.tables.delimited import BATCH_LINES
from graphmotif.readers.tables.table import Table

if TYPE_CHECKING:
    from numpy.typing import NDArray

NO_SCORE = math.nan
# Reasons for dropping a row that several formats share.
MISSING_PARTNER = "a partner is missing"
OTHER_ORGANISM = "a partner is of another organism"
TRY_STRING = "Check the taxon, which may be a strain's; of the sources, string has the most species"
# Numbers for what is no protein of the network.
MISSING, FOREIGN, DATE_CELL, OTHER_KIND = -1, -2, -3, -4
REASON_FOR_NUMBER = {
    MISSING: MISSING_PARTNER,
    FOREIGN: OTHER_ORGANISM,
    DATE_CELL: IS_DATE,
    OTHER_KIND: NOT_PROTEIN,
}


def first_identifier(cell: str) -> str:
    """For formats whose cells list synonyms: `uniprotkb:P1|uniprotkb:P2` and `P1,P2` give `P1`."""
    return _first_and_all(cell)[0]


def _first_and_all(cell: str) -> tuple[str, list[str]]:
    """A partner's first identifier without its database, and all the entries of its cell."""
    prefix = DATABASE_PREFIX.match(cell)  # It may have a space in it.
    entries = split_identifiers(cell[prefix.end() :] if prefix else cell)
    return bare_identifier(entries[0]) if entries else "", entries


def read_score(table: Table, text: str, line: int) -> float:
    return NO_SCORE if text.lower() in NO_NUMBER else table.number(text, line)


@dataclass
class Filters:
    min_score: float | None
    organism: Organism | None
    physical_only: bool
    evidence: str | None = None


@dataclass(frozen=True)
class Channels:
    """The last `count` columns of relations score kinds of evidence, and so give the row's score.

    `combine` takes those columns and the lines, and gives NaN for a row without enough of them.
    """

    count: int
    combine: Callable[[Sequence[Sequence[str]], Sequence[int | None]], NDArray[np.float64]]


class NetworkBuilder:
    """Collects interactions in flat arrays: 16 bytes a row, however long the names are."""

    def __init__(self, report: ReadReport, filters: Filters) -> None:
        self.report = report
        self.filters = filters
        self.proteins = ProteinNumbers(report, filters.organism, filters.physical_only)
        self.gene_names: dict[str, str] = {}  # by a partner as the file spells it
        self.channels: Channels | None = None  # set by a reader, before its first row
        self.has_zero_score = False
        self._has_graded_score = False
        self._ends = array("i")
        self._scores = array("d")
        self._pending: list[tuple[str, str, float, int | None, str]] = []

    def add(
        self, first: str, second: str, score: float, line: int | None, relation: str = ""
    ) -> None:
        self._pending.append((first, second, score, line, relation))
        if len(self._pending) == BATCH_LINES:
            self._add_pending()

    def add_columns(
        self,
        firsts: Sequence[str],
        seconds: Sequence[str],
        scores: NDArray[np.float64],
        lines: Sequence[int | None],
        relations: Sequence[Sequence[str]] = (),
    ) -> None:
        """`relations` are the columns, if any, that say what kind of link each row is."""
        kept = np.ones(len(scores), dtype=bool)

        def drop(reason: str, rows: NDArray[np.bool_]) -> None:
            self.report.drop(reason, int(np.count_nonzero(kept & rows)))
            kept[rows] = False

        if self.channels:
            first = len(relations) - self.channels.count
            relations, scores = relations[:first], self.channels.combine(relations[first:], lines)
            drop(LACKS_EVIDENCE, np.isnan(scores))
        for column in relations:
            reasons = {relation: self._why_dropped(relation) for relation in set(column)}
            for reason in sorted(set(filter(None, reasons.values()))):
                drop(reason, np.array([reasons[relation] == reason for relation in column]))
        if not self._has_graded_score:
            self._has_graded_score = not np.isin(scores[~np.isnan(scores)], (0, 1)).all()
            self.has_zero_score |= bool((scores == 0).any())
        if self.filters.min_score is not None:
            drop("no score", np.isnan(scores))
            drop("score below the minimum", scores < self.filters.min_score)
        ends = np.zeros((len(scores), 2), dtype=np.intc)
        for side, names in enumerate((firsts, seconds)):
            ends[kept, side] = self.proteins.numbers(names, lines, kept.tolist())
        if ends.min() < 0:
            for number, reason in REASON_FOR_NUMBER.items():
                drop(reason, (ends == number).any(axis=1))
        drop("self-loop", ends[:, 0] == ends[:, 1])
        self._ends.frombytes(ends[kept].tobytes())
        self._scores.frombytes(scores[kept].tobytes())
        if len(self._scores) > limits.INTERACTIONS:
            path = self.report.path
            raise _beyond_limit(limits.INTERACTIONS, "interactions", path, lines[-1])

    def scores_are_flags(self) -> bool:
        """Whether every score so far was 0 or 1."""
        self._add_pending()
        return not self._has_graded_score

    def forget_scores(self) -> None:
        np.frombuffer(self._scores)[:] = NO_SCORE

    def sides_share_a_protein(self) -> bool:
        """Whether some protein is the first partner of one kept row and the second of another."""
        ends = np.frombuffer(self._ends, dtype=np.intc)
        is_first = np.zeros(len(self.proteins.number_of), dtype=bool)
        is_first[ends[0::2]] = True
        return bool(is_first[ends[1::2]].any())

    def note_no_organism(self) -> None:
        if self.filters.organism:
            self.report.note("the file names no organisms, so no row was dropped for its organism")

    def build(self) -> Network:
        self._add_pending()
        report = self.report
        if not self._scores and report.dropped.keys() == {"no score"}:
            raise InputError("has no scores, so a minimum score cannot be applied", report.path)
        report.kept = len(self._scores)
        self.proteins.dates.warn_or_refuse(report.dropped[IS_DATE], report.rows_read)
        report.require_rows("interactions", self._advice_if_empty())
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
        if isoforms := self.proteins.isoforms:
            report.note(
                f"{len(isoforms):,} isoform(s) or chain(s), such as {isoforms[0]}, were merged "
                "into their UniProt entries; merge_isoforms turns this off"
            )
        names = self.proteins.by_protein(self.gene_names)
        gene_names = {protein: names[protein] for protein in proteins if protein in names}
        return Network(
            proteins, edges, scores if unscored < len(edges) else None, gene_names, report
        )

    def _advice_if_empty(self) -> str:
        reasons = self.report.dropped.keys()
        if LACKS_EVIDENCE in reasons:
            return (
                "; the sources intact and biogrid may have experiments in this species. To keep "
                "other links, set evidence to species or all"
            )
        advice = ""
        if self.filters.physical_only and reasons & {NOT_PHYSICAL, NOT_PROTEIN}:
            advice = "; to keep other links, set physical_only to false or pass --no-physical-only"
        if (organism := self.filters.organism) and OTHER_ORGANISM in reasons:
            advice += f". It may have nothing for {organism.given!r}. {TRY_STRING}"
        return advice

    def _numbered_pairs(self) -> tuple[list[str], NDArray[np.int64]]:
        """The sorted proteins that have an edge, and each row as the one number u * n + v."""
        number_of = self.proteins.number_of
        ends = np.frombuffer(self._ends, dtype=np.intc)
        has_edge = np.zeros(len(number_of), dtype=bool)
        has_edge[ends] = True
        proteins = sorted(name for name, n in number_of.items() if has_edge[n])
        position = np.zeros(len(has_edge), dtype=np.int32)
        position[[number_of[name] for name in proteins]] = range(len(proteins))
        u, v = position[ends[0::2]], position[ends[1::2]]
        return proteins, np.minimum(u, v).astype(np.int64) * len(proteins) + np.maximum(u, v)

    def _add_pending(self) -> None:
        if self._pending:
            firsts, seconds, scores, lines, relations = zip(*self._pending, strict=True)
            self.add_columns(firsts, seconds, np.array(scores, dtype=float), lines, [relations])
            self._pending.clear()

    def _why_dropped(self, relation: str) -> str | None:
        if NODE_ROW.fullmatch(relation):
            return "describes a node"
        return why_no_contact(relation) if self.filters.physical_only else None


class ProteinNumbers:
    """Gives each protein a number. Each spelling is examined only once."""

    def __init__(self, report: ReadReport, organism: Organism | None, proteins_only: bool) -> None:
        self.number_of: dict[str, int] = {}
        self.dates = DateCells(report)
        self.isoforms: list[str] = []  # the spellings that were merged into their entries
        # Set by the reader of a format, before its first row.
        self.merge_isoforms = False
        self.taxon_in_identifiers = False
        self.identifier_in: Callable[[str], str] = str
        self._report = report
        self._path = report.path
        self._organism = organism
        self._proteins_only = proteins_only
        self._number_of_spelling = dict.fromkeys(NO_IDENTIFIER, MISSING)

    def treat_as_missing(self, spellings: Iterable[str]) -> None:
        self._number_of_spelling.update(dict.fromkeys(spellings, MISSING))

    def numbers(
        self, names: Sequence[str], lines: Sequence[int | None], kept: list[bool]
    ) -> list[int]:
        known = self._number_of_spelling
        try:
            return list(map(known.__getitem__, compress(names, kept)))
        except KeyError:
            for name, line in compress(zip(names, lines, strict=True), kept):
                if name not in known:
                    known[name] = self._new_number(name, line)
            return self.numbers(names, lines, kept)

    def by_protein(self, by_spelling: dict[str, str]) -> dict[str, str]:
        """Gene names under the proteins' final names. The first spelling of a protein counts."""
        proteins = list(self.number_of)
        return {
            proteins[number]: name
            for spelling, name in reversed(by_spelling.items())
            if (number := self._number_of_spelling.get(spelling, MISSING)) >= 0
            and name not in NO_IDENTIFIER
        }

    def _bare(self, name: str) -> str:
        """Without its database, and of a protein group such as `P1;P2` the leading protein."""
        bare, entries = _first_and_all(name)
        is_group = len(entries) > 1 and (";" in name or are_accessions(entries))
        if OTHER_MOLECULE.match(name) or not (is_group or len(entries) == 1):
            return name
        if is_group:
            self._report.dropped_members["after the first of a protein group"] += len(entries) - 1
            self._report.kept_members += 1
            self._report.warn(
                "cells with several names were read as protein groups, which go by their first; "
                "if each is a partner, give each a row"
            )
        elif bare != name:
            self._report.note("partners go by their identifier, without its database")
        return bare

    def _new_number(self, spelling: str, line: int | None) -> int:
        name = self.identifier_in(spelling)
        # Only a run needs bare accessions. Elsewhere names must match the user's other files.
        if self.merge_isoforms and not name.isalnum():
            name = self._bare(name)
        prefix = TAXON_PREFIX.fullmatch(name) if self.taxon_in_identifiers else None
        if self._organism and prefix and not self._organism.matches(prefix[1]):
            return FOREIGN
        if name in NO_IDENTIFIER:
            return MISSING
        if self.dates.is_date(name, line):
            return DATE_CELL
        if self._proteins_only and OTHER_MOLECULE.match(name):
            return OTHER_KIND
        protein = checked_identifier(name, self._path, line)
        if self.merge_isoforms and parent_protein(protein) != protein:
            self.isoforms.append(protein)
            protein = parent_protein(protein)
        number = self.number_of.setdefault(protein, len(self.number_of))
        if number == limits.PROTEINS:
            raise _beyond_limit(limits.PROTEINS, "proteins", self._path, line)
        return number


def _beyond_limit(limit: int, what: str, path: str, line: int | None) -> LimitError:
    cause = f"the network passes the limit of {limit:,} {what}; filter by score or organism"
    return LimitError(cause, path, line)

"""Giving each protein of a network a number. Each spelling is examined only once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import compress

from graphmotif.errors import LimitError
from graphmotif.readers import limits
from graphmotif.readers.cell_kinds import are_accessions
from graphmotif.readers.cells import NO_IDENTIFIER
from graphmotif.readers.dates import DateCells
from graphmotif.readers.identifiers import (
    DATABASE_PREFIX,
    TAXON_PREFIX,
    bare_identifier,
    checked_identifier,
    parent_protein,
)
from graphmotif.readers.lists import split_identifiers
from graphmotif.readers.organisms import Organism
from graphmotif.readers.relations import OTHER_MOLECULE
from graphmotif.readers.report import ReadReport

# Numbers for what is no protein of the network.
MISSING, FOREIGN, DATE, OTHER_KIND = -1, -2, -3, -4


class ProteinNumbers:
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
        prefix = DATABASE_PREFIX.match(name)
        entries = split_identifiers(name[prefix.end() :] if prefix else name)
        is_group = len(entries) > 1 and (";" in name or are_accessions(entries))
        if OTHER_MOLECULE.match(name) or not (is_group or len(entries) == 1):
            return name
        bare = bare_identifier(entries[0])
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
            return DATE
        if self._proteins_only and OTHER_MOLECULE.match(name):
            return OTHER_KIND
        protein = checked_identifier(name, self._path, line)
        if self.merge_isoforms and parent_protein(protein) != protein:
            self.isoforms.append(protein)
            protein = parent_protein(protein)
        number = self.number_of.setdefault(protein, len(self.number_of))
        if number == limits.PROTEINS:
            raise beyond_limit(limits.PROTEINS, "proteins", self._path, line)
        return number


def beyond_limit(limit: int, what: str, path: str, line: int | None) -> LimitError:
    cause = f"the network passes the limit of {limit:,} {what}; filter by score or organism"
    return LimitError(cause, path, line)

"""The index from every spelling of a protein to that protein.

Sequences, hits, orthologues, `exclude` and a query's members are all looked up here, so that a
name means the same protein in each file. `species_files.py` gathers what goes into it.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from graphmotif.readers.identifiers import (
    bare_identifier,
    gene_of_isoform,
    is_accession,
    without_suffix,
    without_taxon,
)
from graphmotif.readers.tables.cell_kinds import PLACEHOLDERS
from graphmotif.tsv import unescape

# The kinds of spelling, the most trusted first.
IDENTIFIER, RECORD = "identifier", "FASTA record"
MAPPED_NAME, MAPPED, MAPPED_TO_GENE = "mapped gene name", "mapped", "mapped to its gene"
ALIAS, GENE_ID, GENE_NAME, SYNONYM = "alias", "gene", "gene name", "synonym"
KINDS = (
    IDENTIFIER,
    RECORD,
    MAPPED_NAME,
    MAPPED,
    MAPPED_TO_GENE,
    ALIAS,
    GENE_ID,
    GENE_NAME,
    SYNONYM,
)
NAME_KINDS = (MAPPED_NAME, GENE_NAME, SYNONYM)  # related species have many of these in common
# A gene may have several proteins. If one of these fits several, however, it tells nothing.
UNIQUE_KINDS = (ALIAS, SYNONYM)

Spellings = dict[str, dict[str, list[str]]]  # by kind, then by protein

# OrthoFinder and other programs that write trees turn these into underscores.
TREE_MARKS = str.maketrans(dict.fromkeys(":,;()[]", "_"))
SERIAL_NUMBER = re.compile(r"\d{5}")


class Likeness(IntEnum):
    EXACT = 0
    WITHOUT_PREFIX = 1
    OTHER_CASE = 2
    OTHER_FORM = 3  # another isoform or version, or other punctuation


class Match(NamedTuple):
    proteins: tuple[str, ...]
    kind: str
    likeness: Likeness
    is_other_case: bool  # of a name, where it may mean another gene; not of an accession
    is_ambiguous: bool


class NameIndex:
    def __init__(self, identifiers: Iterable[str], *spellings: Spellings) -> None:
        self._entries: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
        self.add({IDENTIFIER: {identifier: [identifier] for identifier in identifiers}})
        for more in spellings:
            self.add(more)

    def add(self, spellings: Spellings) -> None:
        for kind, by_protein in spellings.items():
            for protein, names in by_protein.items():
                for name in names:
                    self._entries[name_key(name)].append((kind, name, protein))

    def keys(self) -> set[str]:
        return set(self._entries)

    def is_name(self, word: str) -> bool:
        """Whether a word with bars is one identifier here, and no list."""
        key = name_key(word)
        return "|" in key and key in self._entries

    def find(self, name: str) -> Match | None:
        return next(iter(self.matches(name)), None)

    def find_all(self, names: Iterable[str]) -> dict[str, Match]:
        """For the names of one file. Those without a match are left out."""
        return {name: found[0] for name, found in self.all_matches(names).items() if found}

    def all_matches(self, names: Iterable[str]) -> dict[str, list[Match]]:
        """Where a file has both dl and Dl, neither may stand in for the other."""
        found = {name: self.matches(name) for name in dict.fromkeys(names)}
        stems = {_stem(name) for name, matches in found.items() if matches}
        cases = Counter(map(str.upper, stems))
        return {
            name: [m for m in matches if not m.is_other_case or cases[_stem(name).upper()] < 2]
            for name, matches in found.items()
        }

    def matches(self, name: str) -> list[Match]:
        """What the name may mean, the likeliest first: by letter case, kind and then likeness."""
        key = name_key(name)
        if key not in self._entries:
            return self._by_part(name)
        stem, has_case = _stem(name).translate(TREE_MARKS), _has_case(key)
        groups = defaultdict(list)
        for kind, spelling, protein in self._entries[key]:
            is_other_case = has_case and _stem(spelling).translate(TREE_MARKS) != stem
            if not (is_other_case and name in PLACEHOLDERS):  # NA is not the fly's gene na.
                rank = is_other_case, KINDS.index(kind), _likeness(name, spelling)
                groups[rank].append((spelling, protein))
        matches = []
        for (is_other_case, position, likeness), entries in sorted(groups.items()):
            proteins = tuple(dict.fromkeys(protein for _, protein in entries))
            are_twins = has_case and len({_stem(spelling) for spelling, _ in entries}) > 1
            is_ambiguous = len(proteins) > 1 and (are_twins or KINDS[position] in UNIQUE_KINDS)
            matches.append(Match(proteins, KINDS[position], likeness, is_other_case, is_ambiguous))
        return matches

    def _by_part(self, name: str) -> list[Match]:
        """`Hsap|g7.t2` may be listed without the tag of its species, or as its gene."""
        part = name.rpartition("|")[2] if "|" in name else gene_of_isoform(name)
        return [
            match._replace(likeness=Likeness.OTHER_FORM)
            for match in (self.matches(part) if part else ())
            if match.kind in (IDENTIFIER, RECORD, GENE_ID)
        ]


def name_key(name: str) -> str:
    """What all forms of a name have in common."""
    key = _bare(name).upper()
    return key if key.isalnum() else without_suffix(key).translate(TREE_MARKS)


def _bare(name: str) -> str:
    return name if name.isalnum() else without_taxon(bare_identifier(unescape(name)))


def _stem(name: str) -> str:
    """The name without prefix and suffix, in its own letter case."""
    bare = _bare(name)
    return bare[: len(without_suffix(bare.upper()))]


def _has_case(key: str) -> bool:
    """dl and Dl are two genes, whereas At1g01010 and AT1G01010 are one."""
    return not (is_accession(key) or SERIAL_NUMBER.search(key))


def _likeness(name: str, spelling: str) -> Likeness:
    if name == spelling:
        return Likeness.EXACT
    one, other = _bare(name), _bare(spelling)
    if one == other:
        return Likeness.WITHOUT_PREFIX
    return Likeness.OTHER_CASE if one.upper() == other.upper() else Likeness.OTHER_FORM

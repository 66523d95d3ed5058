"""A complex, and how the entries of a member list become its members."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from graphmotif.readers.identifiers import (
    UNIPROT,
    IsName,
    alternatives_in,
    bare_identifier,
    checked_identifier,
    parent_protein,
    split_identifiers,
)
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cells import IS_DATE, NO_IDENTIFIER, DateCells

COPIES = re.compile(r"(.+)\((\d{1,6})\)")  # as in `P1(2)`
CHAIN = re.compile(r"-?PRO_\d+")
NON_PROTEIN = re.compile(r"CHEBI:\d+|URS[0-9A-F]{10}(_\d+)?|CPX-\d+|EBI-\d+", re.IGNORECASE)
NO_NAME = frozenset({*NO_IDENTIFIER, "None", "NA"})


@dataclass(frozen=True)
class Complex:
    """A protein complex, as `read_complexes` gives it.

    Attributes:
        id: Its accession, or whatever else tells it apart in its file.
        name: Its full name, or the identifier if the file gives none.
        members: Each member once, in the file's order. A member is a protein's identifier, or a
            set of alternatives named like `[P1,P2]`.
        alternatives: For each member that is such a set, its proteins.
        copies: The number of copies of those members for which it is known.
        gene_names: The gene name of those proteins for which the file has one.
        synonyms: Its other names in CORUM or Complex Portal.
    """

    id: str
    name: str
    members: tuple[str, ...]
    alternatives: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    copies: Mapping[str, int] = field(default_factory=dict, hash=False)
    gene_names: Mapping[str, str] = field(default_factory=dict, compare=False)
    synonyms: Sequence[str] = field(default=(), compare=False)

    def proteins_of(self, member: str) -> tuple[str, ...]:
        """Tell which proteins can stand for a member.

        Args:
            member: One of `members`.

        Returns:
            Its alternatives, of which any one is enough, or else the member alone.
        """
        return self.alternatives.get(member, (member,))

    def multiset(self) -> tuple[str, ...]:
        """List the members with their stoichiometry.

        Returns:
            Each member as often as it has copies; once where that is unknown.
        """
        return tuple(m for m in self.members for _ in range(self.copies.get(m, 1)))

    def renamed(self, new_names: Mapping[str, str]) -> Complex:
        """Give proteins other identifiers.

        Args:
            new_names: The new identifier of each protein that is to change.

        Returns:
            A copy of the complex, in which members that got the same name have become one.
        """
        proteins = {
            member: tuple(sorted({new_names.get(p, p) for p in self.proteins_of(member)}))
            for member in self.members
        }
        names = {member: _member_name(own) for member, own in proteins.items()}
        return replace(
            self,
            members=tuple(dict.fromkeys(names.values())),
            alternatives={names[m]: own for m, own in proteins.items() if len(own) > 1},
            copies={names[member]: n for member, n in self.copies.items() if member in names},
            gene_names={new_names.get(p, p): name for p, name in self.gene_names.items()},
        )


def proteins_in(complexes: Iterable[Complex]) -> list[str]:
    return sorted({p for one in complexes for m in one.members for p in one.proteins_of(m)})


def _member_name(proteins: tuple[str, ...]) -> str:
    return proteins[0] if len(proteins) == 1 else f"[{','.join(proteins)}]"


class ComplexBuilder:
    """Gathers the members of one complex, which may be spread over several rows."""

    def __init__(
        self,
        id: str,
        name: str,
        report: ReadReport,
        dates: DateCells,
        *,
        uniprot_only: bool,
        is_name: IsName | None,
    ) -> None:
        self.id = id
        self.name = name
        self._report = report
        self._dates = dates
        self._uniprot_only = uniprot_only
        self._is_name = is_name
        self._proteins: dict[str, tuple[str, ...]] = {}
        self._copies_of_form: dict[tuple[str, str], int] = {}
        self._gene_names: dict[str, str] = {}
        self._synonyms: list[str] = []

    def add_members(self, text: str, line: int) -> None:
        for entry in split_identifiers(text, self._is_name):
            counted = COPIES.fullmatch(entry)
            form, copies = (counted[1], int(counted[2])) if counted else (entry, 0)
            options = alternatives_in(form, self._is_name)
            proteins = tuple(
                sorted({p for option in options if (p := self._protein(option, line))})
            )
            if not proteins:
                continue
            member = _member_name(proteins)
            self._proteins[member] = proteins
            # Chains are cut from one molecule, whereas isoforms are molecules of their own.
            key = (member, CHAIN.sub("", form))
            self._copies_of_form[key] = max(copies, self._copies_of_form.get(key, 0))

    def add_gene_names(self, members: str, names: str) -> None:
        """Two parallel lists, which are trusted only if they are equally long."""
        if not names:
            return
        entries = split_identifiers(members, self._is_name)
        # Between semicolons a name may be empty, or have spaces in it.
        is_plain = len(entries) == members.count(";") + 1 == names.count(";") + 1
        genes = list(map(str.strip, names.split(";"))) if is_plain else split_identifiers(names)
        if len(entries) == len(genes):
            for entry, gene in zip(entries, genes, strict=True):
                protein = parent_protein(bare_identifier(COPIES.sub(r"\1", entry)))
                if protein in self._proteins and gene not in NO_NAME:
                    self._gene_names[protein] = gene

    def add_synonyms(self, text: str) -> None:
        names = map(str.strip, re.split("[|;]", text))
        self._synonyms += [name for name in names if name not in NO_NAME]

    @property
    def members(self) -> Collection[str]:
        return self._proteins.keys()

    def discard(self, names: Collection[str]) -> None:
        for name in self._proteins.keys() & names:
            del self._proteins[name]
            self._report.kept_members -= 1
            self._report.dropped_members["no identifier"] += 1

    def build(self) -> Complex:
        copies: Counter[str] = Counter()
        for (member, _), count in self._copies_of_form.items():
            copies[member] += count
        alternatives = {member: p for member, p in self._proteins.items() if len(p) > 1}
        members, synonyms = tuple(self._proteins), tuple(dict.fromkeys(self._synonyms))
        return Complex(
            self.id, self.name, members, alternatives, dict(+copies), self._gene_names, synonyms
        )

    def _protein(self, text: str, line: int) -> str | None:
        text = bare_identifier(text)
        if self._uniprot_only:
            text = text.upper()
        if text in NO_IDENTIFIER:
            reason = "no identifier"
        elif self._dates.is_date(text, line):
            reason = IS_DATE
        elif NON_PROTEIN.fullmatch(text):
            reason = "not a protein"
        elif self._uniprot_only and not UNIPROT.fullmatch(text):
            reason = "not a UniProt accession"
        else:
            self._report.kept_members += 1  # until it turns out to be a repeat
            return parent_protein(checked_identifier(text, self._report.path, line))
        self._report.dropped_members[reason] += 1
        return None

"""A complex, and how the entries of a member list become its members."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from graphmotif.readers.cells import NO_IDENTIFIER
from graphmotif.readers.dates import DATE, IS_DATE, DateCells
from graphmotif.readers.identifiers import UNIPROT, checked_identifier, parent_protein
from graphmotif.readers.report import ReadReport

# `P1`, `[P1,P2]` or, in old CORUM files, `(P1,P2)`; then perhaps the copies, as in `P1(2)`.
# Brackets inside a name are part of it, as in the fly's l(2)gl.
ENTRY = re.compile(r"(?:\[[^\]]*\]|\([^()]*,[^()]*\)|[^\s;,|])+")
COPIES = re.compile(r"(.+)\((\d{1,6})\)")
ALTERNATIVES = re.compile(r"\[(.*)\]|\((.*,.*)\)")
MIDNIGHT = re.compile(r"(?<=\d) 00:00:00")  # after a date from a workbook
UNIPROT_PREFIX = re.compile("^uniprot(kb)?:", re.IGNORECASE)
CHAIN = re.compile(r"-?PRO_\d+")
NON_PROTEIN = re.compile(r"CHEBI:\d+|URS[0-9A-F]{10}(_\d+)?|CPX-\d+|EBI-\d+", re.IGNORECASE)


@dataclass(frozen=True)
class Complex:
    """A member is a protein, or a set of `alternatives` named like `[P1,P2]`.

    `copies` holds the stoichiometry of those members for which it is known.
    """

    id: str
    name: str
    members: tuple[str, ...]
    alternatives: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    copies: Mapping[str, int] = field(default_factory=dict, hash=False)
    gene_names: Mapping[str, str] = field(default_factory=dict, compare=False)

    def proteins_of(self, member: str) -> tuple[str, ...]:
        """The proteins of which any one can stand for `member`."""
        return self.alternatives.get(member, (member,))

    def multiset(self) -> tuple[str, ...]:
        """Each member as often as it has copies; once where that is unknown."""
        return tuple(m for m in self.members for _ in range(self.copies.get(m, 1)))


class ComplexBuilder:
    """Gathers the members of one complex, which may be spread over several rows."""

    def __init__(
        self, id: str, name: str, report: ReadReport, dates: DateCells, *, uniprot_only: bool
    ) -> None:
        self.id = id
        self.name = name
        self._report = report
        self._dates = dates
        self._uniprot_only = uniprot_only
        self._proteins: dict[str, tuple[str, ...]] = {}
        self._copies_of_form: dict[tuple[str, str], int] = {}
        self._gene_names: dict[str, str] = {}

    def add_members(self, text: str, line: int) -> None:
        # A date may have spaces in it, at which it must not be split.
        for entry in [text] if DATE.fullmatch(text) else ENTRY.findall(MIDNIGHT.sub("", text)):
            counted = COPIES.fullmatch(entry)
            form, copies = (counted[1], int(counted[2])) if counted else (entry, 0)
            listed = ALTERNATIVES.fullmatch(form)
            options = re.findall(r"[^\s,;|]+", listed[1] or listed[2] or "") if listed else [form]
            proteins = sorted({p for option in options if (p := self._protein(option, line))})
            if not proteins:
                continue
            member = proteins[0] if len(proteins) == 1 else f"[{','.join(proteins)}]"
            if member in self._proteins:
                self._report.dropped_members["repeat, or another form of a member"] += 1
            self._proteins[member] = tuple(proteins)
            # Chains are cut from one molecule, whereas isoforms are molecules of their own.
            key = (member, CHAIN.sub("", form))
            self._copies_of_form[key] = max(copies, self._copies_of_form.get(key, 0))

    def add_gene_names(self, members: str, names: str) -> None:
        """Two parallel lists, which are trusted only if they are equally long."""
        if members.count(";") == names.count(";"):
            for member, name in zip(members.split(";"), names.split(";"), strict=True):
                protein = parent_protein(member.strip())
                if protein in self._proteins and name.strip() not in {*NO_IDENTIFIER, "None"}:
                    self._gene_names[protein] = name.strip()

    @property
    def members(self) -> Collection[str]:
        return self._proteins.keys()

    def discard(self, names: Collection[str]) -> None:
        for name in self._proteins.keys() & names:
            del self._proteins[name]
            self._report.dropped_members["no identifier"] += 1

    def build(self) -> Complex:
        copies: Counter[str] = Counter()
        for (member, _), count in self._copies_of_form.items():
            copies[member] += count
        alternatives = {member: p for member, p in self._proteins.items() if len(p) > 1}
        members = tuple(self._proteins)
        return Complex(self.id, self.name, members, alternatives, dict(+copies), self._gene_names)

    def _protein(self, text: str, line: int) -> str | None:
        text = UNIPROT_PREFIX.sub("", text)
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
            return parent_protein(checked_identifier(text, self._report.path, line))
        self._report.dropped_members[reason] += 1
        return None

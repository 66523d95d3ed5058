"""Turning a table of orthologues into hits of a species' members in a network.

Each side of the table is read once as members and once as the network's proteins. The two readings
that join the most rows are taken, unless others come close: related species share gene names, and
gene predictors number the genes of all species alike.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from itertools import product
from typing import NamedTuple

from graphmotif.errors import InputError
from graphmotif.homology.table_names import AMBIGUOUS, UNKNOWN, Meaning, as_members, as_subjects
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.readers.homologues.orthology import NO_PARTNER, Orthology, Protein, Side
from graphmotif.readers.homologues.orthology_layouts import OMA, PAIRS
from graphmotif.readers.organisms import find_organism
from graphmotif.readers.proteins.proteome import Proteins
from graphmotif.readers.tables.cells import IS_DATE, DateCells, column_key, column_name

BITSCORE = 200.0  # of every pair: all count as strong, and none as closer than another
CLOSE_SECOND = 0.2  # another choice with this share of the evidence makes the best one unclear
SHARED_NAMES = 0.02  # with more names that both species have, a name does not tell its species
MANY_PARTNERS = 10  # for each member, on average
NOT_JOINED = "no member with a protein of the network"
LOST_PARTNER = "its orthologues were dropped"

Cell = list[tuple[Protein, Meaning]]


def orthologue(member: str, protein: str) -> Hit:
    return Hit(member, protein, math.nan, BITSCORE)


class Reading:
    """One side of the table, read as the proteins of one species."""

    def __init__(
        self,
        side: Side,
        species: Proteins,
        look_up: Callable[[Iterable[str], Proteins], dict[str, Meaning]],
    ) -> None:
        self.side, self.species = side, species
        listed = dict.fromkeys(protein for cell in side.proteins.values() for protein in cell)
        of_name = look_up((name for protein in listed for name in protein), species)
        self.meanings = {
            protein: max(known, key=lambda one: (one.weight, bool(one.proteins)))
            for protein in listed
            if (known := [of_name[name] for name in protein if name in of_name])
        }
        # By line, for the rows with any protein: how sure their names are.
        self.weights = {
            line: max(weights)
            for line in (side.proteins if self.meanings else ())
            if (weights := [one.weight for _, one in self.cell(line) if one.proteins])
        }

    def cell(self, line: int) -> Cell:
        return [(p, self.meanings.get(p, Meaning())) for p in self.side.proteins.get(line, ())]

    def known(self) -> set[Protein]:
        return {protein for protein, meaning in self.meanings.items() if meaning.is_known}


class Choice(NamedTuple):
    members: Reading
    subjects: Reading

    def lines(self) -> set[int]:
        return self.members.weights.keys() & self.subjects.weights.keys()

    def evidence(self, lines: Iterable[int]) -> float:
        return sum(self.members.weights[line] * self.subjects.weights[line] for line in lines)

    def joins(self, line: int) -> tuple[set[str], set[str]]:
        return _proteins(self.members.cell(line)), _proteins(self.subjects.cell(line))

    def lines_unlike(self, other: Choice) -> list[int]:
        return [line for line in self.lines() if self.joins(line) != other.joins(line)]

    def is_reverse_of(self, other: Choice) -> bool:
        return (self.members.side, self.subjects.side) == (other.subjects.side, other.members.side)

    @property
    def setting(self) -> str:
        return f"{self.members.side.label},{self.subjects.side.label}"


class Joined(NamedTuple):
    hits: list[Hit]
    rows: int  # with proteins for both species
    fitting_rows: int  # of those, with a known name for both
    unmatched: dict[str, str]  # members with orthologues under unknown names only, and one of those
    setting: str  # the value of hit_columns that was chosen


def orthologue_hits(table: Orthology, members: Proteins, network: Proteins) -> Joined | None:
    """None if no row joins. The table's report gets the counts.

    Raises InputError if the table can be read in several ways.
    """
    as_first = {side: Reading(side, members, as_members) for side in table.sides}
    as_second = {side: Reading(side, network, as_subjects) for side in table.sides}
    if len(as_first) == 1:
        (side,) = as_first
        return _join_groups(table, Choice(as_first[side], as_second[side]))

    def turned(choice: Choice) -> Choice | None:
        """Tools that list each pair once, in either order, leave the names to tell the species."""
        other = Choice(as_first[choice.subjects.side], as_second[choice.members.side])
        is_pairs = table.report.format in (PAIRS, OMA)
        return other if is_pairs and _have_own_names(choice, other) else None

    sides = product(
        [side for side in table.of_members if as_first[side].weights],
        [side for side in table.of_network if as_second[side].weights],
    )
    choices = [Choice(as_first[one], as_second[other]) for one, other in sides if one is not other]
    if not choices and len(as_first) == 2:  # The user may have named them the other way round.
        choices = [Choice(as_first[table.of_members[0]], as_second[table.of_network[-1]])]
    best = _choose(table, choices, turned) if choices else None
    return _join_sides(table, best, turned(best)) if best else None


def _proteins(cell: Cell) -> set[str]:
    return {protein for _, meaning in cell for protein in meaning.proteins}


def _have_own_names(*choices: Choice) -> bool:
    first, second = (set().union(*(c[role].known() for c in choices)) for role in (0, 1))
    return len(first & second) <= SHARED_NAMES * min(len(first), len(second))


def _choose(
    table: Orthology, choices: list[Choice], turned: Callable[[Choice], Choice | None]
) -> Choice:
    evidence = {choice: choice.evidence(choice.lines()) for choice in choices}
    best = max(choices, key=evidence.__getitem__)
    fitting = [c for c in choices if evidence[c] >= CLOSE_SECOND * evidence[best]]
    titled = sorted(fitting, key=lambda c: (_title_fit(c), evidence[c]), reverse=True)
    if _title_fit(titled[0]) >= 2 and all(
        _title_fit(c) < _title_fit(titled[0]) for c in titled[1:]
    ):
        return titled[0]

    def is_rival(other: Choice) -> bool:
        """Another column with the same proteins under other names is none."""
        against = other.evidence(other.lines_unlike(best))
        if not other.is_reverse_of(best):
            return against >= CLOSE_SECOND * evidence[best] and against > 0
        # Mouse and rat give the same pairs either way, but for the few rows that decide it.
        in_favour = best.evidence(best.lines_unlike(other))
        return against >= CLOSE_SECOND * in_favour and against > 0 and not turned(best)

    if rivals := [c for c in fitting if c is not best and is_rival(c)]:
        options = [c.setting for c in choices if c is best or c in rivals]
        raise InputError(
            f"several columns fit the members of {best.members.species.name} and the network "
            f"{best.subjects.species.name}. Give the species and the network the names of their "
            "columns or, naming the members' first, set hit_columns to "
            + " or ".join(f'"{option}"' for option in options[:6]),
            table.report.path,
        )
    return best


def _title_fit(choice: Choice) -> int:
    """2 for each title that is its species' name, and 1 for each that has the name in it."""

    def fit(title: str, species: Proteins) -> int:
        title = column_name(title.partition("(")[0])
        organisms = filter(None, map(find_organism, (species.name, species.organism)))
        bare = title.removesuffix("_faa").removesuffix("_fasta").removesuffix("_fa")
        if column_key(bare) == column_key(species.name) or any(o.matches(bare) for o in organisms):
            return 2
        return int(f"_{column_name(species.name)}_" in f"_{title}_")

    return sum(fit(reading.side.title, reading.species) for reading in choice)


def _join_sides(table: Orthology, choice: Choice, turned: Choice | None) -> Joined | None:
    def sureness(one: Choice, line: int) -> int:
        return sum(any(m.is_known for _, m in reading.cell(line)) for reading in one)

    tally, turned_rows = _Tally(table), 0
    for line in table.lines:
        chosen = choice
        if turned and sureness(turned, line) > sureness(choice, line):
            # A name in another letter case is no reason to turn a row.
            would_join = all(line in reading.weights for reading in turned)
            chosen = turned if sureness(turned, line) == 2 or not would_join else choice
        turned_rows += tally.add(line, *(one.cell(line) for one in chosen)) and chosen is turned
    labels = (reading.side.label for reading in choice)
    first, second = (f"column {label}" if label.isdecimal() else repr(label) for label in labels)
    table.report.note(
        f"read as orthologues, with the members in {first} and the network's proteins in "
        f"{second}" + (f", but for {turned_rows:,} row(s) in the other order" * bool(turned_rows))
    )
    return tally.result(choice.setting)


def _join_groups(table: Orthology, choice: Choice) -> Joined | None:
    """A group lists all species in one cell, so each name has to tell its species."""
    shared = choice.members.known() & choice.subjects.known()
    if not _have_own_names(choice):
        raise InputError(
            f"lists all species together, and {len(shared):,} of its names, such as "
            f"{min(shared)[0]}, occur in both {choice.members.species.name} and "
            f"{choice.subjects.species.name}. Use a table with a column for each species, such as "
            "Orthogroups.tsv",
            table.report.path,
        )
    tally = _Tally(table)
    for line in table.lines:
        members: Cell = []
        subjects: Cell = []
        for (protein, first), (_, second) in zip(*(r.cell(line) for r in choice), strict=True):
            if protein in shared:
                members.append((protein, Meaning((), AMBIGUOUS)))
            elif first.weight > second.weight:
                members.append((protein, first))
            else:
                subjects.append((protein, second))
        tally.add(line, members, subjects)
    table.report.note("read as orthologues, in groups whose names tell the species")
    joined = tally.result("")
    return joined and joined._replace(unmatched={})  # Unknown names may be a third species'.


class _Tally:
    """Gathers the pairs, and counts each row and each protein in it as kept or dropped."""

    def __init__(self, table: Orthology) -> None:
        self._report = table.report
        self._dates = DateCells(table.report)
        self._pairs: set[tuple[str, str]] = set()
        self._unmatched: dict[str, str] = {}
        self._rows = self._fitting_rows = 0

    def add(self, line: int, members: Cell, subjects: Cell) -> bool:
        report, firsts, seconds = self._report, _proteins(members), _proteins(subjects)
        is_filled, is_joined = bool(members and subjects), bool(firsts and seconds)
        self._pairs.update(product(firsts, seconds))
        self._rows += is_filled
        self._fitting_rows += all(any(m.weight for _, m in cell) for cell in (members, subjects))
        if subjects and all(meaning.flaw == UNKNOWN for _, meaning in subjects):
            self._unmatched |= dict.fromkeys(sorted(firsts), subjects[0][0][0])
        report.kept += is_joined
        report.drop(NOT_JOINED if is_filled else NO_PARTNER, not is_joined)
        for protein, meaning in (*members, *subjects):
            if meaning.proteins and is_joined:
                report.kept_members += 1
            elif meaning.proteins:
                report.dropped_members[LOST_PARTNER if is_filled else NO_PARTNER] += 1
            else:
                is_date = self._dates.is_date(protein[0], line)
                report.dropped_members[IS_DATE if is_date else meaning.flaw] += 1
        return is_joined

    def result(self, setting: str) -> Joined | None:
        report, members = self._report, {member for member, _ in self._pairs}
        self._dates.warn_or_refuse(report.dropped_members[IS_DATE], report.members_read, "protein")
        if report.format == PAIRS and len(self._pairs) > MANY_PARTNERS * len(members):
            report.warn(
                f"the two columns were read as orthologues, but a member has over {MANY_PARTNERS} "
                "on average; if these are an aligner's hits, add their E-values and bit scores"
            )
        hits = [orthologue(*pair) for pair in sorted(self._pairs)]
        unmatched = {key: name for key, name in self._unmatched.items() if key not in members}
        return Joined(hits, self._rows, self._fitting_rows, unmatched, setting) if hits else None

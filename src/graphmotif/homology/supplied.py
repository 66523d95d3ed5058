"""Joining a user's own hits or orthologues to a species' members and a network's proteins."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from graphmotif.errors import InputError
from graphmotif.homology import table_checks
from graphmotif.homology.orthologues import orthologue_hits
from graphmotif.homology.table_names import UNKNOWN, UNLISTED, Meaning, as_members, as_subjects
from graphmotif.readers.complexes.complex import Complex, proteins_in
from graphmotif.readers.homologues.hit_tables import (
    ORTHOLOGUE_ADVICE,
    WEAKER,
    Hit,
    read_hits,
    strength,
)
from graphmotif.readers.homologues.orthology import Orthology, read_orthology
from graphmotif.readers.homologues.orthology_layouts import known_layout, plain_layout
from graphmotif.readers.proteins.proteome import Proteins
from graphmotif.readers.read_report import ReadReport, describe
from graphmotif.readers.tables.layout_options import Columns, LayoutError, column_list
from graphmotif.readers.tables.table import open_table
from graphmotif.records import Homologue

QUERY_FLAWS = {UNKNOWN: "query in no complex", UNLISTED: "query in no complex"}
SUBJECT_FLAWS = {UNKNOWN: "subject not in the network"}


@dataclass(frozen=True)
class Listed:
    """What matches by evidence take from a supplied table."""

    of_members: list[Homologue]
    of_others: list[Homologue]
    unsearched: list[str]
    is_orthology: bool


@dataclass(frozen=True)
class SuppliedHits:
    title: str
    hits: list[Hit]
    report: ReadReport
    unsearched: list[str]  # members that plainly were not among the table's queries
    warnings: list[str]
    # With proteins of the network's FASTA that it lacks, by the record of their main isoform.
    outside: list[Hit] = field(default_factory=list)
    # The hits of queries in no complex. They are the members' rivals, whatever the list.
    of_others: list[Hit] = field(default_factory=list)
    is_orthology: bool = False

    def describe(self) -> str:
        return describe(self.title, [self.report])

    def listed(self) -> Listed:
        return Listed(
            [hit.as_homologue() for hit in (*self.hits, *self.outside)],
            [hit.as_homologue() for hit in self.of_others],
            self.unsearched,
            self.is_orthology,
        )


def read_supplied(
    path: str,
    complexes: Sequence[Complex],
    members: Proteins,
    network: Proteins,
    settings: Mapping[str, Any],
) -> SuppliedHits:
    """`settings` are those of `Plan.hit_settings`. Raises InputError for another pair's table."""
    title = f"Hits of {members.name} in {network.name}"
    wanted = set(proteins_in(one for one in complexes if len(one.members) >= settings["min_size"]))

    def is_name(word: str) -> bool:
        return members.index.is_name(word) or network.index.is_name(word)

    unsearched: set[str] = set()
    of_others: list[Hit] = []
    if table := read_orthology(path, columns=settings.get("hit_columns"), is_name=is_name):
        hits, doubts = _orthologues(table, members, network, settings["min_hit_share"])
        report, queries, evidence = table.report, {hit.query for hit in hits}, ""
    else:
        rows, report = _read_hits(path, members, network, settings)
        hits, queries, doubts = _alignments(rows, report, members, network, settings)
        of_others = _of_others(rows, members, network, settings["evalue"])
        unsearched, evidence = table_checks.never_searched(complexes, queries)
    doubts.append(table_checks.other_queries(wanted, queries, unsearched, evidence))

    inside = [hit for hit in hits if hit.subject in network.listed]
    outside = [hit for hit in hits if hit.subject not in network.listed]
    report.totals = {
        "pairs": len(hits),
        "members": len({hit.query for hit in hits}),
        "partners": len({hit.subject for hit in hits}),
    } | ({"pairs outside the network": len(outside)} if outside else {})
    warnings = [f"{path}: {doubt}" for doubt in doubts if doubt]
    return SuppliedHits(
        title, inside, report, sorted(unsearched), warnings, outside, of_others, bool(table)
    )


def lists_orthologues(path: str, columns: Columns | None) -> bool:
    """A quick guess, from a table's first rows, that it is no aligner's."""
    try:
        with open_table(ReadReport(path)) as table:
            layout = known_layout(table) or plain_layout(table, is_sure=False)
    except InputError:  # the job that reads it will name the fault
        return True
    return layout is not None or len(column_list(columns)) == 2


def _orthologues(
    table: Orthology, members: Proteins, network: Proteins, min_share: float
) -> tuple[list[Hit], list[str]]:
    """The pairs, and doubts about the table."""
    path, joined = table.report.path, orthologue_hits(table, members, network)
    if joined is None:
        if not table.lines:
            return [], []
        firsts, seconds = (
            [name for side in sides for cell in side.proteins.values() for p in cell for name in p]
            for sides in (table.of_members, table.of_network)
        )
        is_named = table.of_members != table.of_network
        turn = "In hit_columns, name the members' column first" if is_named else ""
        raise table_checks.no_fit(path, firsts, seconds, members, network, turn)
    table_checks.require_share(
        path, joined.rows, joined.fitting_rows, joined.hits, members, network, min_share
    )
    return joined.hits, [table_checks.unknown_partners(joined.unmatched, joined.hits, network)]


def _read_hits(
    path: str, members: Proteins, network: Proteins, settings: Mapping[str, Any]
) -> tuple[list[Hit], ReadReport]:
    """A refusal of a table without E-values says which of its columns would join."""
    try:
        return read_hits(path, columns=settings.get("hit_columns"))
    except LayoutError as error:
        joined = None
        if ORTHOLOGUE_ADVICE in str(error):
            with suppress(InputError):
                table = read_orthology(path, is_sure=True)
                joined = table and orthologue_hits(table, members, network)
        if not joined:
            raise
        raise LayoutError(f'{error} Here those are hit_columns: "{joined.setting}".') from None


def _of_others(rows: list[Hit], members: Proteins, network: Proteins, evalue: float) -> list[Hit]:
    queries = as_members((row.query for row in rows), members)
    rows = [
        r
        for r in rows
        if queries.get(r.query, Meaning()).flaw in QUERY_FLAWS and r.evalue <= evalue
    ]
    subjects = as_subjects((row.subject for row in rows), network)
    return [
        row._replace(subject=protein)
        for row in rows
        for protein in subjects.get(row.subject, Meaning()).proteins
    ]


def _alignments(
    rows: list[Hit],
    report: ReadReport,
    members: Proteins,
    network: Proteins,
    settings: Mapping[str, Any],
) -> tuple[list[Hit], set[str], list[str]]:
    """The best hit of each pair, the members that have any row, and doubts about the table."""
    firsts, seconds = [row.query for row in rows], [row.subject for row in rows]
    queries, subjects = as_members(firsts, members), as_subjects(seconds, network)
    joined, unknown = [], Meaning()
    best: dict[tuple[str, str], tuple[Hit, int]] = {}  # with the number of its row
    strong_rows = 0
    for number, row in enumerate(rows):
        query, subject = queries.get(row.query, unknown), subjects.get(row.subject, unknown)
        hits = [Hit(*pair, *row[2:]) for pair in product(query.proteins, subject.proteins)]
        joined += hits
        if query.flaw:
            report.drop(QUERY_FLAWS.get(query.flaw, query.flaw))
        elif subject.flaw:
            report.drop(SUBJECT_FLAWS.get(subject.flaw, subject.flaw))
        elif row.evalue > settings["evalue"]:
            report.drop(f"E-value above {settings['evalue']:g}")
        else:
            strong_rows += 1
            for hit in hits:  # Isoforms have a row each.
                if hit[:2] not in best or strength(hit) > strength(best[hit[:2]][0]):
                    best[hit[:2]] = hit, number
    report.kept = len({number for _, number in best.values()})
    report.drop(WEAKER, strong_rows - report.kept)

    if rows and not joined:
        turn = "Members must be the queries: search the other way round"
        raise table_checks.no_fit(report.path, firsts, seconds, members, network, turn)
    fitting = sum(row.query in queries and row.subject in subjects for row in rows)
    table_checks.require_share(
        report.path, len(rows), fitting, joined, members, network, settings["min_hit_share"]
    )
    doubts = [
        table_checks.many_strangers(len(rows), fitting, members, network),
        table_checks.stricter_evalue(rows, settings["evalue"]),
    ]
    searched = {protein for meaning in queries.values() for protein in meaning.proteins}
    return [hit for hit, _ in best.values()], searched, doubts

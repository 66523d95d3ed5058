"""Joining a user's own hits or orthologues to a species' members and a network's proteins."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from graphmotif.homology import table_checks
from graphmotif.homology.orthologues import orthologue_hits
from graphmotif.readers.complexes import Complex
from graphmotif.readers.hits import Hit, read_hits
from graphmotif.readers.identifiers import without_suffix, without_taxon
from graphmotif.readers.inputs import Proteins, describe, proteins_in
from graphmotif.readers.orthology import Orthology, read_orthology
from graphmotif.readers.report import ReadReport
from graphmotif.tsv import unescape


@dataclass(frozen=True)
class SuppliedHits:
    title: str
    hits: list[Hit]
    report: ReadReport
    unsearched: list[str]  # members that plainly were not among the table's queries
    warnings: list[str]

    def describe(self) -> str:
        return describe(self.title, [self.report])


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
    if orthology := read_orthology(path, columns=settings.get("hit_columns")):
        hits = _orthologues(orthology, members, network, settings["min_hit_share"])
        doubt = table_checks.other_queries(wanted, {hit.query for hit in hits}, set(), "")
        return SuppliedHits(
            title, hits, orthology.report, [], [f"{path}: {doubt}"] if doubt else []
        )

    rows, report = read_hits(path, columns=settings.get("hit_columns"))
    find_member, find_subject = _resolver(members.identifiers), _resolver(network.identifiers)
    joined, queries = [], set()
    for row in rows:
        query, subject = find_member(row.query), find_subject(row.subject)
        if query is None:
            report.drop("query in no complex")
            continue
        queries.add(query)
        if subject is None:
            report.drop("subject not in the network")
        else:
            joined.append(row._replace(query=query, subject=subject))
    table_checks.require_fit(
        path, [row[:2] for row in rows], joined, members, network, settings["min_hit_share"]
    )
    hits = [hit for hit in joined if hit.evalue <= settings["evalue"]]
    report.drop(f"E-value above {settings['evalue']:g}", len(joined) - len(hits))
    report.kept = len(hits)

    unsearched, evidence = table_checks.never_searched(complexes, queries)
    doubts = [
        table_checks.many_strangers(len(rows), len(joined), members, network),
        table_checks.other_queries(wanted, queries, unsearched, evidence),
        table_checks.stricter_evalue(rows, settings["evalue"]),
    ]
    warnings = [f"{path}: {doubt}" for doubt in doubts if doubt]
    return SuppliedHits(title, hits, report, sorted(unsearched), warnings)


def _orthologues(
    table: Orthology, members: Proteins, network: Proteins, min_share: float
) -> list[Hit]:
    finders = _resolver(members.identifiers), _resolver(network.identifiers)
    hits = orthologue_hits(table, *finders, (members.name, network.name))
    filled = ([cell[0][0] for cell in row if cell] for row in table.rows)
    rows = [(names[0], names[1]) for names in filled if len(names) > 1]
    table_checks.require_fit(table.report.path, rows, hits, members, network, min_share)
    return hits


def _resolver(identifiers: Iterable[str]) -> Callable[[str], str | None]:
    """A function that finds which of `identifiers` a table means by a name.

    An exact match wins. Otherwise case, taxon prefix and version suffix are ignored, provided
    that only one identifier then fits.
    """

    def loose(identifier: str) -> str:
        return without_suffix(without_taxon(unescape(identifier)).upper())

    exact = set(identifiers)
    alike: dict[str, str | None] = {}
    for identifier in exact:
        alike[loose(identifier)] = None if loose(identifier) in alike else identifier
    return lambda name: name if name in exact else alike.get(loose(name))

"""BioGRID's TAB1 to TAB3 tables, and its archive with one table for each organism."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.networks.link_kinds import (
    EXPERIMENTS,
    NOT_PHYSICAL,
    note_evidence,
    why_no_contact,
)
from graphmotif.readers.networks.network_builder import (
    NO_SCORE,
    OTHER_ORGANISM,
    TRY_STRING,
    NetworkBuilder,
    read_score,
)
from graphmotif.readers.organisms import Organism
from graphmotif.readers.tables.cells import NO_IDENTIFIER
from graphmotif.readers.tables.decoding import data_members, read_start
from graphmotif.readers.tables.table import Table, matching_columns

MEMBER = re.compile(r"BIOGRID-ORGANISM-(.+)-(\d[\d.]*|LATEST)\.", re.IGNORECASE)
TAB1_KEYS = ("interactora", "officialsymbola", "experimentalsystem", "organismaid")
TAB2_KEYS = ("officialsymbolinteractora", "experimentalsystemtype")  # TAB3 has them too.


@dataclass(frozen=True)
class PartnerColumns:
    identifiers: list[int]  # in order of preference
    symbol: int
    taxon: int
    organism_name: int


def is_header(keys: list[str]) -> bool:
    return any(set(keys).issuperset(names) for names in (TAB1_KEYS, TAB2_KEYS))


def read_biogrid(table: Table, builder: NetworkBuilder) -> None:
    table.splitter.cells_span_lines = False
    table.take_header(is_header, anywhere=True)  # TAB1 describes its columns first.
    table.required_column("experimentalsystem(type)?", "Experimental System")
    evidence = matching_columns(table.keys, "experimentalsystemtype experimentalsystem(name)?")
    has_type = "experimentalsystemtype" in table.keys
    score_column = table.column("score")
    sides = [_partner_columns(table, side) for side in "ab"]
    organism = builder.filters.organism
    is_wanted = lru_cache(maxsize=4096)(organism.matches_row) if organism else None
    note_evidence(table.report, EXPERIMENTS)  # BioGRID curates nothing else.
    for line, cells in table:
        if not all(cells[side.taxon] for side in sides):
            raise table.error("the row is cut short; is the file truncated?", line)
        if is_wanted and not all(is_wanted(cells[s.taxon], cells[s.organism_name]) for s in sides):
            table.report.drop(OTHER_ORGANISM)
            continue
        if builder.filters.physical_only:
            is_genetic = has_type and cells[evidence[0]].lower() != "physical"
            if reason := NOT_PHYSICAL if is_genetic else why_no_contact(cells[evidence[-1]]):
                table.report.drop(reason)
                continue
        first, second = (_protein(cells, side, builder.gene_names) for side in sides)
        if not (first and second):
            table.report.drop("a partner has no protein accession")
            continue
        score = NO_SCORE if score_column is None else read_score(table, cells[score_column], line)
        builder.add(first, second, score, line)


def _partner_columns(table: Table, side: str) -> PartnerColumns:
    letter = side.upper()
    symbol = table.required_column(
        f"officialsymbol(interactor)?{side}", f"Official Symbol {letter}"
    )
    taxon = table.required_column(
        f"organism(id)?interactor{side} organism{side}id", f"Organism ID {letter}"
    )
    name = table.column(f"organismnameinteractor{side}")
    databases = ("swissprot", "trembl", "refseq")
    accessions = [table.column(f"{database}accessionsinteractor{side}") for database in databases]
    # Without accessions, TAB1's genes go by its own identifiers and TAB2's by their symbols.
    identifiers = [column for column in accessions if column is not None]
    identifiers = identifiers or matching_columns(table.keys, f"interactor{side}") or [symbol]
    return PartnerColumns(identifiers, symbol, taxon, taxon if name is None else name)


def _protein(cells: list[str], side: PartnerColumns, gene_names: dict[str, str]) -> str | None:
    for column in side.identifiers:
        if cells[column] not in NO_IDENTIFIER:
            protein = cells[column].partition("|")[0]
            if cells[side.symbol] not in NO_IDENTIFIER:
                gene_names.setdefault(protein, cells[side.symbol])
            return protein
    return None


def organism_members(path: StrPath) -> dict[str, str]:
    """The organism that each member is named after; empty for any other file."""
    return {name: match[1] for name in data_members(path) if (match := MEMBER.search(name))}


def choose_members(path: StrPath, organism: Organism | None) -> list[str]:
    """The members to read from the all-organism archive; empty for any other file."""
    members = organism_members(path)
    if len(members) < 2:
        return []
    if organism:
        chosen = [name for name, label in members.items() if organism.matches(label)] or [
            name for name in members if _starts_with_rows_of(organism, read_start(path, name))
        ]
        if chosen:
            return chosen
    problem = (
        f"none is {organism.given!r}. {TRY_STRING}" if organism else "name the organism you want"
    )
    examples = ", ".join(sorted(members.values())[:5]).replace("_", " ")
    raise InputError(f"holds {len(members)} organisms, such as {examples}; {problem}", path)


def _starts_with_rows_of(organism: Organism, start: str) -> bool:
    """Members are named by species, so an unfamiliar taxon is looked for in their first rows."""
    header, *rows = [line.split("\t") for line in start.split("\n") if line][:20] or [[]]
    columns = [index for index, name in enumerate(header) if re.match("Organism|Taxid", name)]
    complete = [cells for cells in rows if len(cells) == len(header)]
    return bool(complete) and all(
        any(organism.matches(cells[column].removeprefix("taxid:")) for column in columns)
        for cells in complete
    )

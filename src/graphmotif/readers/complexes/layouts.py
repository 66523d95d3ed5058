"""The layouts in which complexes come. Each reader turns rows into entries of one shape."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from graphmotif.readers.cells import NO_IDENTIFIER
from graphmotif.readers.complex_headers import (
    CORUM_MEMBERS,
    HEADER_TESTS,
    ID,
    MEMBERS,
    NAME,
    NUMBERED_MEMBER,
    ORGANISM,
    PLAIN_ID,
    PORTAL_MEMBERS,
)
from graphmotif.readers.complexes.complex import ENTRY
from graphmotif.readers.delimited import SPACE
from graphmotif.readers.table import Table


class Entry(NamedTuple):
    line: int
    id: str
    name: str
    members: str
    organism: str | None = None
    gene_names: str = ""  # in the order of the members


def read_table(table: Table) -> Iterator[Entry]:
    """Long tables have a row for each member, wide ones a list or a column for each."""
    table.take_header(HEADER_TESTS["table"])
    id_column = table.required_column(PLAIN_ID, "for the complex, such as 'complex'")
    columns = [i for i, key in enumerate(table.keys) if re.fullmatch(NUMBERED_MEMBER, key)]
    columns = columns or [table.required_column(MEMBERS, "for the members, such as 'members'")]
    is_long = len(columns) == 1 and not table.keys[columns[0]].endswith("s")
    # Beside a single member and the complex's name, as in CYC2008, `name` is the member's.
    names_member = is_long and not table.keys[id_column].endswith("id")
    name_column = table.column(NAME if names_member else f"{NAME} name")
    gene_column = table.column("name") if names_member else None
    return _entries(table, id_column, name_column, columns, gene_column)


def read_corum(table: Table) -> Iterator[Entry]:
    table.take_header(HEADER_TESTS["corum"])
    members = table.required_column(CORUM_MEMBERS, "subunits(UniProt IDs) or subunits_uniprot_id")
    id_column, genes = table.required_column(ID, "ComplexID"), table.column("subunitsgenenames?")
    return _entries(table, id_column, table.column(NAME), [members], genes)


def read_complex_portal(table: Table) -> Iterator[Entry]:
    table.splitter.cells_span_lines = False
    table.take_header(HEADER_TESTS["complex-portal"])
    members = table.required_column(PORTAL_MEMBERS, "Expanded participant list")
    return _entries(table, table.required_column(ID, "Complex ac"), table.column(NAME), [members])


def read_gmt(table: Table) -> Iterator[Entry]:
    table.skip_titles(ragged=True)
    for line, cells in table:
        yield Entry(line, cells[0], cells[0], ";".join(cells[2:]))


def read_named_lines(table: Table) -> Iterator[Entry]:
    for line, cells in table:
        name, members = cells[0], cells[1:]
        if table.splitter.separator != "\t":
            # `Arp2/3 complex: ARP2 ARP3` has the separator inside its name.
            label, colon, rest = " ".join(cells).partition(": ")
            name, members = (label, [rest]) if colon else (name, members)
        yield Entry(line, name.rstrip(":"), name.rstrip(":"), ";".join(members))


def read_member_complex(table: Table) -> Iterator[Entry]:
    for line, cells in table:
        name = " ".join(cells[1:]) if table.splitter.separator == SPACE else "".join(cells[1:2])
        yield Entry(line, name, name, cells[0])


def read_columns(table: Table) -> Iterator[Entry]:
    """Each cell counts as one row of the report."""
    rows = iter(table)
    _, names = next(rows, (0, []))
    for line, cells in rows:
        for name, member in zip_longest(names, cells, fillvalue=""):
            if member:
                yield Entry(line, name, name, member)


def read_lines(table: Table) -> Iterator[Entry]:
    for number, (line, cells) in enumerate(table, 1):
        yield Entry(line, f"complex_{number}", f"complex_{number}", ";".join(cells))


def _entries(
    table: Table,
    id_column: int,
    name_column: int | None,
    member_columns: list[int],
    gene_column: int | None = None,
) -> Iterator[Entry]:
    organism_column = table.column(ORGANISM)
    copies_column = table.column("copies stoichiometry copynumber")
    width = len(table.header)
    for line, cells in table:
        members = [cells[column] for column in member_columns]
        if member_columns[-1] == width - 1:
            members += cells[width:]  # They run on to the right under a single heading.
        elif len(cells) > width and table.splitter.separator != "\t":
            raise table.error(
                "the row has more cells than the header; quote cells that contain the separator",
                line,
            )
        text = ";".join(members)
        copies = "" if copies_column is None else cells[copies_column]
        if copies.isdecimal() and len(ENTRY.findall(text)) == 1:
            text = f"{text.strip(';')}({copies})"
        name = "" if name_column is None else cells[name_column]
        name = cells[id_column] if name in NO_IDENTIFIER else name
        organism = None if organism_column is None else cells[organism_column]
        genes = "" if gene_column is None else cells[gene_column]
        yield Entry(line, cells[id_column], name, text, organism, genes)

"""The layouts in which complexes come. Each reader turns rows into entries of one shape."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from graphmotif.readers.cell_kinds import filled_cells
from graphmotif.readers.cells import NO_IDENTIFIER
from graphmotif.readers.complex_headers import (
    CORUM_MEMBERS,
    HEADER_TESTS,
    ID,
    NAME,
    ORGANISM,
    PORTAL_MEMBERS,
)
from graphmotif.readers.complexes.complex import ENTRY
from graphmotif.readers.delimited import SPACE
from graphmotif.readers.table import Table

PRINTED_LIST = re.compile(r"\[[^][]*\]|\{.*\}|\('.*\)")
ALL_CELLS = slice(None)


class Entry(NamedTuple):
    line: int
    id: str
    name: str
    members: str
    organism: str | None = None
    gene_names: str = ""  # in the order of the members


def read_corum(table: Table) -> Iterator[Entry]:
    table.take_header(HEADER_TESTS["corum"])
    members = table.required_column(CORUM_MEMBERS, "subunits(UniProt IDs) or subunits_uniprot_id")
    id_column, genes = table.required_column(ID, "ComplexID"), table.column("subunitsgenenames?")
    return entries_of_columns(table, id_column, table.column(NAME), [members], genes)


def read_complex_portal(table: Table) -> Iterator[Entry]:
    table.splitter.cells_span_lines = False
    table.take_header(HEADER_TESTS["complex-portal"])
    members = table.required_column(PORTAL_MEMBERS, "Expanded participant list")
    return entries_of_columns(
        table, table.required_column(ID, "Complex ac"), table.column(NAME), [members]
    )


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
    """A member, then its complex, then perhaps that complex's full name."""
    for line, cells in table:
        key, name = "".join(cells[1:2]), " ".join(cells[2:])
        if table.splitter.separator == SPACE and not key.isdecimal():
            key, name = " ".join(cells[1:]), ""
        yield Entry(line, key, name or key, cells[0])


def read_columns(table: Table) -> Iterator[Entry]:
    """Each cell counts as one row of the report."""
    rows = iter(table)
    _, names = next(rows, (0, []))
    for line, cells in rows:
        for name, member in zip_longest(names, cells, fillvalue=""):
            if member:
                yield Entry(line, name, name, member)


def read_list(table: Table, members: slice = ALL_CELLS) -> Iterator[Entry]:
    """One complex, which is named after its file."""
    name = Path(table.file_name.removesuffix(".gz")).stem
    for line, cells in table:
        yield Entry(line, name, name, ";".join(cells[members]))


def read_lines(table: Table, members: slice = ALL_CELLS) -> Iterator[Entry]:
    for number, (line, cells) in enumerate(table, 1):
        yield Entry(line, f"complex_{number}", f"complex_{number}", ";".join(cells[members]))


def are_printed_lists(cells: list[str]) -> bool:
    """pandas saves a list as `['A', 'B']`. Only a few brackets among members are alternatives."""
    is_list = [bool(PRINTED_LIST.fullmatch(cell)) for cell in cells]
    return all(is_list) and (len(cells) > 1 or any("'" in cell for cell in cells))


def entries_of_columns(
    table: Table,
    id_column: int,
    name_column: int | None,
    member_columns: list[int],
    gene_column: int | None = None,
    *,
    runs_on: bool = False,
) -> Iterator[Entry]:
    """With `runs_on`, every cell after the last of the `member_columns` is a member too."""
    organism_column = table.column(ORGANISM)
    copies_column = table.column("copies stoichiometry copynumber")
    width = len(table.header)
    is_bracketed = are_printed_lists(filled_cells(table.head, member_columns[0]))
    for line, cells in table:
        cells += [""] * (max(id_column, name_column or 0, *member_columns) + 1 - len(cells))
        members = [cells[column] for column in member_columns]
        if runs_on or member_columns[-1] == width - 1:
            members += cells[member_columns[-1] + 1 :]  # They may go on under a single heading.
        elif 0 < width < len(cells) and table.splitter.separator != "\t":
            raise table.error(
                "the row has more cells than the header; quote cells that contain the separator",
                line,
            )
        text = ";".join(members)
        if is_bracketed and PRINTED_LIST.fullmatch(text):
            text = ";".join(item.strip(" '\"") for item in text[1:-1].split(","))
        copies = "" if copies_column is None else cells[copies_column]
        if copies.isdecimal() and len(ENTRY.findall(text)) == 1:
            text = f"{text.strip(';')}({copies})"
        name = "" if name_column is None else cells[name_column]
        name = cells[id_column] if name in NO_IDENTIFIER else name
        organism = None if organism_column is None else cells[organism_column]
        genes = "" if gene_column is None else cells[gene_column]
        yield Entry(line, cells[id_column], name, text, organism, genes)

"""Tables of complexes whose columns are found by their names, or given by the user."""

from __future__ import annotations

import re
from collections.abc import Iterator

from graphmotif.readers.cell_kinds import are_accessions, filled_cells
from graphmotif.readers.columns import column_label, find_named_columns
from graphmotif.readers.complex_headers import (
    GENE_NAMES,
    HEADER_TESTS,
    NAME,
    NUMBERED_MEMBER,
    PLAIN_ID,
    member_columns,
)
from graphmotif.readers.complexes import headerless, layouts, member_checks
from graphmotif.readers.complexes.layouts import Entry, entries_of_columns
from graphmotif.readers.headers import matching_columns
from graphmotif.readers.table import Table

ONWARDS = re.compile(r"(\d+)-")  # as in `3-`: the third column and all after it


def read_table(table: Table) -> Iterator[Entry]:
    """Long tables have a row for each member, wide ones a list or a column for each."""
    table.take_header(HEADER_TESTS["table"])
    keys = table.keys
    id_column = table.required_column(PLAIN_ID, "for the complex, such as 'complex'")
    columns = matching_columns(keys, NUMBERED_MEMBER) or _checked_members(table, id_column)
    is_long = len(columns) == 1 and not keys[columns[0]].endswith("s")
    # Beside a single member and the complex's name, as in CYC2008, `name` is the member's.
    names_member = is_long and not keys[id_column].endswith("id")
    name_column = table.column(NAME if names_member else f"{NAME} name")
    genes = matching_columns(keys, f"{GENE_NAMES} name proteinname" if names_member else GENE_NAMES)
    gene_column = next((column for column in genes if column not in (id_column, *columns)), None)
    if set(range(len(keys))) - {id_column, name_column, *columns}:  # There was a choice.
        table.report.note(
            f"the column {column_label(table, id_column)} was read as the complex, "
            f"{table.header[columns[0]]}{' and its like' if columns[1:] else ''} as its members"
        )
    return entries_of_columns(table, id_column, name_column, columns, gene_column)


def read_given_columns(table: Table, wanted: list[str]) -> Iterator[Entry]:
    """`wanted` is the members alone, or the complex, its members and perhaps its name."""
    if len(wanted) > 3:
        raise table.error(f"{','.join(wanted)!r} must name the complex, its members and its name")
    at = min(1, len(wanted) - 1)
    onwards = ONWARDS.fullmatch(wanted[at])
    columns = find_named_columns(
        table, [*wanted[:at], onwards[1] if onwards else wanted[at], *wanted[at + 1 :]]
    )
    if not table.header and not table.take_header(HEADER_TESTS["table"]):
        headerless.take_unknown_header(table)
    members = slice(columns[at], None if onwards else columns[at] + 1)
    if len(wanted) == 1:
        cells = filled_cells(table.head, columns[0])
        is_one = not onwards and len(member_checks.entries_in(cells)) == len(cells)
        return (layouts.read_list if is_one else layouts.read_lines)(table, members)
    name_column = next(iter(columns[2:]), None)
    alike = _same_name(table, columns[1]) if not wanted[1].isdecimal() and not onwards else []
    return entries_of_columns(
        table, columns[0], name_column, alike or columns[1:2], runs_on=bool(onwards)
    )


def _checked_members(table: Table, id_column: int) -> list[int]:
    """The first column that is named like members and holds them, not their number or titles."""
    rows = table.head
    flaws = {column: _flaw(table, column, id_column) for column in member_columns(table.keys)}
    fitting = [column for column, flaw in flaws.items() if flaw is None]
    if not flaws:
        raise member_checks.refusal(table, "has no column for the members")
    if not fitting:
        column, flaw = next(iter(flaws.items()))
        cause = f"the column {column_label(table, column)} does not hold members: {flaw}"
        raise member_checks.refusal(table, cause)
    if not are_accessions(member_checks.entries_in(filled_cells(rows, fitting[0]))):
        # Not every gene has a symbol, so a column without gaps is better.
        fitting.sort(key=lambda column: any(not "".join(row[column : column + 1]) for row in rows))
    return _same_name(table, fitting[0])


def _flaw(table: Table, column: int, id_column: int) -> str | None:
    cells, ids = filled_cells(table.head, column), filled_cells(table.head, id_column)
    runs_on = column == len(table.header) - 1 and any(len(row) > column + 1 for row in table.head)
    if member_checks.are_sizes(cells) and len(set(ids)) == len(ids) and not runs_on:
        return "they are small numbers, like sizes"
    return member_checks.why_not_members(cells)


def _same_name(table: Table, column: int) -> list[int]:
    """BioCyc repeats the heading GENE-NAME for each member."""
    keys = table.keys
    return [index for index, key in enumerate(keys) if key == keys[column]]

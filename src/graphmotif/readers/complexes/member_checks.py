"""Whether cells that are taken for the members of complexes look like identifiers."""

from __future__ import annotations

import re
from collections.abc import Iterable

from graphmotif.readers import cell_kinds as kinds
from graphmotif.readers.cell_kinds import PROSE, filled_cells, kinds_of
from graphmotif.readers.cells import column_key, is_number
from graphmotif.readers.columns import LayoutError, column_setting, how_to_set, layout_error
from graphmotif.readers.complexes.layouts import are_printed_lists
from graphmotif.readers.headers import made_of
from graphmotif.readers.lists import split_identifiers
from graphmotif.readers.relations import holds_relations
from graphmotif.readers.table import Table

HEADER_WORDS = re.compile(
    made_of(
        "complex(?:es)? clusters? members? subunits? proteins? genes? uniprot(?:kb)? entrez orfs? "
        "symbols? accessions? names? ids? identifiers? list size score description entry my"
    )
)
MARKUP = re.compile(r'[<>={}"]|^[][]$|^\*')
SCORE = re.compile(r"0?[.,]\d+|1([.,]0+)?")
# The last row of a spreadsheet: its label, then only numbers and plain words.
TOTAL = re.compile(r"(?i:(grand |sub)?totals?)|Sum|SUM")
TOTAL_ROW = re.compile(rf"({TOTAL.pattern})\b[a-z\W]*(\b\d[a-z\d\W]*)?")
LARGEST_SIZE = 1000


def entries_in(cells: Iterable[str]) -> list[str]:
    return [entry for cell in cells for entry in split_identifiers(cell)]


def is_header_word(cell: str) -> bool:
    key = column_key(cell)
    return 1 < len(key) < 60 and bool(HEADER_WORDS.fullmatch(key))


def is_total(cells: list[str]) -> bool:
    first = next(filter(None, cells), "")
    return bool(TOTAL.fullmatch(first.rstrip(":")) or TOTAL_ROW.fullmatch(" ".join(cells).strip()))


def why_not_members(cells: list[str]) -> str | None:
    """Each cell holds one member or a list of them."""
    entries = entries_in(cells)
    counts = kinds_of(entries)
    is_printed_list = are_printed_lists(cells)
    for kind in (kinds.DECIMAL, kinds.FLAG, kinds.TERM):
        if 20 * counts[kind] > len(entries):
            example = next(entry for entry in entries if kinds.kind_of(entry) == kind)
            return f"some are {kind}, such as {example[:40]!r}"
    words = [entry for entry in entries if PROSE.fullmatch(entry)]
    if 50 * len(words) > len(entries):
        return f"some are words, such as {words[0]!r}"
    marked = [entry for entry in entries if MARKUP.search(entry) and not is_printed_list]
    if 20 * len(marked) > len(entries):
        return f"some hold marks that no identifier has, such as {marked[0][:40]!r}"
    return None


def are_sizes(cells: list[str]) -> bool:
    return bool(cells) and all(cell.isdecimal() and int(cell[:9]) < LARGEST_SIZE for cell in cells)


def why_not_member_columns(rows: list[list[str]], start: int) -> str | None:
    """For rows whose cells from `start` on are all taken for members."""
    if flaw := why_not_members([cell for cells in rows for cell in cells[start:]]):
        return flaw
    if len(rows) < 2:
        return None
    worded = sum(any(map(PROSE.fullmatch, entries_in(cells[start:]))) for cells in rows)
    if 2 * worded > len(rows):
        return "most rows have words among them"
    if start < 2 and holds_relations([cell for row in rows for cell in row[1:2]]):
        return "the second column holds relations, as in a network"
    columns = [filled_cells(rows, column) for column in range(start, start + 8)]
    is_list = [
        len(entries_in(cells)) > 1.5 * len(cells) for cells in columns if len(cells) == len(rows)
    ]
    if any(is_list) and not all(is_list):
        return "one column holds lists, so the others are no members"
    found = [set(kinds_of(entries_in(cells))) for cells in columns if len(cells) == len(rows)]
    everywhere = kinds_of(entries_in(cell for cells in rows for cell in cells[start:]))
    if {kinds.INTEGER} in found and 2 * everywhere[kinds.INTEGER] <= everywhere.total():
        return "one column holds only numbers, like sizes"
    if len(rows) > 2 and all(_starts_with_its_size(cells[start:]) for cells in rows):
        return "the first of them is the number of the others"
    accessions = [own for own in found if own <= kinds.ACCESSIONS.keys()]
    if len(rows) > 2 and any(own.isdisjoint(other) for own in accessions for other in found):
        return "the columns hold different kinds of identifier"
    return None


def why_not_names(rows: list[list[str]]) -> str | None:
    """Lines that start with a score or a size would be merged wherever it is the same."""
    firsts = [cells[0] for cells in rows]
    if all(SCORE.fullmatch(first) for first in firsts) and set(firsts) != {"1"}:
        return "each line starts with a score"
    has_lists = len(entries_in(cell for cells in rows for cell in cells[1:])) > len(rows) > 1
    if not has_lists or not all(map(is_number, firsts)):
        return None
    if len(set(firsts)) < len(rows) or all(map(_starts_with_its_size, rows)):
        return "each line starts with a score or a size"
    return None


def refusal(table: Table, cause: str) -> LayoutError:
    return layout_error(
        table,
        cause,
        "Name the column of the complex and that of its members; 3- means the third and all "
        f"after it. For example, {how_to_set(_likely_setting(table))}.",
    )


def _starts_with_its_size(cells: list[str]) -> bool:
    return bool(cells) and cells[0] == str(len(entries_in(cells[1:])))


def _likely_setting(table: Table) -> str:
    rows = table.head[1:] if len(table.head) > 3 else table.head  # The first may be a header.
    columns = [filled_cells(rows, column) for column in range(min(table.usual_width, 40))]
    fitting = [
        column
        for column, cells in enumerate(columns)
        if cells and not why_not_members(cells) and not are_sizes(cells)
    ]
    if not fitting or len(columns) < 2:
        return "1,2"

    def promise(column: int) -> tuple[bool, int]:
        entries = entries_in(columns[column])
        return kinds.are_accessions(entries), len(set(entries))

    members = max(reversed(fitting), key=promise)
    others = [column for column in range(len(columns)) if column != members and columns[column]]
    if len(entries_in(columns[members])) > len(columns[members]):
        return column_setting(table, [*others[:1], members])
    if len({len(cells) for cells in rows}) > 1:
        last_misfit = max(set(range(len(columns))) - set(fitting), default=0)
        return f"{'1,' if fitting[0] == 0 else ''}{last_misfit + 2}-"
    # With a row for each member, the complex is the column that repeats but is not constant.
    others.sort(key=lambda c: (len(set(columns[c])) == 1, len(set(columns[c]))))
    return column_setting(table, [*others[:1], members])

"""Choosing the two columns of an edge list that hold the partners, and checking the choice."""

from __future__ import annotations

import re
from collections import Counter
from itertools import combinations

from graphmotif.readers import cell_kinds as kinds
from graphmotif.readers.cell_kinds import filled_cells, kinds_of, usual_kind
from graphmotif.readers.cells import is_number
from graphmotif.readers.columns import LayoutError, column_setting, how_to_set, layout_error
from graphmotif.readers.lists import split_identifiers
from graphmotif.readers.networks.partner_names import Pair, named_pairs
from graphmotif.readers.relations import RELATION_COLUMN, holds_relations
from graphmotif.readers.table import Table

NOT_IDENTIFIERS = (kinds.DECIMAL, kinds.FLAG, kinds.TERM)
MAX_SEARCHED_COLUMNS = 40


def choose_partners(table: Table) -> Pair:
    """By the header if it names them, else by the content. Raises LayoutError if none fit."""
    if named := named_pairs(table.keys):
        return _best_named(table, named)
    usual = _usual_pair(table)
    flaw = _flaw(table, usual) or _sign_of_another_layout(table, usual)
    if flaw is None:
        return usual
    # Several identifiers for each partner give pairs of columns that have no column in common.
    pairs = pairs_that_share(table)
    is_clear = len({column for pair in pairs for column in pair}) == 2 * len(pairs)
    if pairs and is_clear and usual not in pairs:
        return next((pair for pair in pairs if _is_uniprot(table, pair)), pairs[0])
    raise refusal(table, usual, flaw)


def refusal(table: Table, pair: Pair, flaw: str) -> LayoutError:
    others = [other for other in pairs_that_share(table) if other != pair]
    example = "For example" if others else "If these two are right after all"
    return layout_error(
        table,
        f"the columns {column_setting(table, pair)} do not look like the two partners of an "
        f"interaction: {flaw}",
        "If it is a network, name the partners' columns, and after them the score's if there is "
        f"one. {example}, {how_to_set(column_setting(table, [*others, pair][0]))}.",
    )


def shared_names(table: Table, pair: Pair) -> set[str]:
    first, second = (set(filled_cells(_unequal_rows(table, pair), column)) for column in pair)
    return first & second


def _unequal_rows(table: Table, pair: Pair) -> list[list[str]]:
    """A gene without a common name repeats its identifier, which is no sign of a network."""
    a, b = pair
    return [row for row in table.head if row[a : a + 1] != row[b : b + 1]]


def _usual_pair(table: Table) -> Pair:
    if len(table.header) > 2 and not table.header[0]:
        return 1, 2  # pandas and R write an index column without a name.
    is_relation = table.column(RELATION_COLUMN) == 1 or holds_relations(filled_cells(table.head, 1))
    return (0, 2) if is_relation and table.usual_width > 2 else (0, 1)


def _best_named(table: Table, pairs: list[Pair]) -> Pair:
    fitting = [pair for pair in pairs if _flaw(table, pair) is None]
    if not fitting:
        flaw = _flaw(table, pairs[0]) or ""
        if not table.keys[pairs[0][0]].startswith(("bait", "prey")):
            raise refusal(table, pairs[0], flaw)
        table.report.warn(f"a bait and the same protein as prey may have two names, as {flaw}")
        return pairs[0]
    if usual_kind(filled_cells(table.head, fitting[0][0])) != kinds.INTEGER:
        return fitting[0]
    # Gene numbers are in few FASTA files, so accessions are the better choice.
    return next((pair for pair in fitting if _is_uniprot(table, pair)), fitting[0])


def _flaw(table: Table, pair: Pair) -> str | None:
    """Why the two columns cannot hold identifiers of one kind."""
    columns = [filled_cells(table.head, column) for column in pair]
    if not all(columns):
        return "one is empty" if any(columns) and len(table.head) > 2 else None
    usual = [usual_kind(cells) for cells in columns]
    shared = shared_names(table, pair)
    for kind, cells in zip(usual, columns, strict=True):
        if kind in NOT_IDENTIFIERS and not (shared and usual[0] == usual[1] == kinds.TERM):
            return f"one holds {kind}, such as {cells[0][:40]!r}"
        if kind == kinds.TEXT and not shared:
            return f"one holds text, such as {max(cells, key=len)[:40]!r}"
    lists = [sum(map(_is_list, cells)) for cells in columns]
    if lists[0] == 0 and 2 * lists[1] > len(columns[1]):
        return "the second holds lists"
    if len(columns[0]) > 2 and {*columns[0], *columns[1]} <= {"0", "1"}:
        return "they hold only 0 and 1, like a matrix without names"
    if table.usual_width > 2 and len(table.head) > 2 and not _unequal_rows(table, pair):
        return "they are the same"
    first, second = (kinds_of(filled_cells(_unequal_rows(table, pair), c)) for c in pair)
    if not (first and second):
        return None
    is_telling = len(table.head) > 2 or kinds.INTEGER in usual or table.usual_width > 3
    if is_telling and len(table.head) > 1 and not shared and _overlap(first, second) < 0.1:
        return f"one holds {first.most_common(1)[0][0]} and the other {second.most_common(1)[0][0]}"
    return None


def _is_list(cell: str) -> bool:
    return bool(re.search("[;,]", cell)) and len(split_identifiers(cell)) > 1


def _overlap(first: Counter[str], second: Counter[str]) -> float:
    return sum(min(first[kind] / first.total(), second[kind] / second.total()) for kind in first)


def _sign_of_another_layout(table: Table, pair: Pair) -> str | None:
    rows = table.head
    first, second, third = (filled_cells(rows, column) for column in (*pair, pair[1] + 1))
    if (
        len(rows) == 1
        and not table.header
        and len(rows[0]) > 3
        and not any(map(is_number, rows[0]))
    ):
        return "the only row looks like a header"
    if len(third) < 2:
        return None
    is_shared = bool(shared_names(table, pair))
    if usual_kind(third) not in (kinds.INTEGER, kinds.DECIMAL):
        kind = usual_kind(third)
        is_alike = kind in kinds.ACCESSIONS and kind == usual_kind(first) == usual_kind(second)
        is_member = 4 * len(set(third) & {*first, *second}) >= len(set(third))
        is_shifted = not is_shared and pairs_that_share(table)
        if is_alike or is_member or is_shifted:
            return "further columns hold the same kind of name, as in a list of complexes"
    counters = ([str(n + start) for n in range(len(first))] for start in (0, 1))
    if first in counters and not is_shared and not set(second).isdisjoint(third):
        return "the first only numbers the rows"
    return None


def pairs_that_share(table: Table) -> list[Pair]:
    """Pairs of columns with many different names, some of them in both."""
    rows = table.head
    varied = []
    for column in range(min(table.usual_width, MAX_SEARCHED_COLUMNS)):
        cells = filled_cells(rows, column)
        is_name = usual_kind(cells) not in (*NOT_IDENTIFIERS, kinds.INTEGER, kinds.TEXT)
        if is_name and 2 * len(cells) > len(rows) and len(set(cells)) ** 2 > len(cells):
            varied.append(column)
    return [
        (a, b)
        for a, b in combinations(varied, 2)
        if shared_names(table, (a, b)) and 2 * len(_unequal_rows(table, (a, b))) > len(rows)
    ]


def _is_uniprot(table: Table, pair: Pair) -> bool:
    return usual_kind(filled_cells(table.head, pair[0])) == kinds.UNIPROT_ACCESSION

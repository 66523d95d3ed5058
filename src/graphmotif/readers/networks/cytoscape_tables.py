"""Cytoscape's two tables.

A row of SIF has a source, a relation, and one or more targets. The edge table has both partners in
one cell: `A (interacts with) B`.
"""

from __future__ import annotations

import re

from graphmotif.readers.networks import edge_list
from graphmotif.readers.networks.edge_columns import choose_score, names_relations
from graphmotif.readers.networks.link_kinds import is_known_relation
from graphmotif.readers.networks.network_builder import (
    MISSING_PARTNER,
    NO_SCORE,
    NetworkBuilder,
    read_score,
)
from graphmotif.readers.tables import cell_kinds as kinds
from graphmotif.readers.tables.cell_kinds import (
    ACCESSIONS,
    are_accessions,
    filled_cells,
    is_numeric,
    usual_kind,
)
from graphmotif.readers.tables.cells import NO_IDENTIFIER, column_key, is_number
from graphmotif.readers.tables.layout_options import column_label, find_named_columns, how_to_set
from graphmotif.readers.tables.table import Table, matching_columns

SHOWN_RELATIONS = 5
METHOD = re.compile(
    r"\b(y2h|ap.?ms|tap.?ms|co.?ip|bioid)\b|hybrid|affinity|pull.?down|precipitat|curated"
    r"|literature|experiment|predicted|in.vi(tr|v)o",
    re.IGNORECASE,
)

EDGE_NAME = re.compile(r"(\S.{0,200}?) \((.{0,200}?)\) (\S.*)")
NAME_COLUMN = "name sharedname"


def is_sif(table: Table) -> bool:
    """In SIF the second column holds a few words that are never partners."""
    rows = [cells for cells in table.head if len(cells) > 2]
    if not rows or _has_other_columns(rows) or _has_evidence(table, rows):
        return False
    sources, relations, targets = ({cells[column] for cells in rows} for column in range(3))
    is_apart = relations.isdisjoint(sources | targets)
    if table.has_extension(".sif"):
        return is_apart or not is_numeric(rows, 2)
    if 2 * sum(is_known_relation(cells[1]) for cells in rows) > len(table.head):
        return True
    return (
        is_apart
        and len(relations) < len(targets)
        and not any(map(str.isdigit, "".join(relations)))
        and not any(map(is_number, targets))
        and not sources.isdisjoint(targets)
    )


def read_sif(table: Table, builder: NetworkBuilder) -> None:
    """Each target counts as one row of the report."""
    if len(table.header) > 3:  # Pathway Commons' extended SIF has evidence after the target.
        edge_list.read_edge_list(table, builder)
        return
    builder.note_no_organism()
    table.skip_titles(ragged=True)
    if not table.header:
        table.take_unknown_header(_is_sif_header, ragged=True)
    unknown = sorted({text for text in filled_cells(table.head, 1) if not is_known_relation(text)})
    if unknown and builder.filters.physical_only:
        shown = ", ".join(unknown[:SHOWN_RELATIONS])
        table.report.note(f"relations that are not known here were kept as contacts: {shown}")
    _warn_of_strangers(table)
    for line, cells in table:
        if len(cells) == 1:
            table.report.drop(MISSING_PARTNER)
        elif len(cells) == 2:
            raise table.error("a SIF row needs a source, a relation and a target", line)
        for target in cells[2:]:
            builder.add(cells[0], target, NO_SCORE, line, cells[1])


def _has_other_columns(rows: list[list[str]]) -> bool:
    """Whether a score or a reference follows the target, which SIF would take for a protein."""
    fourth, third = (usual_kind(filled_cells(rows, column)) for column in (3, 2))
    return fourth in (kinds.INTEGER, kinds.DECIMAL, kinds.TERM, kinds.FLAG) and fourth != third


def _has_evidence(table: Table, rows: list[list[str]]) -> bool:
    """Whether words such as Y2H follow the target. They recur, but never as one of a pair."""
    if len(rows[0]) > 3 and names_relations(rows[0], rows[1:]):
        return True
    later = filled_cells(rows, 3)
    if not later or not {cells[column] for cells in rows for column in (0, 2)}.isdisjoint(later):
        return False
    targets = filled_cells(rows, 2)
    if 2 * sum(bool(METHOD.search(cell)) for cell in later) >= len(later):
        return True
    if are_accessions(targets) and not any(kinds.kind_of(cell) in ACCESSIONS for cell in later):
        return True
    return 2 * len(set(later)) <= len(later) and not table.has_extension(".sif")


def _warn_of_strangers(table: Table) -> None:
    """Targets come in any number, whereas a further column fills each row alike."""
    rows = table.head
    pairs = {cell for cells in rows for cell in (*cells[:1], *cells[2:3])}
    later = filled_cells(rows, 3)
    if len(later) == len(rows) > 2 and len(set(map(len, rows))) == 1 and pairs.isdisjoint(later):
        table.report.warn(
            f"the cells after the third, such as {later[0][:40]!r}, were read as further "
            f"partners; if they are none, {how_to_set('1,3')}"
        )


def _is_sif_header(row: list[str], below: list[list[str]]) -> bool:
    return (
        len(row) == 3
        and row[1].lower().startswith(("interaction", "relation", "type", "edge"))
        and all(row[1:2] != cells[1:2] for cells in below)
    )


def is_edge_table(table: Table) -> bool:
    found = table.find_header(_is_edge_table_header)
    if found is None:
        return _holds_edge_names(table.head, 0)
    rows = [cells for cells in table.head if cells != found[1]]
    columns = matching_columns(list(map(column_key, found[1])), NAME_COLUMN)
    return any(_holds_edge_names(rows, column) for column in columns)


def names_edge_column(table: Table, wanted: list[str]) -> bool:
    """Whether the user's first column holds both partners, as opposed to one."""
    return _holds_edge_names(table.head, find_named_columns(table, wanted)[0]) or len(wanted) == 1


def read_edge_table(table: Table, builder: NetworkBuilder, wanted: list[str] | None = None) -> None:
    """`wanted` are the user's columns, if any: the edge's name and perhaps its score."""
    builder.note_no_organism()
    given = find_named_columns(table, wanted or [])
    if not table.header and not table.take_header(_is_edge_table_header):
        table.take_unknown_header(lambda row, _: not EDGE_NAME.fullmatch(row[0]))
    if given:
        name_column, score_column = given[0], next(iter(given[1:]), None)
    else:
        names = matching_columns(table.keys, NAME_COLUMN)
        name_column = next((c for c in names if _holds_edge_names(table.head, c)), 0)
        fallback = None if table.header else 1
        score_column = choose_score(table.header, table.head, fallback, table.report)
        score = "no column" if score_column is None else column_label(table, score_column)
        table.report.note(
            f"the column {column_label(table, name_column)} was read as partners, {score} as score"
        )
    for line, cells in table:
        cells += [""] * (max(name_column, score_column or 0) + 1 - len(cells))
        if cells[name_column] in NO_IDENTIFIER:
            table.report.drop(MISSING_PARTNER)
            continue
        edge = EDGE_NAME.fullmatch(cells[name_column])
        if edge is None:
            raise table.error(f"{cells[name_column][:60]!r} is not like 'A (pp) B'", line)
        value = NO_SCORE if score_column is None else read_score(table, cells[score_column], line)
        builder.add(edge[1], edge[3], value, line, edge[2])


def _is_edge_table_header(keys: list[str]) -> bool:
    return not set(NAME_COLUMN.split()).isdisjoint(keys)


def _holds_edge_names(rows: list[list[str]], column: int) -> bool:
    """Descriptions have brackets too, but not the same few words in them, nor on every row."""
    cells = filled_cells(rows, column)
    edges = [edge for cell in cells if (edge := EDGE_NAME.fullmatch(cell))]
    has_few_relations = len({edge[2] for edge in edges}) <= max(3, len(edges) // 2)
    return 2 * len(edges) > len(cells) and has_few_relations

"""Cytoscape's simple interaction format: a source, a relation, and one or more targets."""

from __future__ import annotations

from graphmotif.readers import cell_kinds as kinds
from graphmotif.readers.cell_kinds import filled_cells, is_numeric, usual_kind
from graphmotif.readers.cells import is_number
from graphmotif.readers.networks import edge_list
from graphmotif.readers.networks.builder import MISSING_PARTNER, NO_SCORE, NetworkBuilder
from graphmotif.readers.relations import is_known_relation
from graphmotif.readers.table import Table

SHOWN_RELATIONS = 5


def is_sif(table: Table) -> bool:
    """In SIF the second column holds a few words that are never partners."""
    rows = [cells for cells in table.head if len(cells) > 2]
    if not rows or _has_other_columns(rows):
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
        table.take_unknown_header(_is_header, ragged=True)
    unknown = sorted({text for text in filled_cells(table.head, 1) if not is_known_relation(text)})
    if unknown and builder.filters.physical_only:
        shown = ", ".join(unknown[:SHOWN_RELATIONS])
        table.report.note(f"relations that are not known here were kept as contacts: {shown}")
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


def _is_header(row: list[str], below: list[list[str]]) -> bool:
    return (
        len(row) == 3
        and row[1].lower().startswith(("interaction", "relation", "type", "edge"))
        and all(row[1:2] != cells[1:2] for cells in below)
    )

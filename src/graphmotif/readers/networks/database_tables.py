"""The edge lists of BioPlex, HIPPIE, Reactome and SAINT, whose columns are known."""

from __future__ import annotations

import re

from graphmotif.readers.networks import edge_list
from graphmotif.readers.networks.edge_list import (
    EdgeColumns,
    RowFilter,
    read_rows,
)
from graphmotif.readers.networks.link_kinds import EXPERIMENTS, note_evidence
from graphmotif.readers.networks.network_builder import NetworkBuilder, first_identifier
from graphmotif.readers.tables.cell_kinds import filled_cells
from graphmotif.readers.tables.cells import is_number
from graphmotif.readers.tables.table import Table

BIOPLEX_SCORE = "pint(eraction)?"
# Entry name and gene number of each partner, the score, and the evidence.
HIPPIE_ROW = re.compile(r"(\w+_[A-Z]+\S*)?\t[\d.,eE+]*\t(\w+_[A-Z]+\S*)?\t[\d.,eE+]*\t[\d.].*")
HIPPIE_COLUMNS = EdgeColumns(0, 2, 4)

SAINT_SCORE, FALSE_DISCOVERY_RATE = "saintscore avgp", "bfdr"
MAX_RATE, MIN_SCORE = 0.05, 0.8  # as is usual in publications


def is_bioplex(table: Table) -> bool:
    return table.column("uniprota") is not None and table.column(BIOPLEX_SCORE) is not None


def read_bioplex(table: Table, builder: NetworkBuilder) -> None:
    first, second = (table.required_column(f"uniprot{s.lower()}", f"Uniprot{s}") for s in "AB")
    name_a, name_b = table.column("symbola"), table.column("symbolb")
    names = None if name_a is None or name_b is None else (name_a, name_b)
    note_evidence(table.report, EXPERIMENTS)
    _read_known_columns(
        table, builder, EdgeColumns(first, second, table.column(BIOPLEX_SCORE), (), names)
    )


def is_hippie(table: Table) -> bool:
    rows = table.head
    return 2 * sum(bool(HIPPIE_ROW.fullmatch("\t".join(cells))) for cells in rows) > len(rows)


def read_hippie(table: Table, builder: NetworkBuilder) -> None:
    table.take_unknown_header(lambda row, _: not any(map(is_number, row)))
    _read_known_columns(table, builder, HIPPIE_COLUMNS)


def is_reactome(table: Table) -> bool:
    return table.column("interactor1uniprotid") is not None


def read_reactome(table: Table, builder: NetworkBuilder) -> None:
    first, second = (
        table.required_column(f"interactor{side}uniprotid", f"Interactor {side} uniprot id")
        for side in "12"
    )
    _read_known_columns(table, builder, EdgeColumns(first, second))


def is_saint(table: Table) -> bool:
    """SAINT scores every protein that was seen with a bait, and not only its partners."""
    patterns = ("bait.*", "prey.*", f"{SAINT_SCORE} {FALSE_DISCOVERY_RATE}")
    return all(table.column(pattern) is not None for pattern in patterns)


def read_saint(table: Table, builder: NetworkBuilder, columns: EdgeColumns | None = None) -> None:
    builder.note_no_organism()
    if columns is None:
        columns = _saint_columns(table)
        edge_list.note_columns(table, columns)
    only = _saint_hits(table) if builder.filters.min_score is None else None
    if only:
        table.report.note("SAINT's non-hits were dropped; a minimum score, even 0, decides instead")
    read_rows(table, builder, columns, only=only)


def _saint_columns(table: Table) -> EdgeColumns:
    """Users name the baits, so the preys go by whichever of their names the baits have."""
    bait, prey = (table.required_column(f"{r.lower()} {r.lower()}.*", r) for r in ("Bait", "Prey"))
    gene, baits = table.column("preygene(name)?"), set(filled_cells(table.head, bait))
    options = [prey] if gene is None else [prey, gene]
    shared = {column: baits.intersection(filled_cells(table.head, column)) for column in options}
    prey = max(options, key=lambda column: len(shared[column]))
    if not shared[prey]:
        table.report.warn(
            f"no bait, such as {min(baits, default='')}, is among the first preys; unless baits "
            "are named like preys, each is a protein of its own"
        )
    return EdgeColumns(
        bait, prey, table.column(SAINT_SCORE), (), (None, None if prey == gene else gene)
    )


def _saint_hits(table: Table) -> RowFilter | None:
    if (rate := table.column(FALSE_DISCOVERY_RATE)) is not None:
        return RowFilter(rate, 0, MAX_RATE, f"no hit, as its BFDR is above {MAX_RATE}")
    score, reason = table.column(SAINT_SCORE), f"no hit, as its probability is below {MIN_SCORE}"
    return None if score is None else RowFilter(score, MIN_SCORE, 1, reason)


def _read_known_columns(table: Table, builder: NetworkBuilder, columns: EdgeColumns) -> None:
    builder.note_no_organism()
    builder.proteins.identifier_in = first_identifier
    edge_list.note_columns(table, columns)
    read_rows(table, builder, columns)

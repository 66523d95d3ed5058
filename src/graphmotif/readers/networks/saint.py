"""SAINT's lists, which score every protein that was seen with a bait, and not only its partners."""

from __future__ import annotations

from graphmotif.readers.cell_kinds import filled_cells
from graphmotif.readers.networks import edge_list
from graphmotif.readers.networks.builder import NetworkBuilder
from graphmotif.readers.networks.edge_rows import EdgeColumns, RowFilter, read_rows
from graphmotif.readers.table import Table

SCORE, FALSE_DISCOVERY_RATE = "saintscore avgp", "bfdr"
MAX_RATE, MIN_SCORE = 0.05, 0.8  # as is usual in publications


def is_saint(table: Table) -> bool:
    patterns = ("bait.*", "prey.*", f"{SCORE} {FALSE_DISCOVERY_RATE}")
    return all(table.column(pattern) is not None for pattern in patterns)


def read_saint(table: Table, builder: NetworkBuilder, columns: EdgeColumns | None = None) -> None:
    builder.note_no_organism()
    if columns is None:
        columns = _columns(table)
        edge_list.note_columns(table, columns)
    only = _hits(table) if builder.filters.min_score is None else None
    if only:
        table.report.note("SAINT's non-hits were dropped; a minimum score, even 0, decides instead")
    read_rows(table, builder, columns, only=only)


def _columns(table: Table) -> EdgeColumns:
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
    return EdgeColumns(bait, prey, table.column(SCORE), (), (None, None if prey == gene else gene))


def _hits(table: Table) -> RowFilter | None:
    if (rate := table.column(FALSE_DISCOVERY_RATE)) is not None:
        return RowFilter(rate, 0, MAX_RATE, f"no hit, as its BFDR is above {MAX_RATE}")
    score, reason = table.column(SCORE), f"no hit, as its probability is below {MIN_SCORE}"
    return None if score is None else RowFilter(score, MIN_SCORE, 1, reason)

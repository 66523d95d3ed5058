"""The edge lists of STRING, BioPlex, HIPPIE and Reactome, whose columns are known."""

from __future__ import annotations

import re
from dataclasses import replace

from graphmotif.readers.cells import is_number
from graphmotif.readers.identifiers import TAXON_PREFIX
from graphmotif.readers.networks import edge_list, string_channels
from graphmotif.readers.networks.builder import NetworkBuilder
from graphmotif.readers.networks.edge_rows import EdgeColumns, first_identifier, read_rows
from graphmotif.readers.networks.evidence import EXPERIMENTS, note_evidence
from graphmotif.readers.table import Table

BIOPLEX_SCORE = "pint(eraction)?"
# Entry name and gene number of each partner, the score, and the evidence.
HIPPIE_ROW = re.compile(r"(\w+_[A-Z]+\S*)?\t[\d.,eE+]*\t(\w+_[A-Z]+\S*)?\t[\d.,eE+]*\t[\d.].*")
HIPPIE_COLUMNS = EdgeColumns(0, 2, 4)


def is_string(table: Table) -> bool:
    """STRING's own files have whole scores up to 1000, and its header or taxon prefixes."""
    if table.header:
        column, rows, usual_minimum = table.column("combinedscore"), table.head, 2
    else:
        rows = [cells for cells in table.head if TAXON_PREFIX.fullmatch(cells[0])]
        column, usual_minimum = max(table.usual_width - 1, 2), string_channels.MINIMUM
    if column is None or 2 * len(rows) < len(table.head):
        return False
    texts = [cells[column].removesuffix(".0") for cells in rows if len(cells) > column]
    whole = [int(text) for text in texts if re.fullmatch(r"\d{1,3}|1000", text)]
    return 2 * len(whole) > len(texts) and max(whole) >= usual_minimum


def read_string(table: Table, builder: NetworkBuilder, columns: EdgeColumns | None = None) -> None:
    if builder.filters.evidence in string_channels.CHANNELS:
        columns = string_channels.use_channels(table, builder, columns)
    else:
        string_channels.use_all_channels(table.report, builder.filters.evidence)
    if columns is None and not table.header and table.usual_width > 2:
        table.skip_titles()
        columns = EdgeColumns(0, 1, table.usual_width - 1)
        edge_list.note_columns(table, columns)
    columns = columns or edge_list.guess_columns(table)
    filters = builder.filters
    if filters.min_score is not None and filters.min_score > 1:
        builder.filters = replace(filters, min_score=filters.min_score / string_channels.SCALE)
    # The prefixes are taxa, which an unfamiliar name cannot be compared with.
    if filters.organism and filters.organism.taxon:
        builder.proteins.taxon_in_identifiers = True
    else:
        builder.note_no_organism()
    if filters.physical_only and "physical" not in table.file_name.lower():
        table.report.note(
            "STRING's rows do not say which links are physical; only its protein.physical.links "
            "files leave out functional associations"
        )
    read_rows(table, builder, columns, string_channels.SCALE)


def is_bioplex(table: Table) -> bool:
    return table.column("uniprota") is not None and table.column(BIOPLEX_SCORE) is not None


def read_bioplex(table: Table, builder: NetworkBuilder) -> None:
    first, second = (table.required_column(f"uniprot{s.lower()}", f"Uniprot{s}") for s in "AB")
    name_a, name_b = table.column("symbola"), table.column("symbolb")
    names = None if name_a is None or name_b is None else (name_a, name_b)
    note_evidence(table.report, EXPERIMENTS)
    _read(table, builder, EdgeColumns(first, second, table.column(BIOPLEX_SCORE), (), names))


def is_hippie(table: Table) -> bool:
    rows = table.head
    return 2 * sum(bool(HIPPIE_ROW.fullmatch("\t".join(cells))) for cells in rows) > len(rows)


def read_hippie(table: Table, builder: NetworkBuilder) -> None:
    table.take_unknown_header(lambda row, _: not any(map(is_number, row)))
    _read(table, builder, HIPPIE_COLUMNS)


def is_reactome(table: Table) -> bool:
    return table.column("interactor1uniprotid") is not None


def read_reactome(table: Table, builder: NetworkBuilder) -> None:
    first, second = (
        table.required_column(f"interactor{side}uniprotid", f"Interactor {side} uniprot id")
        for side in "12"
    )
    _read(table, builder, EdgeColumns(first, second))


def _read(table: Table, builder: NetworkBuilder, columns: EdgeColumns) -> None:
    builder.note_no_organism()
    builder.proteins.identifier_in = first_identifier
    edge_list.note_columns(table, columns)
    read_rows(table, builder, columns)

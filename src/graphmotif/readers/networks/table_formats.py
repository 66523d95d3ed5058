"""Telling which kind of table a network is, and handing it to that kind's reader."""

from __future__ import annotations

from collections.abc import Callable

from graphmotif.readers.cell_kinds import is_numeric
from graphmotif.readers.columns import column_setting, how_to_set, layout_error
from graphmotif.readers.complex_headers import recognise_header
from graphmotif.readers.networks import (
    adjacency,
    biogrid,
    cytoscape_table,
    database_tables,
    edge_list,
    mitab,
    partner_choice,
    partner_names,
    saint,
    sif,
)
from graphmotif.readers.networks.builder import NetworkBuilder
from graphmotif.readers.networks.edge_rows import first_identifier, read_rows
from graphmotif.readers.orthology_layouts import refuse_orthologues
from graphmotif.readers.table import Table

TABLE_READERS: dict[str, Callable[[Table, NetworkBuilder], None]] = {
    "edge-list": edge_list.read_edge_list,
    "string": database_tables.read_string,
    "biogrid": biogrid.read_biogrid,
    "mitab": mitab.read_mitab,
    "sif": sif.read_sif,
    "bioplex": database_tables.read_bioplex,
    "hippie": database_tables.read_hippie,
    "reactome": database_tables.read_reactome,
    "saint": saint.read_saint,
    "cytoscape-table": cytoscape_table.read_edge_table,
    "matrix": adjacency.read_matrix,
}
# These list isoforms beside their entries, so they are merged unless the user says otherwise.
ISOFORM_FORMATS = ("biogrid", "mitab", "bioplex", "reactome")
# Their readers filter by several columns, which naming two of them would bypass.
FIXED_FORMATS = ("biogrid", "mitab", "matrix")


def read_table(
    table: Table,
    builder: NetworkBuilder,
    format: str | None,
    wanted: list[str],
    merge_isoforms: bool | None,
) -> None:
    """`format` and the `wanted` columns are what the user gave, if anything."""
    if format in ("edge-list", "string", "sif", "bioplex", "reactome", "hippie", "saint"):
        partner_names.take_header(table)
    if not format and not wanted:
        refuse_orthologues(table, "a network")
    is_plain = format == "edge-list" and max(len(table.header), table.usual_width) == 2
    name = format or recognise_table(table) or _plain_format(table, is_checked=not wanted)
    table.report.format = name
    if merge_isoforms is None:
        builder.proteins.merge_isoforms = name in ISOFORM_FORMATS
    if wanted or is_plain:
        _read_given_columns(table, builder, wanted or ["1", "2"])
    else:
        TABLE_READERS[name](table, builder)


def recognise_table(table: Table) -> str | None:
    """The format of a table that is plainly a network. A header of two partners is taken."""
    if table.find_header(biogrid.is_header, anywhere=True):
        return "biogrid"
    if mitab.is_mitab(table):
        return "mitab"
    if adjacency.is_matrix(table):
        return "matrix"
    is_edge_table = cytoscape_table.is_edge_table(table)
    if not partner_names.take_header(table):
        if is_edge_table:
            return "cytoscape-table"
        return "hippie" if database_tables.is_hippie(table) else None
    if database_tables.is_bioplex(table):
        return "bioplex"
    if database_tables.is_reactome(table):
        return "reactome"
    if saint.is_saint(table):
        return "saint"
    # Cytoscape's own columns `source` and `target` hold its internal numbers.
    partner = partner_names.named_pairs(table.keys)[0][0]
    if is_edge_table and is_numeric(table.head, partner):
        return "cytoscape-table"
    return "string" if database_tables.is_string(table) else "edge-list"


def _plain_format(table: Table, *, is_checked: bool) -> str:
    # Any table has two first columns, so a file of complexes would pass for an edge list.
    if is_checked and (table.has_extension(".gmt") or recognise_header(table)):
        pair = next(iter(partner_choice.pairs_that_share(table)), None)
        advice = "If it is a network, name the two partners' columns in `columns`."
        if pair:
            advice += f" For example, {how_to_set(column_setting(table, pair))}."
        raise layout_error(table, "looks like complexes", advice)
    if is_checked and sif.is_sif(table):
        return "sif"
    return "string" if database_tables.is_string(table) else "edge-list"


def _read_given_columns(table: Table, builder: NetworkBuilder, wanted: list[str]) -> None:
    format = table.report.format
    if format in FIXED_FORMATS:
        raise table.error(
            f"has the format {format}, whose columns are fixed; to name others and do without "
            "its filters, also give the format 'edge-list'"
        )
    if format == "cytoscape-table" and cytoscape_table.names_edge_column(table, wanted):
        cytoscape_table.read_edge_table(table, builder, wanted)
        return
    columns = edge_list.given_columns(table, wanted)
    if format == "string":
        database_tables.read_string(table, builder, columns)
        return
    if format == "saint":
        saint.read_saint(table, builder, columns)
        return
    if format in ("hippie", "reactome"):
        builder.proteins.identifier_in = first_identifier
    builder.note_no_organism()
    read_rows(table, builder, columns)

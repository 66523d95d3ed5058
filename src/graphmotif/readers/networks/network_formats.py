"""Recognising a network's format, and handing the file to that format's reader."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from graphmotif.files import StrPath
from graphmotif.readers.complexes.complex_headers import recognise_header
from graphmotif.readers.homologues.orthology_layouts import refuse_orthologues
from graphmotif.readers.networks import (
    adjacency,
    biogrid,
    cytoscape_tables,
    database_tables,
    edge_columns,
    edge_list,
    graph_files,
    mitab,
    string_links,
)
from graphmotif.readers.networks.edge_list import read_rows
from graphmotif.readers.networks.link_kinds import ALL, chosen_evidence, evidence_used
from graphmotif.readers.networks.network import Network
from graphmotif.readers.networks.network_builder import Filters, NetworkBuilder, first_identifier
from graphmotif.readers.organisms import find_organism
from graphmotif.readers.read_report import ReadReport, log_warnings
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.cell_kinds import is_numeric
from graphmotif.readers.tables.decoding import is_workbook, read_blocks, read_start
from graphmotif.readers.tables.layout_options import (
    Columns,
    Sheet,
    chosen_format,
    column_list,
    column_setting,
    how_to_set,
    layout_error,
    read_fitting_sheet,
)
from graphmotif.readers.tables.table import Table, open_table

if TYPE_CHECKING:
    import networkx as nx


TABLE_READERS: dict[str, Callable[[Table, NetworkBuilder], None]] = {
    "edge-list": edge_list.read_edge_list,
    "string": string_links.read_string,
    "biogrid": biogrid.read_biogrid,
    "mitab": mitab.read_mitab,
    "sif": cytoscape_tables.read_sif,
    "bioplex": database_tables.read_bioplex,
    "hippie": database_tables.read_hippie,
    "reactome": database_tables.read_reactome,
    "saint": database_tables.read_saint,
    "cytoscape-table": cytoscape_tables.read_edge_table,
    "matrix": adjacency.read_matrix,
}
FORMATS = (*TABLE_READERS, *graph_files.FORMATS)
# These list isoforms beside their entries, so they are merged unless the user says otherwise.
ISOFORM_FORMATS = ("biogrid", "mitab", "bioplex", "reactome")
# Their readers filter by several columns, which naming two of them would bypass.
FIXED_FORMATS = ("biogrid", "mitab", "matrix")


def read_network(
    path: StrPath,
    *,
    format: str | None = None,
    min_score: float | None = None,
    organism: str | int | None = None,
    physical_only: bool = True,
    columns: Columns | None = None,
    sheet: Sheet = None,
    merge_isoforms: bool | None = None,
    evidence: str | None = None,
) -> nx.Graph:
    """Read a network of proteins, without self-loops and repeated pairs.

    The format is recognised from the content. Warnings about the file are logged.

    Args:
        path: A table or a graph file. It may be packed with gzip or zip, or be an xlsx workbook.
        format: The name of a format, such as "edge-list", "string", "mitab" or "graphml", if the
            content is not to decide.
        min_score: Drop the rows with a lower score or none. For STRING, 0.7 and 700 are the same.
        organism: A name or an NCBI taxon. Where the file names organisms, both partners must be
            of this one.
        physical_only: Drop links that the file marks as no contact of two proteins, such as
            genetic interactions.
        columns: The columns of the two partners and perhaps of the score, by name or by number
            from 1, as a list or as one text with commas. For a graph file, the attributes of a
            node's name and perhaps of an edge's score.
        sheet: The sheet of a workbook, by name or by number from 1. By default the first that fits.
        merge_isoforms: Read P12345-2 as P12345. By default this is done only for the formats of
            BioGRID, MITAB, BioPlex and Reactome.
        evidence: Keep the rows of STRING and MITAB that rest on "experiments" in this species, on
            any evidence from this "species", or "all" of them, as by default.

    Returns:
        An undirected graph of the proteins' identifiers. Where the file tells, an edge has its
        pair's highest "score" and a node has a "gene_name". `graph.graph["report"]` says what was
        kept, dropped and guessed.

    Raises:
        InputError: The file or an argument is unusable, or no interaction is left.
        LimitError: The file or the network is too large.
    """
    network = load_network(
        path,
        format=format,
        min_score=min_score,
        organism=organism,
        physical_only=physical_only,
        columns=columns,
        sheet=sheet,
        merge_isoforms=merge_isoforms,
        evidence=evidence,
    )
    log_warnings(network.report)
    return network.to_networkx()


def load_network(
    path: StrPath,
    *,
    format: str | None = None,
    min_score: float | None = None,
    organism: str | int | None = None,
    physical_only: bool = True,
    columns: Columns | None = None,
    sheet: Sheet = None,
    merge_isoforms: bool | None = None,
    evidence: str | None = None,
) -> Network:
    """`read_network` as arrays, with the report. It takes and raises the same."""
    format, wanted = chosen_format(format, FORMATS, path), column_list(columns)
    evidence = chosen_evidence(evidence)

    def read(report: ReadReport, sheet: Sheet) -> Network:
        filters = Filters(min_score, find_organism(organism), physical_only, evidence)
        builder = NetworkBuilder(report, filters)
        builder.proteins.merge_isoforms = bool(merge_isoforms)
        members = biogrid.choose_members(path, filters.organism)
        if members:
            report.note(f"read {', '.join(members)} from the archive")
        elif (name := format or recognise_graph_file(path)) in graph_files.FORMATS:
            report.format = str(name)
            text = "".join(read_blocks(report, limits.XML_BYTES))
            graph_files.read_graph(text, builder, wanted)
            return _with_evidence_checked(builder.build(), text, evidence)
        parts: Sequence[str | None] = members or (None,)
        for member in parts:
            with open_table(report, limits.NETWORK_BYTES, member, sheet=sheet) as table:
                _read_table(table, builder, format, wanted, merge_isoforms)
        return _with_evidence_checked(builder.build(), " ".join(table.header), evidence)

    return read_fitting_sheet(path, sheet, read)


def recognise_graph_file(path: StrPath) -> str | None:
    return None if is_workbook(path) else graph_files.recognise(read_start(path))


def _read_table(
    table: Table,
    builder: NetworkBuilder,
    format: str | None,
    wanted: list[str],
    merge_isoforms: bool | None,
) -> None:
    """`format` and the `wanted` columns are what the user gave, if anything."""
    if format in ("edge-list", "string", "sif", "bioplex", "reactome", "hippie", "saint"):
        edge_columns.take_partner_header(table)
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
    is_edge_table = cytoscape_tables.is_edge_table(table)
    if not edge_columns.take_partner_header(table):
        if is_edge_table:
            return "cytoscape-table"
        return "hippie" if database_tables.is_hippie(table) else None
    if database_tables.is_bioplex(table):
        return "bioplex"
    if database_tables.is_reactome(table):
        return "reactome"
    if database_tables.is_saint(table):
        return "saint"
    # Cytoscape's own columns `source` and `target` hold its internal numbers.
    partner = edge_columns.named_pairs(table.keys)[0][0]
    if is_edge_table and is_numeric(table.head, partner):
        return "cytoscape-table"
    return "string" if string_links.is_string(table) else "edge-list"


def _plain_format(table: Table, *, is_checked: bool) -> str:
    # Any table has two first columns, so a file of complexes would pass for an edge list.
    if is_checked and (table.has_extension(".gmt") or recognise_header(table)):
        pair = next(iter(edge_columns.pairs_that_share(table)), None)
        advice = "If it is a network, name the two partners' columns in `columns`."
        if pair:
            advice += f" For example, {how_to_set(column_setting(table, pair))}."
        raise layout_error(table, "looks like complexes", advice)
    if is_checked and cytoscape_tables.is_sif(table):
        return "sif"
    return "string" if string_links.is_string(table) else "edge-list"


def _read_given_columns(table: Table, builder: NetworkBuilder, wanted: list[str]) -> None:
    format = table.report.format
    if format in FIXED_FORMATS:
        raise table.error(
            f"has the format {format}, whose columns are fixed; to name others and do without "
            "its filters, also give the format 'edge-list'"
        )
    if format == "cytoscape-table" and cytoscape_tables.names_edge_column(table, wanted):
        cytoscape_tables.read_edge_table(table, builder, wanted)
        return
    columns = edge_list.given_columns(table, wanted)
    if format == "string":
        string_links.read_string(table, builder, columns)
        return
    if format == "saint":
        database_tables.read_saint(table, builder, columns)
        return
    if format in ("hippie", "reactome"):
        builder.proteins.identifier_in = first_identifier
    builder.note_no_organism()
    read_rows(table, builder, columns)


def _with_evidence_checked(network: Network, names: str, evidence: str | None) -> Network:
    """For the formats whose readers cannot tell what a row rests on."""
    report = network.report
    if evidence_used(report.as_dict()):
        return network
    if string_links.comes_from_string(names, network.proteins):
        string_links.use_all_channels(report, evidence)
    elif evidence not in (None, ALL):
        report.note("the file names no kinds of evidence, so no row was dropped for its evidence")
    return network

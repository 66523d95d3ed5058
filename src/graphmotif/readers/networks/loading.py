"""Recognising a network's format and reading it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from graphmotif.files import StrPath
from graphmotif.readers import limits
from graphmotif.readers.archives import is_workbook
from graphmotif.readers.columns import Columns, column_list
from graphmotif.readers.formats import chosen_format
from graphmotif.readers.networks import biogrid, cytoscape_json, graph_files, string_channels
from graphmotif.readers.networks.attributes import add_graph
from graphmotif.readers.networks.builder import Filters, NetworkBuilder
from graphmotif.readers.networks.evidence import ALL, chosen_evidence, evidence_used
from graphmotif.readers.networks.network import Network
from graphmotif.readers.networks.table_formats import TABLE_READERS, read_table
from graphmotif.readers.organisms import find_organism
from graphmotif.readers.report import ReadReport
from graphmotif.readers.sheet_choice import Sheet, read_fitting_sheet
from graphmotif.readers.table import open_table
from graphmotif.readers.text import log_warnings, read_blocks, read_start

if TYPE_CHECKING:
    import networkx as nx

GRAPH_PARSERS = {
    **dict.fromkeys(graph_files.PARSERS, graph_files.parse),
    **dict.fromkeys(cytoscape_json.FORMATS, cytoscape_json.parse),
}
FORMATS = (*TABLE_READERS, *GRAPH_PARSERS)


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
    """Read a network in any of `FORMATS`, without self-loops and repeated pairs.

    Rows are kept if their score is at least `min_score` (for STRING, 0.7 and 700 are the same),
    both partners are of `organism` (a name or taxon), and the link is a contact of two proteins.
    `columns` are those of the two partners and perhaps the score, and `sheet` is a workbook's;
    both go by name or by number from 1. `merge_isoforms` reads P12345-2 as P12345; by default
    only the formats of BioGRID, MITAB, BioPlex and Reactome do.

    `evidence` keeps the rows of STRING and MITAB that rest on "experiments" in this species, on
    any evidence from this "species", or "all" of them, as by default.

    Raises InputError if the file is unusable or no row is left, LimitError if it is too large.
    """
    format, wanted = chosen_format(format, FORMATS, path), column_list(columns)
    evidence = chosen_evidence(evidence)

    def read(report: ReadReport, sheet: Sheet) -> Network:
        filters = Filters(min_score, find_organism(organism), physical_only, evidence)
        builder = NetworkBuilder(report, filters)
        builder.proteins.merge_isoforms = bool(merge_isoforms)
        members = biogrid.choose_members(path, filters.organism)
        if members:
            report.note(f"read {', '.join(members)} from the archive")
        elif (name := format or recognise_graph_file(path)) in GRAPH_PARSERS:
            report.format = str(name)
            text = "".join(read_blocks(report, limits.XML_BYTES))
            add_graph(GRAPH_PARSERS[report.format](report.format, text, report), builder, wanted)
            return _with_evidence_checked(builder.build(), text, evidence)
        parts: Sequence[str | None] = members or (None,)
        for member in parts:
            with open_table(report, limits.NETWORK_BYTES, member, sheet=sheet) as table:
                read_table(table, builder, format, wanted, merge_isoforms)
        return _with_evidence_checked(builder.build(), " ".join(table.header), evidence)

    return read_fitting_sheet(path, sheet, read)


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
    """`load_network` as a networkx graph, with scores in the edge attribute "score"."""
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


def _with_evidence_checked(network: Network, names: str, evidence: str | None) -> Network:
    """For the formats whose readers cannot tell what a row rests on."""
    report = network.report
    if evidence_used(report.as_dict()):
        return network
    if string_channels.comes_from_string(names, network.proteins):
        string_channels.use_all_channels(report, evidence)
    elif evidence not in (None, ALL):
        report.note("the file names no kinds of evidence, so no row was dropped for its evidence")
    return network


def recognise_graph_file(path: StrPath) -> str | None:
    if is_workbook(path):
        return None
    start = read_start(path)
    return cytoscape_json.recognise(start) or graph_files.recognise(start)

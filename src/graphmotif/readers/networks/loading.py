"""Recognising a network's format and reading it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from graphmotif.files import StrPath
from graphmotif.readers import limits
from graphmotif.readers.archives import is_workbook
from graphmotif.readers.complex_headers import recognise_header
from graphmotif.readers.formats import chosen_format
from graphmotif.readers.networks import biogrid, edge_list, graphml, mitab, sif
from graphmotif.readers.networks.builder import Filters, NetworkBuilder
from graphmotif.readers.networks.network import Network
from graphmotif.readers.organisms import find_organism
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import Table, open_table
from graphmotif.readers.text import read_start

if TYPE_CHECKING:
    import networkx as nx

TABLE_READERS = {
    "edge-list": edge_list.read_edge_list,
    "string": edge_list.read_string,
    "biogrid": biogrid.read_biogrid,
    "mitab": mitab.read_mitab,
    "sif": sif.read_sif,
}
FORMATS = (*TABLE_READERS, "graphml")


def load_network(
    path: StrPath,
    *,
    format: str | None = None,
    min_score: float | None = None,
    organism: str | int | None = None,
    physical_only: bool = True,
) -> Network:
    """Read a network in any of `FORMATS`, without self-loops and repeated pairs.

    Rows are kept if their score is at least `min_score` (for STRING, 0.7 and 700 are the same),
    both partners are of `organism` (a name or taxon), and the evidence is physical.

    Raises InputError if the file is unusable or no row is left, LimitError if it is too large.
    """
    format = chosen_format(format, FORMATS, path)
    report = ReadReport(str(path))
    builder = NetworkBuilder(report, Filters(min_score, find_organism(organism), physical_only))
    members = biogrid.choose_members(path, builder.filters.organism)
    if members:
        report.note(f"read {', '.join(members)} from the archive")
    elif format is None and not is_workbook(path) and graphml.is_graphml(read_start(path)):
        format = "graphml"
    if format == "graphml":
        report.format = format
        graphml.read_graphml(builder)
        return builder.build()
    parts: Sequence[str | None] = members or (None,)
    for member in parts:
        with open_table(report, limits.NETWORK_BYTES, member) as table:
            if format in ("edge-list", "string", "sif"):
                edge_list.take_header(table)
            report.format = format or _recognise(table)
            TABLE_READERS[report.format](table, builder)
    return builder.build()


def read_network(
    path: StrPath,
    *,
    format: str | None = None,
    min_score: float | None = None,
    organism: str | int | None = None,
    physical_only: bool = True,
) -> nx.Graph:
    """`load_network` as a networkx graph, with scores in the edge attribute "score"."""
    network = load_network(
        path, format=format, min_score=min_score, organism=organism, physical_only=physical_only
    )
    return network.to_networkx()


def _recognise(table: Table) -> str:
    if table.find_header(biogrid.is_header):
        return "biogrid"
    if mitab.is_mitab(table):
        return "mitab"
    if not edge_list.take_header(table):
        _refuse_complexes(table)
        if sif.is_sif(table):
            return "sif"
    return "string" if edge_list.is_string(table) else "edge-list"


def _refuse_complexes(table: Table) -> None:
    """Any table has two first columns, so a file of complexes would pass for an edge list."""
    if table.has_extension(".gmt") or recognise_header(table):
        raise table.error("looks like complexes; if it is a network, give the format 'edge-list'")

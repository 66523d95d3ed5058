"""Telling what kind of input a file is, and reporting on it."""

from __future__ import annotations

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers import colors, complexes, fasta, hits, limits, mappings, networks
from graphmotif.readers.archives import is_workbook
from graphmotif.readers.cells import is_number
from graphmotif.readers.complex_headers import recognise_header
from graphmotif.readers.complexes.headerless import is_gmt
from graphmotif.readers.formats import chosen_format
from graphmotif.readers.networks import biogrid, edge_list, graphml, mitab, sif
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import Table, open_table
from graphmotif.readers.text import read_start

FORMATS_OF_KIND = {
    "network": networks.FORMATS,
    "complexes": complexes.FORMATS,
    "fasta": ("fasta",),
    "mapping": mappings.FORMATS,
    "hits": ("hits",),
    "colors": ("colors",),
}
KINDS = tuple(FORMATS_OF_KIND)


def check_file(
    path: StrPath,
    organism: str | int | None = None,
    *,
    kind: str | None = None,
    format: str | None = None,
) -> ReadReport:
    """Read a file of any of `KINDS` in full and return its report. A `format` implies its kind."""
    kind_of_format = {name: of for of, names in FORMATS_OF_KIND.items() for name in names}
    kind = chosen_format(kind, KINDS, path)
    format = chosen_format(format, FORMATS_OF_KIND[kind] if kind else kind_of_format, path)
    kind = kind or (kind_of_format[format] if format else _recognise(path))
    if kind is None:
        report = networks.load_network(path, organism=organism).report
        report.note(
            "taken for a network; give the kind if it holds a mapping, colours or complexes"
        )
        return report
    if kind == "network":
        return networks.load_network(path, organism=organism, format=format).report
    if kind == "complexes":
        return complexes.load_complexes(path, organism=organism, format=format)[1]
    if kind == "mapping":
        return mappings.read_mapping(path, format=format)[1]
    if kind == "fasta":
        return fasta.read_fasta(path)[1]
    return hits.read_hits(path)[1] if kind == "hits" else colors.read_colors(path)[1]


def _recognise(path: StrPath) -> str | None:
    """The file's kind, or None for plain pairs, which several kinds share."""
    if not is_workbook(path):
        if biogrid.organism_members(path):
            return "network"
        start = read_start(path)
        if graphml.is_graphml(start):
            return "network"
        if fasta.is_fasta(start):
            return "fasta"
    with open_table(ReadReport(str(path)), limits.NETWORK_BYTES) as table:
        return _recognise_table(table)


def _recognise_table(table: Table) -> str | None:
    if table.find_header(biogrid.is_header) or mitab.is_mitab(table):
        return "network"
    if mappings.recognise(table):
        return "mapping"
    if hits.is_hits(table):
        return "hits"
    if not table.head:
        raise InputError("holds no data", table.report.path)
    if colors.is_colors(table):
        return "colors"
    if edge_list.take_header(table):
        return "network"
    if recognise_header(table) or table.has_extension(".gmt"):
        return "complexes"
    if sif.is_sif(table):
        return "network"
    table.skip_titles(ragged=True)
    rows = table.head
    if any(is_number(cell) for cells in rows for cell in cells[2:3]):
        return "network"
    is_ragged = len({len(cells) for cells in rows}) > 1 and max(map(len, rows)) > 2
    has_lists = any(";" in cell for cells in rows for cell in cells[1:2])
    return "complexes" if is_ragged or has_lists or is_gmt(table) else None

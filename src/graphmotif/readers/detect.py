"""Telling what kind of input a file is, and reporting on it."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers import vertex_tables
from graphmotif.readers.complexes import complex_formats, complex_layouts
from graphmotif.readers.complexes.complex_headers import recognise_header
from graphmotif.readers.complexes.own_tables import is_gmt
from graphmotif.readers.homologues import hit_tables, orthology, orthology_layouts
from graphmotif.readers.networks import biogrid, cytoscape_tables, mitab, network_formats
from graphmotif.readers.proteins import fasta, mappings
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.cells import is_number
from graphmotif.readers.tables.decoding import is_workbook, read_start
from graphmotif.readers.tables.layout_options import (
    Columns,
    LayoutError,
    Sheet,
    chosen_format,
    column_list,
)
from graphmotif.readers.tables.table import Table, open_table

FORMATS_OF_KIND = {
    "network": network_formats.FORMATS,
    "complexes": complex_formats.FORMATS,
    "fasta": ("fasta",),
    "mapping": mappings.FORMATS,
    "hits": ("hits", *orthology_layouts.FORMATS),
    "orthologues": orthology_layouts.FORMATS,
    "colors": ("colors",),
}
KINDS = tuple(FORMATS_OF_KIND)


def check_file(
    path: StrPath,
    organism: str | int | None = None,
    *,
    kind: str | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    sheet: Sheet = None,
) -> ReadReport:
    """Read a file of any of `KINDS` as a run would and return its report.

    A `format` implies its kind.
    """
    kind_of_format = {name: of for of, names in FORMATS_OF_KIND.items() for name in names}
    kind = chosen_format(kind, KINDS, path)
    format = chosen_format(format, FORMATS_OF_KIND[kind] if kind else kind_of_format, path)
    kind = kind or (kind_of_format[format] if format else _recognise(path, sheet))
    if kind is None and len(column_list(columns)) == 4:
        kind = "hits"
    place: dict[str, Any] = {"columns": columns, "sheet": sheet}
    options = place | {"organism": organism, "format": format}
    if kind is None:
        return _check_unknown_kind(path, options)
    if kind == "network":
        return network_formats.load_network(path, merge_isoforms=True, **options).report
    if kind == "complexes":
        return complex_formats.load_complexes(path, **options)[1]
    if kind in ("hits", "orthologues"):
        table = orthology.read_orthology(path, is_sure=kind == "orthologues", **place)
        return orthology.counted_alone(table) if table else hit_tables.read_hits(path, **place)[1]
    if columns or sheet is not None:
        raise InputError("columns and a sheet can be named for networks, complexes and hits", path)
    if kind == "mapping":
        return mappings.read_mapping(path, format=format)[1]
    return fasta.read_fasta(path)[1] if kind == "fasta" else vertex_tables.read_colors(path)[1]


def _check_unknown_kind(path: StrPath, options: dict[str, Any]) -> ReadReport:
    try:
        report = network_formats.load_network(path, merge_isoforms=True, **options).report
    except LayoutError as error:
        with suppress(InputError):
            report = complex_formats.load_complexes(path, **options)[1]
            # Any row of names passes for a line of members, which says nothing about the kind.
            if report.format not in ("lines", "named-lines"):
                report.note("taken for complexes; give the kind if it holds something else")
                return report
        others = "--kind orthologues, mapping, complexes or colors"
        raise LayoutError(f"{error}\n  If it is no network, give its kind: {others}.") from None
    report.note("taken for a network; give the kind if it holds orthologues, a mapping or the like")
    return report


def _recognise(path: StrPath, sheet: Sheet) -> str | None:
    """The file's kind, or None for plain pairs, which several kinds share."""
    if not is_workbook(path):
        if biogrid.organism_members(path) or network_formats.recognise_graph_file(path):
            return "network"
        if fasta.is_fasta(read_start(path)):
            return "fasta"
    with open_table(ReadReport(str(path)), limits.NETWORK_BYTES, sheet=sheet) as table:
        return _recognise_table(table)


def _recognise_table(table: Table) -> str | None:
    if table.find_header(biogrid.is_header, anywhere=True) or mitab.is_mitab(table):
        return "network"
    if complex_layouts.is_gaf(table) or complex_layouts.is_sgd_table(table):
        return "complexes"
    if orthology_layouts.known_layout(table):
        return "orthologues"
    if mappings.recognise(table):
        return "mapping"
    if hit_tables.is_hits(table):
        return "hits"
    if not table.head:
        raise InputError("holds no data", table.report.path)
    if vertex_tables.is_colors(table):
        return "colors"
    if network_formats.recognise_table(table):
        return "network"
    if recognise_header(table) or table.has_extension(".gmt"):
        return "complexes"
    if orthology_layouts.says_orthologues(table):
        return "orthologues"
    if cytoscape_tables.is_sif(table):
        return "network"
    table.skip_titles(ragged=True)
    rows = table.head
    is_all_whole = all(cell.isdecimal() for cells in rows for cell in cells)
    if is_all_whole and len({len(cells) for cells in rows}) > 2:
        return "complexes"  # lines of gene numbers
    if any(is_number(cell) for cells in rows for cell in cells[2:3]):
        return "network"
    if all(len(cells) == 1 for cells in rows[1:]) and len(rows) > 1:
        return "complexes"
    is_ragged = len({len(cells) for cells in rows}) > 1 and max(map(len, rows)) > 2
    has_lists = any(";" in cell for cells in rows for cell in cells[1:2])
    return "complexes" if is_ragged or has_lists or is_gmt(table) else None

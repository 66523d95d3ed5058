"""Tables that link one kind of identifier to another."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from graphmotif.files import StrPath
from graphmotif.readers.cells import NO_IDENTIFIER
from graphmotif.readers.dates import IS_DATE, DateCells
from graphmotif.readers.formats import chosen_format
from graphmotif.readers.headers import lacks_digits_unlike
from graphmotif.readers.identifiers import UNIPROT, checked_identifier
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import Table, open_table

FORMATS = ("uniprot-idmapping", "uniprot-web", "string-aliases", "string-info", "two-columns")
HEADERS = {
    "uniprot-web": {"from", "entry"},
    "string-aliases": {"stringproteinid", "alias"},
    "string-info": {"stringproteinid", "preferredname"},
}
PLAIN_COLUMN = re.compile(r"from|to|old|new|source|target|alias|.*(id|name|accession|symbol)")
IDMAPPING_TYPES = {"UniProtKB-ID", "Gene_Name", "GeneID", "GI", "RefSeq", "STRING", "UniParc"}
# These group or describe proteins and so identify none.
NOT_IDENTIFYING = re.compile(r"UniRef\d+|NCBI_TaxID|CRC64|eggNOG|OrthoDB|OMA|KO|GeneTree|HOGENOM")
GENE_NAME_TYPES = {"Gene_Name", "UniProt_GN_Name"}


class Link(NamedTuple):
    """Two names of one protein. If `is_gene_name`, the second is its gene's preferred name."""

    first: str
    second: str
    is_gene_name: bool = False


def recognise(table: Table) -> str | None:
    for name, columns in HEADERS.items():
        if table.find_header(columns.issubset):
            return name
    rows = [cells for cells in table.head if len(cells) >= 3]
    if any(UNIPROT.fullmatch(cells[0]) and cells[1] in IDMAPPING_TYPES for cells in rows):
        return "uniprot-idmapping"
    return None


def read_mapping(
    path: StrPath, *, format: str | None = None, wanted: Callable[[str], bool] | None = None
) -> tuple[list[Link], ReadReport]:
    """Read links in any of `FORMATS`. With `wanted`, keep those with an identifier that passes."""
    format = chosen_format(format, FORMATS, path)
    report = ReadReport(str(path))
    links, dates = [], DateCells(report)
    with open_table(report) as table:
        report.format = format or recognise(table) or "two-columns"
        for row_links in _rows(table, report.format, dates):
            if row_links is None:
                report.drop(IS_DATE)
            elif not row_links:
                report.drop("links no two identifiers")
            elif wanted and not any(wanted(name) for link in row_links for name in link[:2]):
                report.drop("not needed")
            else:
                report.kept += 1
                links += row_links
    dates.warn_or_refuse(report.dropped[IS_DATE], report.rows_read)
    if "not needed" not in report.dropped:
        report.require_rows("pairs of identifiers")
    return links, report


def _rows(table: Table, format: str, dates: DateCells) -> Iterator[list[Link] | None]:
    """The links of each row, or None for a row with a date in place of a name."""
    first, second, kind = _columns(table, format)
    genes = table.column("genenamesprimary genenames")
    for line, cells in table:
        cells += [""] * (3 - len(cells))
        source = "" if kind is None else cells[kind]
        if NO_IDENTIFIER & {cells[first], cells[second]} or NOT_IDENTIFYING.fullmatch(source):
            yield []
        elif format == "two-columns":
            names = [cells[first], *filter(None, map(str.strip, re.split("[;,]", cells[second])))]
            if any(dates.is_date(name, line) for name in names):
                yield None
            else:
                own, *others = (checked_identifier(name, table.report.path, line) for name in names)
                yield [Link(own, other) for other in others]
        else:
            other = f"gi:{cells[second]}" if source.upper() == "GI" else cells[second]
            links = [
                Link(cells[first], other, format == "string-info" or source in GENE_NAME_TYPES)
            ]
            if genes is not None and cells[genes]:
                links.append(Link(cells[first], cells[genes].split()[0].rstrip(";"), True))
            yield links


def _columns(table: Table, format: str) -> tuple[int, int, int | None]:
    """The positions of the two identifiers and of the kind of link."""
    if format in HEADERS:
        table.splitter.cells_span_lines = False
        table.take_header(HEADERS[format].issubset)
        return (
            table.required_column("entry stringproteinid", "Entry or string_protein_id"),
            table.required_column("from alias preferredname", "From, alias or preferred_name"),
            table.column("source"),
        )
    if format == "uniprot-idmapping":
        table.skip_titles()
        return 0, 2, 1
    if not table.take_header(lambda keys: sum(map(bool, map(PLAIN_COLUMN.fullmatch, keys))) > 1):
        table.take_unknown_header(lacks_digits_unlike)
    if table.usual_width > 2 and not table.header:
        raise table.error(f"has {table.usual_width} columns; a plain mapping table has two")
    if table.usual_width > 2:
        table.report.note("only the first two columns were used")
    return 0, 1, None

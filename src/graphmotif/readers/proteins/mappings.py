"""Tables that link one kind of identifier to another."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from graphmotif.files import StrPath
from graphmotif.readers.identifiers import (
    UNIPROT,
    bare_identifier,
    checked_identifier,
    split_identifiers,
)
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cell_kinds import (
    PLACEHOLDERS,
    are_accessions,
    filled_cells,
    lacks_digits_unlike,
)
from graphmotif.readers.tables.cells import IS_DATE, NO_IDENTIFIER, DateCells
from graphmotif.readers.tables.layout_options import chosen_format, column_label
from graphmotif.readers.tables.table import Table, open_table

REMEMBERED_NAMES = 1024  # The rows of one protein follow each other.
FORMATS = ("uniprot-idmapping", "uniprot-web", "string-aliases", "string-info", "two-columns")
HEADERS = {
    "uniprot-web": {"from", "entry"},
    "string-aliases": {"stringproteinid", "alias"},
    "string-info": {"stringproteinid", "preferredname"},
}
PLAIN_COLUMN = re.compile(
    r"from|to|old|new|source|target|alias|uniprot|.*(id|name|accession|symbol)"
)
IDMAPPING_TYPES = {"UniProtKB-ID", "Gene_Name", "GeneID", "GI", "RefSeq", "STRING", "UniParc"}
# These group or describe proteins and so identify none.
NOT_IDENTIFYING = re.compile(
    r"UniRef\d+|NCBI_TaxID|CRC64|eggNOG|OrthoDB|OMA|KO|GeneTree|HOGENOM|TreeFam|Reactome|DrugBank"
    r"|ComplexPortal|(.*_)?(PDB|EC|Full|PRODUCT|description|Paralog)"
)
SYNONYM_TYPE = re.compile(r".*(synonym|_AltName|_Short$|alias_symbol|prev_symbol).*", re.IGNORECASE)
# Column keys of a plain table.
GENE_NAME_COLUMN = re.compile(
    r"(approved|official|hgnc|mgi|external|associated|preferred|standard)?"
    r"((gene)?symbol|genename)s?(primary)?|(preferred|standard)name"
)
SYNONYM_COLUMN = re.compile(r".*(synonym|alias|prev).*")
IDENTIFIER_COLUMN = re.compile(
    r"(?!.*(tax|organism|species|pubmed|family|group|^go))"
    r".*(ids?|idversion|accessions?|uniprot(kb)?|entry|entryname|entrez|ensembl|refseq|hgnc|orf)"
)
GENE_SYMBOL = re.compile(r"(?!.*\d{4})[A-Za-z][A-Za-z\d().'-]{0,14}")
GENE_NAME_TYPES = {"Gene_Name", "UniProt_GN_Name", "KEGG_NAME", "SGD_NAME"}


class Link(NamedTuple):
    """Two names of one protein. If `is_gene_name`, the second is its gene's preferred name.

    If `is_synonym`, it is another name, which other genes may have too.
    """

    first: str
    second: str
    is_gene_name: bool = False
    is_synonym: bool = False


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
    """Read links in any of `FORMATS`. With `wanted`, keep the rows with a name that passes.

    Gene names are kept regardless, as they may belong to a protein by way of another row.
    """
    format = chosen_format(format, FORMATS, path)
    report = ReadReport(str(path))
    links, dates = [], DateCells(report)
    is_wanted = lru_cache(REMEMBERED_NAMES)(wanted) if wanted else bool
    with open_table(report) as table:
        report.format = format or recognise(table) or "two-columns"
        is_plain = report.format == "two-columns"
        for row_links in (
            _plain_rows(table, dates, wanted) if is_plain else _rows(table, report.format)
        ):
            if row_links is None:
                report.drop(IS_DATE)
            elif not row_links:
                report.drop("links no two identifiers")
            elif not any(link.is_gene_name or any(map(is_wanted, link[:2])) for link in row_links):
                report.drop("not needed")
            else:
                report.kept += 1
                links += row_links
    dates.warn_or_refuse(report.dropped[IS_DATE], report.rows_read)
    if "not needed" not in report.dropped:
        report.require_rows("pairs of identifiers")
    report.totals = {"links": len(links)}
    return links, report


def _rows(table: Table, format: str) -> Iterator[list[Link] | None]:
    """The links of each row of a database's table."""
    first, second, kind = _columns(table, format)
    genes, entry_name = table.column("genenamesprimary genenames"), table.column("entryname")
    for _, cells in table:
        cells += [""] * (3 - len(cells))
        own, source = cells[first], "" if kind is None else cells[kind]
        if NO_IDENTIFIER & {own, cells[second]} or NOT_IDENTIFYING.fullmatch(source):
            yield []
            continue
        other = f"gi:{cells[second]}" if source.upper() == "GI" else cells[second]
        is_gene_name = format == "string-info" or source in GENE_NAME_TYPES
        links = [Link(own, other, is_gene_name, bool(SYNONYM_TYPE.fullmatch(source)))]
        if entry_name is not None and cells[entry_name]:
            links.append(Link(own, cells[entry_name]))
        if genes is not None:
            names = split_identifiers(cells[genes])
            links += [Link(own, name, not at, bool(at)) for at, name in enumerate(names)]
        yield links


def _columns(table: Table, format: str) -> tuple[int, int, int | None]:
    """The positions of the two identifiers and of the kind of link."""
    if format == "uniprot-idmapping":
        table.skip_titles()
        return 0, 2, 1
    table.splitter.cells_span_lines = False
    table.take_header(HEADERS[format].issubset)
    return (
        table.required_column("entry stringproteinid", "Entry or string_protein_id"),
        table.required_column("from alias preferredname", "From, alias or preferred_name"),
        table.column("source"),
    )


def _plain_rows(
    table: Table, dates: DateCells, wanted: Callable[[str], bool] | None
) -> Iterator[list[Link] | None]:
    """Links between all names of a row, or None for a row with a date in place of a name."""
    identifiers, gene_name, synonyms = _plain_columns(table)
    report, used = table.report, sorted({*identifiers, *synonyms, *gene_name})

    def is_name(word: str) -> bool:
        return bool(wanted and "|" in bare_identifier(word) and wanted(word))

    # R writes NA where it found no counterpart.
    blanks = NO_IDENTIFIER | (PLACEHOLDERS - {"nan"})
    for line, cells in table:
        names = {c: split_identifiers("".join(cells[c : c + 1]), is_name) for c in used}
        names = {c: [name for name in found if name not in blanks] for c, found in names.items()}
        if any(dates.is_date(name, line) for found in names.values() for name in found):
            yield None
            continue
        names = {c: [checked_identifier(n, report.path, line) for n in names[c]] for c in used}
        yield [
            Link(own, other, column in gene_name and not at, column in synonyms)
            for first in identifiers
            for column in used
            if column > first or column not in identifiers
            for own in names[first]
            for at, other in enumerate(names[column])
        ]


def _plain_columns(table: Table) -> tuple[list[int], list[int], list[int]]:
    """The columns of identifiers, that of gene names if there is one, and those of synonyms."""
    if not table.take_header(lambda keys: sum(map(bool, map(PLAIN_COLUMN.fullmatch, keys))) > 1):
        table.take_unknown_header(lacks_digits_unlike)
    if table.usual_width > 2 and not table.header:
        raise table.error(
            f"has {table.usual_width} columns; a plain mapping table has two, or a header that "
            "names them"
        )
    keys = table.keys
    gene_name = [c for c, key in enumerate(keys) if GENE_NAME_COLUMN.fullmatch(key)][:1]
    if len(keys) <= 2:
        gene_name = gene_name or _column_of_symbols(table)
        return [column for column in (0, 1) if column not in gene_name], gene_name, []
    synonyms = [c for c, key in enumerate(keys) if c > 1 and SYNONYM_COLUMN.fullmatch(key)]
    identifiers = [
        column
        for column, key in enumerate(keys)
        if column not in (*gene_name, *synonyms)
        and (column < 2 or IDENTIFIER_COLUMN.fullmatch(key))
        and not _holds_text(table, column)
    ]
    used = ", ".join(column_label(table, c) for c in sorted([*identifiers, *gene_name, *synonyms]))
    table.report.note(f"the columns {used} were read as names of one protein")
    return identifiers, gene_name, synonyms


def _holds_text(table: Table, column: int) -> bool:
    cells = filled_cells(table.head, column)
    return 2 * sum(bool(re.search(r"\w [a-z]", cell)) for cell in cells) > len(cells)


def _column_of_symbols(table: Table) -> list[int]:
    """Short names beside a database's accessions are taken for gene names."""
    columns = [filled_cells(table.head, column) for column in (0, 1)]
    for column, (cells, others) in enumerate((columns, columns[::-1])):
        symbols = [cell for cell in cells if GENE_SYMBOL.fullmatch(cell)]
        if are_accessions(others) and not are_accessions(cells) and 2 * len(symbols) > len(cells):
            table.report.note(f"the column {column_label(table, column)} was read as gene names")
            return [column]
    return []

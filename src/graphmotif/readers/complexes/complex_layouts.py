"""The layouts in which complexes come. Each reader turns rows into entries of one shape."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from graphmotif.readers.complexes.complex_headers import (
    CORUM_MEMBERS,
    HEADER_TESTS,
    ID,
    NAME,
    OMNIPATH_GENES,
    ORGANISM,
    PORTAL_MEMBERS,
)
from graphmotif.readers.identifiers import UNIPROT, alternatives_in, split_identifiers
from graphmotif.readers.tables.cell_kinds import filled_cells
from graphmotif.readers.tables.cells import NO_IDENTIFIER
from graphmotif.readers.tables.delimited import SPACE, Row
from graphmotif.readers.tables.table import Table

PRINTED_LIST = re.compile(r"\[[^][]*\]|\{.*\}|\('.*\)")
ALL_CELLS = slice(None)
CELL_GAP = "\t"  # between the cells of a row's members

# Gene Ontology terms as complexes: the columns of GAF, and SGD's table.
OBJECT, SYMBOL, QUALIFIER, TERM, ASPECT, OBJECT_TYPE, TAXON = 1, 2, 3, 4, 8, 11, 12
# "cellular component" and "protein-containing complex" are no particular complex.
ROOT_TERMS = ("GO:0005575", "GO:0032991", "GO:0043234")
NOT_PROTEIN = re.compile(r".*(rna|transcript|complex).*", re.IGNORECASE)
SGD_MEMBER = re.compile(r"/([^/|]*)/([^/|]+)/S\d{9}/([^/]*)")  # gene, ORF and kind of feature


class Entry(NamedTuple):
    line: int
    id: str
    name: str
    members: str
    organism: str | None = None
    gene_names: str = ""  # in the order of the members
    synonyms: str = ""  # of the complex, with bars or semicolons between them


def read_corum(table: Table) -> Iterator[Entry]:
    table.take_header(HEADER_TESTS["corum"])
    members = table.required_column(CORUM_MEMBERS, "subunits(UniProt IDs) or subunits_uniprot_id")
    id_column, genes = table.required_column(ID, "ComplexID"), table.column("subunitsgenenames?")
    rows = _rejoined(table, members) if id_column == 0 else table
    return entries_of_columns(table, id_column, table.column(NAME), [members], genes, rows=rows)


def _rejoined(table: Table, members: int) -> Iterator[Row]:
    """CORUM does not always quote a comment with line breaks, which then splits its row."""

    def has_members(cells: list[str]) -> bool:
        cell = "".join(cells[members : members + 1]).upper()
        names = (name for entry in split_identifiers(cell) for name in alternatives_in(entry))
        return any(map(UNIPROT.fullmatch, names))

    start, row = 0, list[str]()
    for line, cells in table:
        completed = None
        if row and not has_members(row) and not has_members(cells):
            # Empty cells before the break are lost, so the members show how far to shift the rest.
            shifted = ([*_trimmed(row), *[""] * gap, *cells[1:]] for gap in range(members + 1))
            completed = next(filter(has_members, shifted), None)
        if completed or (row and not cells[0].isdecimal() and not has_members(cells)):
            table.report.note("rows that a line break in a comment had split were joined")
            row = _trimmed(completed or [*_trimmed(row), *cells[1:]])
            continue
        if row:
            yield start, row
        start, row = line, cells
    if row:
        yield start, row


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max(index for index, cell in enumerate(cells) if cell) + 1]


def read_omnipath(table: Table) -> Iterator[Entry]:
    """Many of its complexes have no name or share one. Those go by their components."""
    table.take_header(HEADER_TESTS["omnipath"])
    columns = [
        table.required_column("components", "components"),
        *map(table.column, (OMNIPATH_GENES, "name", "stoichiometry")),
    ]
    taken = {*NO_IDENTIFIER, "NA"}
    for line, cells in table:
        components, genes, name, numbers = ("" if c is None else cells[c] for c in columns)
        members, copies = split_identifiers(components), numbers.split(":")
        if len(members) == len(copies) and all(map(str.isdecimal, copies)):
            members = [f"{member}({n})" for member, n in zip(members, copies, strict=True)]
        key = components if name in taken else name
        taken.add(name)
        name = genes or key if name in (*NO_IDENTIFIER, "NA") else name
        yield Entry(line, key, name, ";".join(members), None, genes.replace("_", ";"))


def read_complex_portal(table: Table) -> Iterator[Entry]:
    table.splitter.cells_span_lines = False
    table.take_header(HEADER_TESTS["complex-portal"])
    members = table.required_column(PORTAL_MEMBERS, "Expanded participant list")
    return entries_of_columns(
        table, table.required_column(ID, "Complex ac"), table.column(NAME), [members]
    )


def read_gmt(table: Table) -> Iterator[Entry]:
    table.skip_titles(ragged=True)
    for line, cells in table:
        yield Entry(line, cells[0], cells[0], CELL_GAP.join(cells[2:]))


def read_named_lines(table: Table) -> Iterator[Entry]:
    for line, cells in table:
        name, members = cells[0], cells[1:]
        if table.splitter.separator != "\t":
            # `Arp2/3 complex: ARP2 ARP3` has the separator inside its name.
            label, colon, rest = " ".join(cells).partition(": ")
            name, members = (label, [rest]) if colon else (name, members)
        yield Entry(line, name.rstrip(":"), name.rstrip(":"), CELL_GAP.join(members))


def read_member_complex(table: Table) -> Iterator[Entry]:
    """A member, then its complex, then perhaps that complex's full name."""
    for line, cells in table:
        key, name = "".join(cells[1:2]), " ".join(cells[2:])
        if table.splitter.separator == SPACE and not key.isdecimal():
            key, name = " ".join(cells[1:]), ""
        yield Entry(line, key, name or key, cells[0])


def read_columns(table: Table) -> Iterator[Entry]:
    """Each cell counts as one row of the report."""
    rows = iter(table)
    _, names = next(rows, (0, []))
    for line, cells in rows:
        for name, member in zip_longest(names, cells, fillvalue=""):
            if member:
                yield Entry(line, name, name, member)


def read_list(table: Table, members: slice = ALL_CELLS) -> Iterator[Entry]:
    """One complex, which is named after its file."""
    name = Path(table.file_name.removesuffix(".gz")).stem
    for line, cells in table:
        yield Entry(line, name, name, CELL_GAP.join(cells[members]))


def read_lines(table: Table, members: slice = ALL_CELLS) -> Iterator[Entry]:
    for number, (line, cells) in enumerate(table, 1):
        yield Entry(line, f"complex_{number}", f"complex_{number}", CELL_GAP.join(cells[members]))


def are_printed_lists(cells: list[str]) -> bool:
    """pandas saves a list as `['A', 'B']`. Only a few brackets among members are alternatives."""
    is_list = [bool(PRINTED_LIST.fullmatch(cell)) for cell in cells]
    return all(is_list) and (len(cells) > 1 or any("'" in cell for cell in cells))


def entries_of_columns(
    table: Table,
    id_column: int,
    name_column: int | None,
    member_columns: list[int],
    gene_column: int | None = None,
    *,
    runs_on: bool = False,
    rows: Iterable[Row] | None = None,
) -> Iterator[Entry]:
    """With `runs_on`, every cell after the last of the `member_columns` is a member too."""
    organism_column = table.column(ORGANISM)
    copies_column = table.column("copies stoichiometry copynumber")
    synonym_column = table.column("aliasesforcomplex synonyms?")
    width = len(table.header)
    is_bracketed = are_printed_lists(filled_cells(table.head, member_columns[0]))
    has_underscores = table.column(OMNIPATH_GENES) in member_columns
    least_width = max(width - 1, id_column, name_column or 0, *member_columns) + 1
    for line, cells in table if rows is None else rows:
        cells += [""] * (least_width - len(cells))
        members = [cells[column] for column in member_columns]
        if runs_on or member_columns[-1] == width - 1:
            members += cells[member_columns[-1] + 1 :]  # They may go on under a single heading.
        elif 0 < width < len(cells) and table.splitter.separator != "\t":
            raise table.error(
                "the row has more cells than the header; quote cells that contain the separator",
                line,
            )
        text = CELL_GAP.join(members)
        if has_underscores:
            text = text.replace("_", ";")
        if is_bracketed and PRINTED_LIST.fullmatch(text):
            text = ";".join(item.strip(" '\"") for item in text[1:-1].split(","))
        copies = "" if copies_column is None else cells[copies_column]
        if copies.isdecimal() and len(split_identifiers(text)) == 1:
            text = f"{text.strip(';' + CELL_GAP)}({copies})"
        name = "" if name_column is None else cells[name_column]
        name = cells[id_column] if name in NO_IDENTIFIER else name
        organism = None if organism_column is None else cells[organism_column]
        genes = "" if gene_column is None else cells[gene_column]
        synonyms = "" if synonym_column is None else cells[synonym_column]
        yield Entry(line, cells[id_column], name, text, organism, genes, synonyms)


def is_gaf(table: Table) -> bool:
    return any(
        len(cells) > TAXON and cells[TERM].startswith("GO:") and cells[ASPECT] in ("C", "F", "P")
        for cells in table.head
    )


def read_gaf(table: Table) -> Iterator[Entry]:
    """Since GAF 2.2, `part_of` marks a complex and `located_in` a place in the cell."""
    table.splitter.cells_span_lines = False
    report = table.report
    for line, cells in table:
        if cells[0].startswith("!"):
            continue
        if len(cells) <= TAXON:
            raise table.error("a GAF row needs 15 columns; is the file truncated?", line)
        if cells[ASPECT] != "C" or cells[QUALIFIER] not in ("", "part_of"):
            report.drop("not part of a complex")
        elif cells[TERM] in ROOT_TERMS:
            report.drop("names no particular complex")
        elif NOT_PROTEIN.fullmatch(cells[OBJECT_TYPE]):
            report.drop("not a protein")
        else:
            if not cells[QUALIFIER]:
                report.warn(
                    "without the qualifier part_of, GAF does not tell complexes from places such "
                    "as the nucleus; every cellular component was read as a complex"
                )
            taxon = cells[TAXON].partition("|")[0].rpartition(":")[2]
            yield Entry(line, cells[TERM], cells[TERM], cells[OBJECT], taxon, cells[SYMBOL])


def is_sgd_table(table: Table) -> bool:
    return any(SGD_MEMBER.match(cell) for cells in table.head for cell in cells[1:2])


def read_sgd_table(table: Table) -> Iterator[Entry]:
    """`Component: name/GO number`, then members like `/GSC2/YGR032W/S000003264/ORF|Verified/`."""
    table.skip_titles(ragged=True)
    for line, cells in table:
        name, _, number = cells[0].removeprefix("Component:").strip().rpartition("/")
        members = SGD_MEMBER.findall("".join(cells[1:]))
        proteins = [(gene, orf) for gene, orf, feature in members if "rna" not in feature.lower()]
        if others := len(members) - len(proteins):
            table.report.dropped_members["not a protein"] += others
        genes, orfs = (";".join(protein[part] for protein in proteins) for part in (0, 1))
        term = f"GO:{number.removeprefix('GO:').zfill(7)}"
        yield Entry(line, term, name or term, orfs, None, genes)

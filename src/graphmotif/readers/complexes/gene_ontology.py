"""Complexes as Gene Ontology terms: annotations in GAF, and SGD's table of complexes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from graphmotif.readers.complexes.layouts import Entry
from graphmotif.readers.table import Table

OBJECT, SYMBOL, QUALIFIER, TERM, ASPECT, OBJECT_TYPE, TAXON = 1, 2, 3, 4, 8, 11, 12
# "cellular component" and "protein-containing complex" are no particular complex.
ROOT_TERMS = ("GO:0005575", "GO:0032991", "GO:0043234")
NOT_PROTEIN = re.compile(r".*(rna|transcript|complex).*", re.IGNORECASE)
SGD_MEMBER = re.compile(r"/([^/|]*)/([^/|]+)/S\d{9}/([^/]*)")  # gene, ORF and kind of feature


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

"""What kind of thing a cell or a column holds. Guesses about a table are checked against this."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from graphmotif.readers.identifiers import UNIPROT, YEAST_ORF, is_accession
from graphmotif.readers.tables.cells import DATE, NO_IDENTIFIER, NO_NUMBER, is_number

INTEGER, DECIMAL, FLAG = "whole numbers", "decimal numbers", "yes/no flags"
TEXT, NAME, TERM = "text", "names", "terms or references"
UNIPROT_ACCESSION, ENTRY_NAME = "UniProt accessions", "UniProt entry names"
# Identifiers that a database gave out, which no word or made-up name looks like.
ACCESSIONS = {
    UNIPROT_ACCESSION: rf"(?i:uniprot(?:kb)?:|sp\||tr\|)?(?:{UNIPROT.pattern})(?:\|\w+_\w+)?",
    "yeast ORF names": rf"(?i:{YEAST_ORF.pattern})",
    "FlyBase genes": r"FBgn\d+",
    "WormBase genes": r"WBGene\d+",
    "Ensembl genes": r"ENS[A-Z]*G\d+(?:\.\d+)?",
    "Ensembl proteins": r"ENS[A-Z]*P\d+(?:\.\d+)?",
    "Arabidopsis loci": r"(?i:AT[1-5CM]G\d{5})(?:\.\d+)?",
    "RefSeq proteins": r"[NXYW]P_\d+(?:\.\d+)?",
    "STRING identifiers": r"\d{3,}\.[A-Za-z]\S{3,}",
}
_PATTERNS = {
    kind: re.compile(pattern)
    for kind, pattern in {
        FLAG: r"(?i:true|false|yes|no)",
        **ACCESSIONS,
        ENTRY_NAME: r"[A-Z\d]{1,10}_[A-Z]{3,5}(?:,\S+)?",
        TERM: r"(?i:go|mi|pmid|pubmed|taxid|taxon|doi|https?):.*",
        TEXT: r".*\s.*",
    }.items()
}
# Many fly genes are named by English words, so only those of descriptions and headers count.
PROSE = re.compile(
    r"(of|the|and|with|from|proteins?|complex(es)?|subunits?|factor|family|binding|putative"
    r"|domain|receptor|component|containing|associated|uncharacterized|cluster|chain|association"
    r"|interactions?|\w{3,}ase)"
    r"[.:)]?",
    re.IGNORECASE,
)
# Among accessions these mean "none". Among gene names they may be genes.
PLACEHOLDERS = frozenset(
    {"NA", "N/A", "nan", "NaN", "None", "null", "NULL", "UNKNOWN", "Unknown", "unknown"}
)


def kind_of(cell: str) -> str:
    if is_number(cell):
        # pandas writes 101.0 in a column of whole numbers that has gaps.
        return INTEGER if cell.removesuffix(".0").isdecimal() else DECIMAL
    return next((kind for kind, pattern in _PATTERNS.items() if pattern.fullmatch(cell)), NAME)


def kinds_of(cells: Iterable[str]) -> Counter[str]:
    return Counter(map(kind_of, cells))


def usual_kind(cells: Iterable[str]) -> str | None:
    return next((kind for kind, _ in kinds_of(cells).most_common(1)), None)


def filled_cells(rows: Iterable[Sequence[str]], column: int) -> list[str]:
    """A column's cells, without those that say nothing about its kind."""
    cells = (row[column] for row in rows if len(row) > column)
    return [
        cell
        for cell in cells
        if cell not in NO_IDENTIFIER and cell not in PLACEHOLDERS and not DATE.fullmatch(cell)
    ]


def are_accessions(cells: Sequence[str]) -> bool:
    kinds = kinds_of(cells)
    return bool(cells) and sum(kinds[kind] for kind in ACCESSIONS) >= 0.9 * len(cells)


def is_numeric(rows: Iterable[Sequence[str]], column: int) -> bool:
    """True if most cells are numbers, so that a stray word among them is refused, not ignored."""
    cells = [row[column] for row in rows if len(row) > column]
    values = [cell for cell in cells if cell.lower() not in NO_NUMBER]
    return bool(values) and 2 * sum(map(is_number, values)) >= len(values)


def lacks_digits_unlike(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row of plain words stands above identifiers that all have digits."""

    def has_digit(text: str) -> bool:
        return any(map(str.isdigit, text))

    seconds = [cell for cells in below for cell in cells[1:2]]
    is_telling = len(seconds) >= 10 or (bool(seconds) and all(map(is_accession, seconds)))
    return is_telling and all(map(has_digit, seconds)) and not any(map(has_digit, row))

"""Telling the layout of a list of complexes that has no known header, and checking the guess."""

from __future__ import annotations

import re

from graphmotif.readers.cell_kinds import PROSE, are_accessions
from graphmotif.readers.cells import is_number
from graphmotif.readers.complexes import gene_ontology, member_checks
from graphmotif.readers.complexes.member_checks import entries_in, is_header_word
from graphmotif.readers.delimited import SPACE
from graphmotif.readers.headers import lacks_digits_unlike
from graphmotif.readers.identifiers import is_accession
from graphmotif.readers.table import Table

COMPLEX_LABEL = re.compile(r".*(complex|cluster|module|\s|:$).*|(cpx|go)\W?\d+", re.IGNORECASE)
SHORT_LABEL = re.compile(r"c\d+|\d{1,4}", re.IGNORECASE)
MANY_PAIRS = 20
NOTES = {
    "gmt": "the first cell of a line was read as a name, the second as a description",
    "columns": "each column was read as a complex, with its name on top",
    "list": "all lines were read as the members of one complex",
    "member-complex": "the first cell of a line was read as a member, the second as its complex",
    "named-lines": "the first cell of a line was read as a name; format 'lines' has none",
    "lines": "every cell was read as a member; format 'named-lines' starts with a name",
}
FIRST_MEMBER_COLUMN = {"gmt": 2, "named-lines": 1, "lines": 0, "list": 0}


def is_gmt(table: Table) -> bool:
    """The second cell of GMT describes the set, which no protein's name would."""
    rows = [cells for cells in table.head if len(cells) > 2]
    return table.has_extension(".gmt") or (
        bool(rows) and all(re.fullmatch(r"https?:.*|na|.*\w \w.*|", cells[1]) for cells in rows)
    )


def recognise_headerless(table: Table) -> str:
    """Raises LayoutError if what the layout takes for members does not look like them."""
    if gene_ontology.is_gaf(table):
        return "gaf"
    if gene_ontology.is_sgd_table(table):
        return "sgd"
    if table.has_extension(".gmt"):
        return "gmt"
    format = _guess(table)
    rows = table.head
    if format == "named-lines" and table.splitter.separator != "\t":
        rows = [["", after] if (after := " ".join(row).partition(": ")[2]) else row for row in rows]
    if format in FIRST_MEMBER_COLUMN:
        flaw = member_checks.why_not_member_columns(rows, FIRST_MEMBER_COLUMN[format])
    else:
        cells = [row[:1] for row in rows] if format == "member-complex" else rows[1:]
        flaw = member_checks.why_not_members([cell for row in cells for cell in row])
    if flaw := flaw or (member_checks.why_not_names(rows) if format == "named-lines" else None):
        cause = f"has no known header, and its cells do not look like members: {flaw}"
        raise member_checks.refusal(table, cause)
    table.report.note(NOTES[format])
    return format


def take_unknown_header(table: Table) -> None:
    def is_header(row: list[str], below: list[list[str]]) -> bool:
        words = sum(map(is_header_word, row))
        is_repeated = any(cells[0] == row[0] for cells in below)
        is_above_lists = (
            len(below) > 1
            and all(len(cells) == len(row) and len(entries_in(cells[-1:])) > 1 for cells in below)
            and bool(re.fullmatch(r"[A-Z]?[a-z]{4,}", row[-1]))
        )
        is_worded = 2 * words >= len(row) and not is_repeated
        return is_worded or is_above_lists or lacks_digits_unlike(row, below)

    table.take_unknown_header(is_header, ragged=True)


def _guess(table: Table) -> str:
    if _is_single_column(table):
        return "list"
    table.skip_titles(ragged=True)
    if _has_a_column_each(table.head):
        return "columns"
    if not is_gmt(table):
        take_unknown_header(table)
    rows = table.head
    if any(cells[0].startswith(">") for cells in rows):
        raise table.error("looks like FASTA, not complexes")
    if table.has_extension(".sif"):
        raise table.error("is named like a network; if it holds complexes, give its format")
    values = {cell for cells in rows[1:] for cell in cells[1:]}
    if len(rows) > 1 and max(map(len, rows)) > 2 and values == {"0", "1"}:
        raise table.error("looks like a matrix of 0 and 1; list each complex's members by name")
    if _has_member_then_complex(table):
        return "member-complex"
    if is_gmt(table):
        return "gmt"
    if _starts_with_names(rows):
        return "named-lines"
    if (all(len(row) == 2 for row in rows) and len(rows) >= MANY_PAIRS) or _has_scores(rows[1:]):
        raise member_checks.refusal(
            table, "looks like a network; if each line is a complex, give the format 'lines'"
        )
    return "lines"


def _is_single_column(table: Table) -> bool:
    """One gene a line, perhaps below a title and a header, which are then skipped."""
    rows, lines = table.head, table.head_lines
    singles = [len(entries_in(cells)) == 1 for cells in rows]
    if len(rows) < 2 or not all(singles[1:]) or any(cells[0].startswith(">") for cells in rows):
        return False
    first, below = " ".join(rows[0]), [cells[0] for cells in rows[1:]]
    is_title = (
        is_header_word(first)
        or any(map(PROSE.fullmatch, first.split()))
        or (not singles[0] and lines[1] > lines[0] + 1)
        or (are_accessions(below) and not any(map(str.isdigit, first)))
    )
    if not (is_title or singles[0]):
        return False
    if is_title:
        has_header_too = len(below) > 1 and is_header_word(below[0]) and not is_header_word(first)
        skipped = 2 if has_header_too else 1
        table.skip_through(lines[skipped - 1])
        lines = lines[skipped:]
    if lines[-1] - lines[0] >= len(lines):
        table.report.warn("blank lines were not taken to separate complexes; there is only one")
    return True


def _has_member_then_complex(table: Table) -> bool:
    rows = table.head
    if not rows or any(len(cells) < 2 or len(entries_in(cells[:1])) != 1 for cells in rows):
        return False
    firsts = [cells[0] for cells in rows]
    if table.splitter.separator == SPACE and not all(cells[1].isdecimal() for cells in rows):
        labels, extras = [" ".join(cells[1:]) for cells in rows], []
    else:
        labels, extras = [cells[1] for cells in rows], [" ".join(cells[2:]) for cells in rows]
    if any(map(COMPLEX_LABEL.fullmatch, firsts)) or not set(firsts).isdisjoint(labels):
        return False
    if any(extras):
        # A third column is the name of a numbered complex, so it goes with the number.
        named = set(zip(labels, extras, strict=True))
        is_name = len(named) == len(set(labels)) and len(set(extras)) > 0.9 * len(named)
        if not is_name or len(named) == len(rows) or are_accessions(entries_in(extras)):
            return False
    if any(map(is_accession, entries_in(labels))) or all(map(SHORT_LABEL.fullmatch, firsts)):
        return False
    is_worded = [any(map(PROSE.fullmatch, label.split())) for label in labels]
    if are_accessions(firsts) and all(map(COMPLEX_LABEL.fullmatch, labels)):
        return True
    is_name = 2 * sum(is_worded) > len(rows) or len(entries_in(labels)) < 2 * len(rows)
    return is_name and len(set(labels)) < len(set(firsts))


def _starts_with_names(rows: list[list[str]]) -> bool:
    firsts = [cells[0] for cells in rows]
    others = entries_in(cell for cells in rows for cell in cells[1:])
    two_columns = all(len(cells) == 2 for cells in rows)
    if not others or not set(firsts).isdisjoint(others):
        return False
    return (
        any(map(COMPLEX_LABEL.fullmatch, firsts))
        or all(re.fullmatch(r"c\d+", first, re.IGNORECASE) for first in firsts)
        or (two_columns and (len(set(firsts)) < len(rows) or len(others) > len(rows)))
        or (any(map(is_accession, others)) and not any(map(is_accession, firsts)))
        or (all(map(is_number, firsts)) and not any(map(is_number, others)))
        or _numbers_lines_of_genes(firsts, others)
    )


def _numbers_lines_of_genes(firsts: list[str], others: list[str]) -> bool:
    """Whether 1, 2, 3 and so on stand in front of far larger gene numbers."""
    numbers = list(dict.fromkeys(firsts))
    counts = ([str(start + n) for n in range(len(numbers))] for start in (0, 1))
    return (
        len(numbers) > 1 and numbers in counts and 2 * sum(len(n) > 3 for n in others) > len(others)
    )


def _has_a_column_each(rows: list[list[str]]) -> bool:
    def is_complex(cell: str) -> bool:
        return "complex" in cell.lower()

    return (
        len(rows) > 1
        and len(rows[0]) > 1
        and all(map(is_complex, rows[0]))
        and not any(COMPLEX_LABEL.fullmatch(cell) for cells in rows[1:] for cell in cells)
    )


def _has_scores(rows: list[list[str]]) -> bool:
    return len(rows) > 1 and all(
        len(cells) > 2 and is_number(cells[-1]) and not is_number(cells[0]) for cells in rows
    )

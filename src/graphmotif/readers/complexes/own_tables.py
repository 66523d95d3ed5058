"""Finding the members in a user's own table: by its header, the given columns, or its cells.

Each guess is checked: what is taken for members has to look like identifiers.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from graphmotif.readers.complexes import complex_layouts
from graphmotif.readers.complexes import complex_layouts as layouts
from graphmotif.readers.complexes.complex_headers import (
    GENE_NAMES,
    HEADER_TESTS,
    NAME,
    NUMBERED_MEMBER,
    PLAIN_ID,
    member_columns,
)
from graphmotif.readers.complexes.complex_layouts import (
    Entry,
    are_printed_lists,
    entries_of_columns,
)
from graphmotif.readers.identifiers import is_accession, split_identifiers
from graphmotif.readers.networks.link_kinds import holds_relations
from graphmotif.readers.tables import cell_kinds as kinds
from graphmotif.readers.tables.cell_kinds import (
    PROSE,
    are_accessions,
    filled_cells,
    kinds_of,
    lacks_digits_unlike,
)
from graphmotif.readers.tables.cells import column_key, is_number
from graphmotif.readers.tables.delimited import SPACE
from graphmotif.readers.tables.layout_options import (
    LayoutError,
    column_label,
    column_setting,
    find_named_columns,
    how_to_set,
    layout_error,
)
from graphmotif.readers.tables.table import Table, made_of, matching_columns

ONWARDS = re.compile(r"(\d+)-")  # as in `3-`: the third column and all after it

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

HEADER_WORDS = re.compile(
    made_of(
        "complex(?:es)? clusters? members? subunits? proteins? genes? uniprot(?:kb)? entrez orfs? "
        "symbols? accessions? names? ids? identifiers? list size score description entry my"
    )
)
MARKUP = re.compile(r'[<>={}"]|^[][]$|^\*')
SCORE = re.compile(r"0?[.,]\d+|1([.,]0+)?")
# The last row of a spreadsheet: its label, then only numbers and plain words.
TOTAL = re.compile(r"(?i:(grand |sub)?totals?)|Sum|SUM")
TOTAL_ROW = re.compile(rf"({TOTAL.pattern})\b[a-z\W]*(\b\d[a-z\d\W]*)?")
LARGEST_SIZE = 1000


def read_table(table: Table) -> Iterator[Entry]:
    """Long tables have a row for each member, wide ones a list or a column for each."""
    table.take_header(HEADER_TESTS["table"])
    keys = table.keys
    id_column = table.required_column(PLAIN_ID, "for the complex, such as 'complex'")
    columns = matching_columns(keys, NUMBERED_MEMBER) or _checked_members(table, id_column)
    is_long = len(columns) == 1 and not keys[columns[0]].endswith("s")
    # Beside a single member and the complex's name, as in CYC2008, `name` is the member's.
    names_member = is_long and not keys[id_column].endswith("id")
    name_column = table.column(NAME if names_member else f"{NAME} name")
    genes = matching_columns(keys, f"{GENE_NAMES} name proteinname" if names_member else GENE_NAMES)
    gene_column = next((column for column in genes if column not in (id_column, *columns)), None)
    if set(range(len(keys))) - {id_column, name_column, *columns}:  # There was a choice.
        table.report.note(
            f"the column {column_label(table, id_column)} was read as the complex, "
            f"{table.header[columns[0]]}{' and its like' if columns[1:] else ''} as its members"
        )
    return entries_of_columns(table, id_column, name_column, columns, gene_column)


def read_given_columns(table: Table, wanted: list[str]) -> Iterator[Entry]:
    """`wanted` is the members alone, or the complex, its members and perhaps its name."""
    if len(wanted) > 3:
        raise table.error(f"{','.join(wanted)!r} must name the complex, its members and its name")
    at = min(1, len(wanted) - 1)
    onwards = ONWARDS.fullmatch(wanted[at])
    columns = find_named_columns(
        table, [*wanted[:at], onwards[1] if onwards else wanted[at], *wanted[at + 1 :]]
    )
    if not table.header and not table.take_header(HEADER_TESTS["table"]):
        _take_unknown_header(table)
    members = slice(columns[at], None if onwards else columns[at] + 1)
    if len(wanted) == 1:
        cells = filled_cells(table.head, columns[0])
        is_one = not onwards and len(_entries_in(cells)) == len(cells)
        return (layouts.read_list if is_one else layouts.read_lines)(table, members)
    name_column = next(iter(columns[2:]), None)
    alike = _same_name(table, columns[1]) if not wanted[1].isdecimal() and not onwards else []
    return entries_of_columns(
        table, columns[0], name_column, alike or columns[1:2], runs_on=bool(onwards)
    )


def is_gmt(table: Table) -> bool:
    """The second cell of GMT describes the set, which no protein's name would."""
    rows = [cells for cells in table.head if len(cells) > 2]
    return table.has_extension(".gmt") or (
        bool(rows) and all(re.fullmatch(r"https?:.*|na|.*\w \w.*|", cells[1]) for cells in rows)
    )


def recognise_headerless(table: Table) -> str:
    """Raises LayoutError if what the layout takes for members does not look like them."""
    if complex_layouts.is_gaf(table):
        return "gaf"
    if complex_layouts.is_sgd_table(table):
        return "sgd"
    if table.has_extension(".gmt"):
        return "gmt"
    format = _guess_layout(table)
    rows = table.head
    if format == "named-lines" and table.splitter.separator != "\t":
        rows = [["", after] if (after := " ".join(row).partition(": ")[2]) else row for row in rows]
    if format in FIRST_MEMBER_COLUMN:
        flaw = _why_not_member_columns(rows, FIRST_MEMBER_COLUMN[format])
    else:
        cells = [row[:1] for row in rows] if format == "member-complex" else rows[1:]
        flaw = _why_not_members([cell for row in cells for cell in row])
    if flaw := flaw or (_why_not_names(rows) if format == "named-lines" else None):
        cause = f"has no known header, and its cells do not look like members: {flaw}"
        raise refusal(table, cause)
    table.report.note(NOTES[format])
    return format


def is_total(cells: list[str]) -> bool:
    first = next(filter(None, cells), "")
    return bool(TOTAL.fullmatch(first.rstrip(":")) or TOTAL_ROW.fullmatch(" ".join(cells).strip()))


def refusal(table: Table, cause: str) -> LayoutError:
    return layout_error(
        table,
        cause,
        "Name the column of the complex and that of its members; 3- means the third and all "
        f"after it. For example, {how_to_set(_likely_setting(table))}.",
    )


def _checked_members(table: Table, id_column: int) -> list[int]:
    """The first column that is named like members and holds them, not their number or titles."""
    rows = table.head
    flaws = {
        column: _member_flaw(table, column, id_column) for column in member_columns(table.keys)
    }
    fitting = [column for column, flaw in flaws.items() if flaw is None]
    if not flaws:
        raise refusal(table, "has no column for the members")
    if not fitting:
        column, flaw = next(iter(flaws.items()))
        cause = f"the column {column_label(table, column)} does not hold members: {flaw}"
        raise refusal(table, cause)
    if not are_accessions(_entries_in(filled_cells(rows, fitting[0]))):
        # Not every gene has a symbol, so a column without gaps is better.
        fitting.sort(key=lambda column: any(not "".join(row[column : column + 1]) for row in rows))
    return _same_name(table, fitting[0])


def _member_flaw(table: Table, column: int, id_column: int) -> str | None:
    cells, ids = filled_cells(table.head, column), filled_cells(table.head, id_column)
    runs_on = column == len(table.header) - 1 and any(len(row) > column + 1 for row in table.head)
    if _are_sizes(cells) and len(set(ids)) == len(ids) and not runs_on:
        return "they are small numbers, like sizes"
    return _why_not_members(cells)


def _same_name(table: Table, column: int) -> list[int]:
    """BioCyc repeats the heading GENE-NAME for each member."""
    keys = table.keys
    return [index for index, key in enumerate(keys) if key == keys[column]]


def _take_unknown_header(table: Table) -> None:
    def is_header(row: list[str], below: list[list[str]]) -> bool:
        words = sum(map(_is_header_word, row))
        is_repeated = any(cells[0] == row[0] for cells in below)
        is_above_lists = (
            len(below) > 1
            and all(len(cells) == len(row) and len(_entries_in(cells[-1:])) > 1 for cells in below)
            and bool(re.fullmatch(r"[A-Z]?[a-z]{4,}", row[-1]))
        )
        is_worded = 2 * words >= len(row) and not is_repeated
        return is_worded or is_above_lists or lacks_digits_unlike(row, below)

    table.take_unknown_header(is_header, ragged=True)


def _guess_layout(table: Table) -> str:
    if _is_single_column(table):
        return "list"
    table.skip_titles(ragged=True)
    if _has_a_column_each(table.head):
        return "columns"
    if not is_gmt(table):
        _take_unknown_header(table)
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
        raise refusal(
            table, "looks like a network; if each line is a complex, give the format 'lines'"
        )
    return "lines"


def _is_single_column(table: Table) -> bool:
    """One gene a line, perhaps below a title and a header, which are then skipped."""
    rows, lines = table.head, table.head_lines
    singles = [len(_entries_in(cells)) == 1 for cells in rows]
    if len(rows) < 2 or not all(singles[1:]) or any(cells[0].startswith(">") for cells in rows):
        return False
    first, below = " ".join(rows[0]), [cells[0] for cells in rows[1:]]
    is_title = (
        _is_header_word(first)
        or any(map(PROSE.fullmatch, first.split()))
        or (not singles[0] and lines[1] > lines[0] + 1)
        or (are_accessions(below) and not any(map(str.isdigit, first)))
    )
    if not (is_title or singles[0]):
        return False
    if is_title:
        has_header_too = len(below) > 1 and _is_header_word(below[0]) and not _is_header_word(first)
        skipped = 2 if has_header_too else 1
        table.skip_through(lines[skipped - 1])
        lines = lines[skipped:]
    if lines[-1] - lines[0] >= len(lines):
        table.report.warn("blank lines were not taken to separate complexes; there is only one")
    return True


def _has_member_then_complex(table: Table) -> bool:
    rows = table.head
    if not rows or any(len(cells) < 2 or len(_entries_in(cells[:1])) != 1 for cells in rows):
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
        if not is_name or len(named) == len(rows) or are_accessions(_entries_in(extras)):
            return False
    if any(map(is_accession, _entries_in(labels))) or all(map(SHORT_LABEL.fullmatch, firsts)):
        return False
    is_worded = [any(map(PROSE.fullmatch, label.split())) for label in labels]
    if are_accessions(firsts) and all(map(COMPLEX_LABEL.fullmatch, labels)):
        return True
    is_name = 2 * sum(is_worded) > len(rows) or len(_entries_in(labels)) < 2 * len(rows)
    return is_name and len(set(labels)) < len(set(firsts))


def _starts_with_names(rows: list[list[str]]) -> bool:
    firsts = [cells[0] for cells in rows]
    others = _entries_in(cell for cells in rows for cell in cells[1:])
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


def _entries_in(cells: Iterable[str]) -> list[str]:
    return [entry for cell in cells for entry in split_identifiers(cell)]


def _is_header_word(cell: str) -> bool:
    key = column_key(cell)
    return 1 < len(key) < 60 and bool(HEADER_WORDS.fullmatch(key))


def _why_not_members(cells: list[str]) -> str | None:
    """Each cell holds one member or a list of them."""
    entries = _entries_in(cells)
    counts = kinds_of(entries)
    is_printed_list = are_printed_lists(cells)
    for kind in (kinds.DECIMAL, kinds.FLAG, kinds.TERM):
        if 20 * counts[kind] > len(entries):
            example = next(entry for entry in entries if kinds.kind_of(entry) == kind)
            return f"some are {kind}, such as {example[:40]!r}"
    words = [entry for entry in entries if PROSE.fullmatch(entry)]
    if 50 * len(words) > len(entries):
        return f"some are words, such as {words[0]!r}"
    marked = [entry for entry in entries if MARKUP.search(entry) and not is_printed_list]
    if 20 * len(marked) > len(entries):
        return f"some hold marks that no identifier has, such as {marked[0][:40]!r}"
    return None


def _are_sizes(cells: list[str]) -> bool:
    return bool(cells) and all(cell.isdecimal() and int(cell[:9]) < LARGEST_SIZE for cell in cells)


def _why_not_member_columns(rows: list[list[str]], start: int) -> str | None:
    """For rows whose cells from `start` on are all taken for members."""
    if flaw := _why_not_members([cell for cells in rows for cell in cells[start:]]):
        return flaw
    if len(rows) < 2:
        return None
    worded = sum(any(map(PROSE.fullmatch, _entries_in(cells[start:]))) for cells in rows)
    if 2 * worded > len(rows):
        return "most rows have words among them"
    if start < 2 and holds_relations([cell for row in rows for cell in row[1:2]]):
        return "the second column holds relations, as in a network"
    columns = [filled_cells(rows, column) for column in range(start, start + 8)]
    is_list = [
        len(_entries_in(cells)) > 1.5 * len(cells) for cells in columns if len(cells) == len(rows)
    ]
    if any(is_list) and not all(is_list):
        return "one column holds lists, so the others are no members"
    found = [set(kinds_of(_entries_in(cells))) for cells in columns if len(cells) == len(rows)]
    everywhere = kinds_of(_entries_in(cell for cells in rows for cell in cells[start:]))
    if {kinds.INTEGER} in found and 2 * everywhere[kinds.INTEGER] <= everywhere.total():
        return "one column holds only numbers, like sizes"
    if len(rows) > 2 and all(_starts_with_its_size(cells[start:]) for cells in rows):
        return "the first of them is the number of the others"
    accessions = [own for own in found if own <= kinds.ACCESSIONS.keys()]
    if len(rows) > 2 and any(own.isdisjoint(other) for own in accessions for other in found):
        return "the columns hold different kinds of identifier"
    return None


def _why_not_names(rows: list[list[str]]) -> str | None:
    """Lines that start with a score or a size would be merged wherever it is the same."""
    firsts = [cells[0] for cells in rows]
    if all(SCORE.fullmatch(first) for first in firsts) and set(firsts) != {"1"}:
        return "each line starts with a score"
    has_lists = len(_entries_in(cell for cells in rows for cell in cells[1:])) > len(rows) > 1
    if not has_lists or not all(map(is_number, firsts)):
        return None
    if len(set(firsts)) < len(rows) or all(map(_starts_with_its_size, rows)):
        return "each line starts with a score or a size"
    return None


def _starts_with_its_size(cells: list[str]) -> bool:
    return bool(cells) and cells[0] == str(len(_entries_in(cells[1:])))


def _likely_setting(table: Table) -> str:
    rows = table.head[1:] if len(table.head) > 3 else table.head  # The first may be a header.
    columns = [filled_cells(rows, column) for column in range(min(table.usual_width, 40))]
    fitting = [
        column
        for column, cells in enumerate(columns)
        if cells and not _why_not_members(cells) and not _are_sizes(cells)
    ]
    if not fitting or len(columns) < 2:
        return "1,2"

    def promise(column: int) -> tuple[bool, int]:
        entries = _entries_in(columns[column])
        return kinds.are_accessions(entries), len(set(entries))

    members = max(reversed(fitting), key=promise)
    others = [column for column in range(len(columns)) if column != members and columns[column]]
    if len(_entries_in(columns[members])) > len(columns[members]):
        return column_setting(table, [*others[:1], members])
    if len({len(cells) for cells in rows}) > 1:
        last_misfit = max(set(range(len(columns))) - set(fitting), default=0)
        return f"{'1,' if fitting[0] == 0 else ''}{last_misfit + 2}-"
    # With a row for each member, the complex is the column that repeats but is not constant.
    others.sort(key=lambda c: (len(set(columns[c])) == 1, len(set(columns[c]))))
    return column_setting(table, [*others[:1], members])

"""The layouts in which complexes come. Each reader turns rows into entries of one shape."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from graphmotif.readers.cells import NO_IDENTIFIER, is_number
from graphmotif.readers.complexes.complex import ENTRY
from graphmotif.readers.delimited import SPACE
from graphmotif.readers.headers import find_column, lacks_digits_unlike
from graphmotif.readers.identifiers import UNIPROT, YEAST_ORF
from graphmotif.readers.table import Table

# Column keys, the preferred first.
ID = "complex(id|ac|accession|identifier) (cluster|module|group|set)id complex(es)? cluster"
NAME = "complexname recommendedname"
PLAIN_ID = f"{ID} {NAME} id goid name module group set"
MEMBERS = (
    "(complex)?(member|subunit|component|participant)s?(ids?|list)? uniprot(kb)?(ids?|acs?)? "
    "(uniprot)?accessions? orfs? proteins?(ids?)? genes?(ids?|names?|symbols?)? symbols?"
)
NUMBERED_MEMBER = r"(member|subunit|component|protein|gene)\d+"
ORGANISM = "taxonomyidentifier organism species tax(on)?(id)?"
CORUM_MEMBERS = "subunitsuniprotids?"
PORTAL_MEMBERS = "expandedparticipantlist identifiersandstoichiometry.*"
COMPLEX_LABEL = re.compile(r".*(complex|cluster|module|\s|:$).*|(cpx|go)\W?\d+", re.IGNORECASE)


class Entry(NamedTuple):
    line: int
    id: str
    name: str
    members: str
    organism: str | None = None


def recognise_header(table: Table) -> str | None:
    """The format that a header near the top announces."""
    for name, test in HEADER_TESTS.items():
        if table.find_header(test):
            return name
    return None


def is_gmt(table: Table) -> bool:
    """The second cell of GMT describes the set, which no protein's name would."""
    rows = [cells for cells in table.head if len(cells) > 2]
    return table.has_extension(".gmt") or (
        bool(rows) and all(re.fullmatch(r"https?:.*|na|.*\w \w.*|", cells[1]) for cells in rows)
    )


def recognise_headerless(table: Table) -> str:
    if is_gmt(table):
        return "gmt"
    table.take_unknown_header(lacks_digits_unlike, ragged=True)
    rows = table.head
    firsts = [cells[0] for cells in rows]
    others = [entry for cells in rows for cell in cells[1:] for entry in ENTRY.findall(cell)]
    two_columns = all(len(cells) == 2 for cells in rows)
    if two_columns and all(_is_accession(a) and COMPLEX_LABEL.fullmatch(b) for a, b in rows):
        return "member-complex"
    first_cells_are_names = set(firsts).isdisjoint(others) and (
        any(map(COMPLEX_LABEL.fullmatch, firsts))
        or all(re.fullmatch(r"c\d+", first, re.IGNORECASE) for first in firsts)
        or (two_columns and (len(set(firsts)) < len(rows) or len(others) > len(rows)))
        or (any(map(_is_accession, others)) and not any(map(_is_accession, firsts)))
        or (all(map(is_number, firsts)) and not any(map(is_number, others)))
    )
    if others and first_cells_are_names:
        table.report.note("the first cell of a line was read as a name; format 'lines' has none")
        return "named-lines"
    table.report.note("every cell was read as a member; format 'named-lines' starts with a name")
    return "lines"


def read_table(table: Table) -> Iterator[Entry]:
    """Long tables have a row for each member, wide ones a list or a column for each."""
    table.take_header(_is_table_header)
    id_column = table.required_column(PLAIN_ID, "for the complex, such as 'complex'")
    columns = [i for i, key in enumerate(table.keys) if re.fullmatch(NUMBERED_MEMBER, key)]
    columns = columns or [table.required_column(MEMBERS, "for the members, such as 'members'")]
    is_long = len(columns) == 1 and not table.keys[columns[0]].endswith("s")
    # Beside a single member and the complex's name, as in CYC2008, `name` is the member's.
    names_member = is_long and not table.keys[id_column].endswith("id")
    name_column = table.column(NAME if names_member else f"{NAME} name")
    return _entries(table, id_column, name_column, columns)


def read_corum(table: Table) -> Iterator[Entry]:
    table.take_header(HEADER_TESTS["corum"])
    members = table.required_column(CORUM_MEMBERS, "subunits(UniProt IDs) or subunits_uniprot_id")
    return _entries(table, table.required_column(ID, "ComplexID"), table.column(NAME), [members])


def read_complex_portal(table: Table) -> Iterator[Entry]:
    table.splitter.cells_span_lines = False
    table.take_header(HEADER_TESTS["complex-portal"])
    members = table.required_column(PORTAL_MEMBERS, "Expanded participant list")
    return _entries(table, table.required_column(ID, "Complex ac"), table.column(NAME), [members])


def read_gmt(table: Table) -> Iterator[Entry]:
    table.skip_titles(ragged=True)
    for line, cells in table:
        yield Entry(line, cells[0], cells[0], ";".join(cells[2:]))


def read_named_lines(table: Table) -> Iterator[Entry]:
    for line, cells in table:
        name, members = cells[0], cells[1:]
        if table.splitter.separator != "\t":
            # `Arp2/3 complex: ARP2 ARP3` has the separator inside its name.
            label, colon, rest = " ".join(cells).partition(": ")
            name, members = (label, [rest]) if colon else (name, members)
        yield Entry(line, name.rstrip(":"), name.rstrip(":"), ";".join(members))


def read_member_complex(table: Table) -> Iterator[Entry]:
    for line, cells in table:
        name = " ".join(cells[1:]) if table.splitter.separator == SPACE else "".join(cells[1:2])
        yield Entry(line, name, name, cells[0])


def read_lines(table: Table) -> Iterator[Entry]:
    for number, (line, cells) in enumerate(table, 1):
        yield Entry(line, f"complex_{number}", f"complex_{number}", ";".join(cells))


def _entries(
    table: Table, id_column: int, name_column: int | None, member_columns: list[int]
) -> Iterator[Entry]:
    organism_column = table.column(ORGANISM)
    copies_column = table.column("copies stoichiometry copynumber")
    width = len(table.header)
    for line, cells in table:
        members = [cells[column] for column in member_columns]
        if member_columns[-1] == width - 1:
            members += cells[width:]  # They run on to the right under a single heading.
        elif len(cells) > width and table.splitter.separator != "\t":
            raise table.error(
                "the row has more cells than the header; quote cells that contain the separator",
                line,
            )
        text = ";".join(members)
        copies = "" if copies_column is None else cells[copies_column]
        if copies.isdecimal() and len(ENTRY.findall(text)) == 1:
            text = f"{text.strip(';')}({copies})"
        name = "" if name_column is None else cells[name_column]
        name = cells[id_column] if name in NO_IDENTIFIER else name
        organism = None if organism_column is None else cells[organism_column]
        yield Entry(line, cells[id_column], name, text, organism)


def _is_accession(text: str) -> bool:
    return bool(UNIPROT.fullmatch(text) or YEAST_ORF.fullmatch(text) or text.startswith("FBgn"))


def _has(keys: list[str], *patterns: str) -> bool:
    return all(find_column(keys, pattern) is not None for pattern in patterns)


def _is_table_header(keys: list[str]) -> bool:
    return _has(keys, PLAIN_ID, f"{MEMBERS} {NUMBERED_MEMBER}")


HEADER_TESTS = {
    "corum": lambda keys: _has(keys, CORUM_MEMBERS),
    "complex-portal": lambda keys: _has(keys, PORTAL_MEMBERS),
    "cyc2008": lambda keys: _has(keys, "orf", "name", "complex"),
    "table": _is_table_header,
}

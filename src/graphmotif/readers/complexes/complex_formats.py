"""Recognising the layout of a file of complexes, and gathering its entries into complexes."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, islice

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.complexes import complex_layouts, own_tables
from graphmotif.readers.complexes import complex_layouts as layouts
from graphmotif.readers.complexes.complex import Complex, ComplexBuilder
from graphmotif.readers.complexes.complex_headers import recognise_header
from graphmotif.readers.complexes.complex_layouts import CELL_GAP, Entry
from graphmotif.readers.complexes.own_tables import recognise_headerless
from graphmotif.readers.homologues.orthology_layouts import refuse_orthologues
from graphmotif.readers.identifiers import IsName, note_case_twins, tag_test
from graphmotif.readers.organisms import Organism, find_organism
from graphmotif.readers.read_report import ReadReport, log_warnings
from graphmotif.readers.tables.cell_kinds import PLACEHOLDERS, are_accessions
from graphmotif.readers.tables.cells import IS_DATE, NO_IDENTIFIER, DateCells
from graphmotif.readers.tables.layout_options import (
    Columns,
    Sheet,
    chosen_format,
    column_list,
    read_fitting_sheet,
)
from graphmotif.readers.tables.table import HEAD_LINES, Table, open_table

READERS: dict[str, Callable[[Table], Iterator[layouts.Entry]]] = {
    "corum": layouts.read_corum,
    "complex-portal": layouts.read_complex_portal,
    "omnipath": layouts.read_omnipath,
    "cyc2008": own_tables.read_table,
    "table": own_tables.read_table,
    "gmt": layouts.read_gmt,
    "columns": layouts.read_columns,
    "lines": layouts.read_lines,
    "named-lines": layouts.read_named_lines,
    "member-complex": layouts.read_member_complex,
    "list": layouts.read_list,
    "gaf": complex_layouts.read_gaf,
    "sgd": complex_layouts.read_sgd_table,
}
FORMATS = tuple(READERS)
UNIPROT_FORMATS = ("corum", "complex-portal")
DATABASE_FORMATS = (*UNIPROT_FORMATS, "omnipath", "gaf", "sgd")

GROUP_WORD = re.compile(r"[^\s,;]+(?:; ?[^\s,;]+)*")
GROUP_COLUMN = ".*(proteingroup|majorityprotein).*"
MIN_SINGLES = 1 / 3  # of the members; otherwise each cell may hold a part of a list


def read_complexes(
    path: StrPath,
    organism: str | int | None = None,
    *,
    format: str | None = None,
    columns: Columns | None = None,
    sheet: Sheet = None,
) -> Mapping[str, Complex]:
    """Read protein complexes from a database's file or from a list of your own.

    The layout is recognised from the content. Warnings about the file are logged.

    Args:
        path: A table, which may be packed with gzip or zip, or be an xlsx workbook.
        organism: A name or an NCBI taxon. Where the file names organisms, only this one's
            complexes are kept.
        format: The name of a format, such as "corum", "complex-portal", "gmt" or "lines", if the
            content is not to decide.
        columns: The column of the members alone, or those of the complex, its members and perhaps
            its name. They go by name or by number from 1, as a list or as one text with commas.
            For the members, "3-" means the third column and all after it.
        sheet: The sheet of a workbook, by name or by number from 1. By default the first that fits.

    Returns:
        Each `Complex` under its identifier, in the file's order.

    Raises:
        InputError: The file or an argument is unusable, or no complex is left.
        LimitError: The file is too large.
    """
    complexes, report = load_complexes(
        path, organism=organism, format=format, columns=columns, sheet=sheet
    )
    log_warnings(report)
    return complexes


def load_complexes(
    path: StrPath,
    *,
    organism: str | int | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    sheet: Sheet = None,
    is_name: IsName | None = None,
) -> tuple[dict[str, Complex], ReadReport]:
    """`read_complexes` with the report. `is_name` tells identifiers with bars from lists."""
    format = chosen_format(format, FORMATS, path)
    read = partial(_read, find_organism(organism), format, column_list(columns), is_name)
    return read_fitting_sheet(path, sheet, read)


def count_members(complexes: Collection[Complex], report: ReadReport) -> list[str]:
    """Bring the report's counts up to date, and return the distinct proteins."""
    listed = [p for one in complexes for member in one.members for p in one.proteins_of(member)]
    if repeats := report.kept_members - len(listed):
        report.dropped_members["repeat, or another form of a member"] += repeats
    report.kept_members = len(listed)
    report.totals = {"complexes": len(complexes), "proteins": len(set(listed))}
    return sorted(set(listed))


def _read(
    organism: Organism | None,
    format: str | None,
    wanted: list[str],
    is_name: IsName | None,
    report: ReadReport,
    sheet: Sheet,
) -> tuple[dict[str, Complex], ReadReport]:
    with open_table(report, sheet=sheet) as table:
        table.leave_out(own_tables.is_total, "a total")
        if not wanted and not format:
            refuse_orthologues(table, "complexes")
        if wanted:
            report.format = "table"
            entries = own_tables.read_given_columns(table, wanted)
        else:
            report.format = format or recognise_header(table) or recognise_headerless(table)
            entries = READERS[report.format](table)
        if report.format not in DATABASE_FORMATS:
            entries = _with_protein_groups(entries, table)
        is_name = tag_test((cell for row in table.head for cell in row), is_name)
        complexes = _gather(entries, organism, is_name, report)
    is_guess = not wanted and not format and report.format not in DATABASE_FORMATS
    if len(complexes) > 2 and all(len(c.members) < 2 for c in complexes.values()):
        if is_guess:
            raise own_tables.refusal(table, "as it was read, no complex would have two members")
        report.warn("no complex has two members; members need ; , | or spaces between them")
    if is_guess and not table.header and report.dropped["no members"] > report.kept:
        raise own_tables.refusal(table, "as it was read, most lines would have no members")
    note_case_twins(count_members(complexes.values(), report), report)
    note_case_twins(complexes, report)
    if empty := [c.id for c in complexes.values() if not c.members]:
        report.note(f"{len(empty):,} complex(es) have no protein member, e.g. {empty[0]}")
    return complexes, report


def _gather(
    entries: Iterable[layouts.Entry],
    organism: Organism | None,
    is_name: IsName | None,
    report: ReadReport,
) -> dict[str, Complex]:
    builders: dict[str, ComplexBuilder] = {}
    organism_of: dict[str, str | None] = {}
    other_organisms = set()
    dates = DateCells(report)
    uniprot_only = report.format in UNIPROT_FORMATS
    for entry in entries:
        if not entry.members.strip(";" + layouts.CELL_GAP):
            report.drop("no members")
            continue
        if not entry.id:
            raise InputError("the row has members but names no complex", report.path, entry.line)
        if entry.id in NO_IDENTIFIER or entry.id in PLACEHOLDERS:
            report.drop("in no complex")  # as R marks the genes that are in no cluster
            continue
        if organism and entry.organism is None:
            report.note("the file names no organisms, so no row was dropped for its organism")
        elif organism and not organism.matches(entry.organism or ""):
            other_organisms.add(entry.organism or "(empty)")
            report.drop("another organism")
            continue
        key = " ".join(entry.id.split())
        if key not in builders:
            name = " ".join(entry.name.split())
            builders[key] = ComplexBuilder(
                key, name, report, dates, uniprot_only=uniprot_only, is_name=is_name
            )
            organism_of[key] = entry.organism
        elif _differ(organism_of[key], entry.organism):
            raise InputError(
                f"{key!r} is listed for both {organism_of[key]} and {entry.organism}; "
                "name the organism you want",
                report.path,
                entry.line,
            )
        builders[key].add_members(entry.members, entry.line)
        builders[key].add_gene_names(entry.members, entry.gene_names)
        if uniprot_only:  # in a user's table, such a column may as well be about the members
            builders[key].add_synonyms(entry.synonyms)
        report.kept += 1
    present = ", ".join(sorted(other_organisms)[:12])
    report.require_rows("complexes", present and f"; its organisms are {present}")
    members = {member for builder in builders.values() for member in builder.members}
    if members & PLACEHOLDERS and are_accessions(list(members - PLACEHOLDERS)):
        for builder in builders.values():
            builder.discard(PLACEHOLDERS)
    complexes = {key: builder.build() for key, builder in builders.items()}
    lost = report.dropped_members[IS_DATE]
    dates.warn_or_refuse(lost, lost + sum(len(one.members) for one in complexes.values()), "member")
    return complexes


def _differ(first: str | None, second: str | None) -> bool:
    organism = find_organism(first)
    return bool(organism and second and not organism.matches(second))


def _with_protein_groups(entries: Iterator[Entry], table: Table) -> Iterator[Entry]:
    """A protein group of mass spectrometry, such as `P1;P2`, is one member that either can be.

    Groups become alternatives if the file has something else than `;` between members.
    """
    head = list(islice(entries, HEAD_LINES))
    has_groups = _has_groups(head, table)
    for entry in chain(head, entries):
        if has_groups and ";" in entry.members and "[" not in entry.members:
            members = GROUP_WORD.sub(lambda word: _bracketed(word[0], table.report), entry.members)
            yield entry._replace(members=members)
        else:
            yield entry


def _has_groups(entries: list[Entry], table: Table) -> bool:
    cells_of: dict[str, list[str]] = defaultdict(list)
    for entry in entries:
        cells_of[entry.id] += entry.members.split(CELL_GAP)
    lists = [GROUP_WORD.findall(" ".join(cells)) for cells in cells_of.values()]
    by_other_marks = sum(len(words) > 1 for words in lists)
    by_semicolons = sum(len(words) == 1 and ";" in words[0] for words in lists)
    singles = [";" not in word for words in lists for word in words]
    if by_other_marks <= by_semicolons or all(singles):
        return False
    within_cells = sum(
        any(len(GROUP_WORD.findall(c)) > 1 for c in cells) for cells in cells_of.values()
    )
    if (
        within_cells == by_other_marks
        or sum(singles) >= MIN_SINGLES * len(singles)
        or table.column(GROUP_COLUMN) is not None
    ):
        return True
    table.report.warn(
        "each name between semicolons was read as a member; if they are protein groups, call "
        "their column `protein group`"
    )
    return False


def _bracketed(word: str, report: ReadReport) -> str:
    if ";" not in word:
        return word
    if not any("protein groups" in warning for warning in report.warnings):
        report.warn(
            f"names with semicolons between them, such as {word[:60]}, were read as protein "
            "groups: one member that any of them can be. If each is a member, separate all alike"
        )
    return f"[{word}]"

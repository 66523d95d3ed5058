"""Recognising the layout of a file of complexes and reading it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import partial

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.cell_kinds import PLACEHOLDERS, are_accessions
from graphmotif.readers.cells import NO_IDENTIFIER
from graphmotif.readers.columns import Columns, column_list
from graphmotif.readers.complex_headers import recognise_header
from graphmotif.readers.complexes import gene_ontology, layouts, member_checks, named_columns
from graphmotif.readers.complexes.complex import Complex, ComplexBuilder
from graphmotif.readers.complexes.headerless import recognise_headerless
from graphmotif.readers.complexes.protein_groups import with_protein_groups
from graphmotif.readers.dates import IS_DATE, DateCells
from graphmotif.readers.formats import chosen_format
from graphmotif.readers.identifiers import note_case_twins
from graphmotif.readers.lists import IsName, tag_test
from graphmotif.readers.organisms import Organism, find_organism
from graphmotif.readers.orthology_layouts import refuse_orthologues
from graphmotif.readers.report import ReadReport
from graphmotif.readers.sheet_choice import Sheet, read_fitting_sheet
from graphmotif.readers.table import Table, open_table
from graphmotif.readers.text import log_warnings

READERS: dict[str, Callable[[Table], Iterator[layouts.Entry]]] = {
    "corum": layouts.read_corum,
    "complex-portal": layouts.read_complex_portal,
    "omnipath": layouts.read_omnipath,
    "cyc2008": named_columns.read_table,
    "table": named_columns.read_table,
    "gmt": layouts.read_gmt,
    "columns": layouts.read_columns,
    "lines": layouts.read_lines,
    "named-lines": layouts.read_named_lines,
    "member-complex": layouts.read_member_complex,
    "list": layouts.read_list,
    "gaf": gene_ontology.read_gaf,
    "sgd": gene_ontology.read_sgd_table,
}
FORMATS = tuple(READERS)
UNIPROT_FORMATS = ("corum", "complex-portal")
DATABASE_FORMATS = (*UNIPROT_FORMATS, "omnipath", "gaf", "sgd")


def load_complexes(
    path: StrPath,
    *,
    organism: str | int | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    sheet: Sheet = None,
    is_name: IsName | None = None,
) -> tuple[dict[str, Complex], ReadReport]:
    """Read complexes in any of `FORMATS`, keyed by their identifiers, in the file's order.

    `organism` is a name or taxon. `columns` are those of the complex, its members and perhaps its
    name, and `sheet` is a workbook's; both go by name or by number from 1. `is_name` tells
    identifiers with bars in them from lists.

    Raises InputError if the file is unusable or no complex is left.
    """
    format = chosen_format(format, FORMATS, path)
    read = partial(_read, find_organism(organism), format, column_list(columns), is_name)
    return read_fitting_sheet(path, sheet, read)


def read_complexes(
    path: StrPath,
    organism: str | int | None = None,
    *,
    format: str | None = None,
    columns: Columns | None = None,
    sheet: Sheet = None,
) -> Mapping[str, Complex]:
    """`load_complexes` without the report."""
    complexes, report = load_complexes(
        path, organism=organism, format=format, columns=columns, sheet=sheet
    )
    log_warnings(report)
    return complexes


def _read(
    organism: Organism | None,
    format: str | None,
    wanted: list[str],
    is_name: IsName | None,
    report: ReadReport,
    sheet: Sheet,
) -> tuple[dict[str, Complex], ReadReport]:
    with open_table(report, sheet=sheet) as table:
        table.leave_out(member_checks.is_total, "a total")
        if not wanted and not format:
            refuse_orthologues(table, "complexes")
        if wanted:
            report.format = "table"
            entries = named_columns.read_given_columns(table, wanted)
        else:
            report.format = format or recognise_header(table) or recognise_headerless(table)
            entries = READERS[report.format](table)
        if report.format not in DATABASE_FORMATS:
            entries = with_protein_groups(entries, table)
        is_name = tag_test((cell for row in table.head for cell in row), is_name)
        complexes = _gather(entries, organism, is_name, report)
    is_guess = not wanted and not format and report.format not in DATABASE_FORMATS
    if len(complexes) > 2 and all(len(c.members) < 2 for c in complexes.values()):
        if is_guess:
            raise member_checks.refusal(table, "as it was read, no complex would have two members")
        report.warn("no complex has two members; members need ; , | or spaces between them")
    if is_guess and not table.header and report.dropped["no members"] > report.kept:
        raise member_checks.refusal(table, "as it was read, most lines would have no members")
    note_case_twins(count_members(complexes.values(), report), report)
    note_case_twins(complexes, report)
    if empty := [c.id for c in complexes.values() if not c.members]:
        report.note(f"{len(empty):,} complex(es) have no protein member, e.g. {empty[0]}")
    return complexes, report


def count_members(complexes: Collection[Complex], report: ReadReport) -> list[str]:
    """Bring the report's counts up to date, and return the distinct proteins."""
    listed = [p for one in complexes for member in one.members for p in one.proteins_of(member)]
    if repeats := report.kept_members - len(listed):
        report.dropped_members["repeat, or another form of a member"] += repeats
    report.kept_members = len(listed)
    report.totals = {"complexes": len(complexes), "proteins": len(set(listed))}
    return sorted(set(listed))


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

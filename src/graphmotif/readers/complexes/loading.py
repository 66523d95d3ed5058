"""Recognising the layout of a file of complexes and reading it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.complex_headers import recognise_header
from graphmotif.readers.complexes import layouts
from graphmotif.readers.complexes.complex import Complex, ComplexBuilder
from graphmotif.readers.complexes.headerless import recognise_headerless
from graphmotif.readers.formats import chosen_format
from graphmotif.readers.identifiers import note_case_twins
from graphmotif.readers.organisms import Organism, find_organism
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import open_table

READERS = {
    "corum": layouts.read_corum,
    "complex-portal": layouts.read_complex_portal,
    "cyc2008": layouts.read_table,
    "table": layouts.read_table,
    "gmt": layouts.read_gmt,
    "columns": layouts.read_columns,
    "lines": layouts.read_lines,
    "named-lines": layouts.read_named_lines,
    "member-complex": layouts.read_member_complex,
}
FORMATS = tuple(READERS)
UNIPROT_FORMATS = ("corum", "complex-portal")


def load_complexes(
    path: StrPath, *, organism: str | int | None = None, format: str | None = None
) -> tuple[dict[str, Complex], ReadReport]:
    """Read complexes in any of `FORMATS`, keyed by their identifiers, in the file's order.

    `organism` is a name or taxon. Raises InputError if the file is unusable or none is left.
    """
    format = chosen_format(format, FORMATS, path)
    report = ReadReport(str(path))
    with open_table(report) as table:
        report.format = format or recognise_header(table) or recognise_headerless(table)
        complexes = _gather(READERS[report.format](table), find_organism(organism), report)
    proteins = {
        p for c in complexes.values() for member in c.members for p in c.proteins_of(member)
    }
    report.totals = {"complexes": len(complexes), "proteins": len(proteins)}
    note_case_twins(sorted(proteins), report)
    note_case_twins(complexes, report)
    if empty := [c.id for c in complexes.values() if not c.members]:
        report.note(f"{len(empty):,} complex(es) have no protein member, e.g. {empty[0]}")
    return complexes, report


def read_complexes(
    path: StrPath, organism: str | int | None = None, *, format: str | None = None
) -> Mapping[str, Complex]:
    """`load_complexes` without the report."""
    return load_complexes(path, organism=organism, format=format)[0]


def _gather(
    entries: Iterable[layouts.Entry], organism: Organism | None, report: ReadReport
) -> dict[str, Complex]:
    builders: dict[str, ComplexBuilder] = {}
    organism_of: dict[str, str | None] = {}
    other_organisms = set()
    uniprot_only = report.format in UNIPROT_FORMATS
    for entry in entries:
        if not entry.members.strip(";"):
            report.drop("no members")
            continue
        if not entry.id:
            raise InputError("the row has members but names no complex", report.path, entry.line)
        if organism and entry.organism is None:
            report.note("the file names no organisms, so no row was dropped for its organism")
        elif organism and not organism.matches(entry.organism or ""):
            other_organisms.add(entry.organism or "(empty)")
            report.drop("another organism")
            continue
        key = " ".join(entry.id.split())
        if key not in builders:
            name = " ".join(entry.name.split())
            builders[key] = ComplexBuilder(key, name, report, uniprot_only=uniprot_only)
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
        report.kept += 1
    present = ", ".join(sorted(other_organisms)[:12])
    report.require_rows("complexes", present and f"; its organisms are {present}")
    return {key: builder.build() for key, builder in builders.items()}


def _differ(first: str | None, second: str | None) -> bool:
    organism = find_organism(first)
    return bool(organism and second and not organism.matches(second))

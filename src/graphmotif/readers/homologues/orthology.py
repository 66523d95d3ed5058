"""Reading a table of orthologues into the proteins that it lists for each species.

Which of them are the members and which the network's shows only beside the proteins of a run, so
all are kept here, and `homology/orthologues.py` chooses.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, partial

from graphmotif.files import StrPath
from graphmotif.readers.homologues import orthology_layouts as layouts
from graphmotif.readers.homologues.orthology_layouts import Block, Layout
from graphmotif.readers.identifiers import (
    ENSEMBL_PRODUCT,
    UNIPROT,
    IsName,
    alternatives_in,
    split_identifiers,
)
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cell_kinds import PROSE
from graphmotif.readers.tables.cells import DATE, IS_DATE, NO_IDENTIFIER, DateCells, column_key
from graphmotif.readers.tables.delimited import Row
from graphmotif.readers.tables.layout_options import (
    Columns,
    LayoutError,
    Sheet,
    column_list,
    find_named_columns,
    read_fitting_sheet,
)
from graphmotif.readers.tables.table import Table, open_table

NO_PARTNER = "no orthologue is listed"
NONE = frozenset({*NO_IDENTIFIER, "NONE"})
# eggNOG's and Proteinortho's stars, InParanoid's scores, and PomBase's marks of fused genes.
MARKS = re.compile(r"(?<![^\s,])\*|(?<=\S) +[01][.,]\d+(?!\S)|\((?:FUSION-)?[NC]\)")
OMA_FIELDS = re.compile(r" \| |; ")

Protein = tuple[str, ...]  # its names, the best first


@dataclass(eq=False)
class Side:
    """What the table lists for one species."""

    label: str  # by which the user can name it
    title: str  # which may say what species it is
    proteins: dict[int, list[Protein]] = field(default_factory=dict)  # by the line of their row


@dataclass(frozen=True)
class Orthology:
    """In each row, every protein of one side is an orthologue of every protein of another.

    A table of groups has one side for all species.
    """

    of_members: list[Side]  # the sides that may hold the members
    of_network: list[Side]  # the same, unless the user named two
    lines: list[int]
    report: ReadReport

    @property
    def sides(self) -> list[Side]:
        return list(dict.fromkeys([*self.of_members, *self.of_network]))


def read_orthology(
    path: StrPath,
    *,
    columns: Columns | None = None,
    sheet: Sheet = None,
    is_name: IsName | None = None,
    is_sure: bool = False,
) -> Orthology | None:
    """None for what may be an aligner's hits, unless the caller `is_sure` that it is not.

    `columns` are those of the members and of the network, or the species that the table names.
    """
    wanted = column_list(columns)
    if len(wanted) not in (0, 2):
        return None
    return read_fitting_sheet(path, sheet, partial(_read, wanted, is_name, is_sure))


def counted_alone(table: Orthology) -> ReadReport:
    """The table's report without a species and a network, for which all its sides count."""
    report, sides = table.report, table.sides
    by_line: dict[int, list[list[Protein]]] = {line: [] for line in table.lines}
    for side in sides:
        for line, proteins in side.proteins.items():
            by_line[line].append(proteins)
    dates, kept = DateCells(report), set()
    for line, cells in by_line.items():
        proteins = [protein for cell in cells for protein in cell]
        has_partner = len(proteins if len(sides) == 1 else cells) > 1
        report.kept += has_partner
        report.drop(NO_PARTNER, not has_partner)
        for protein in proteins:
            if dates.is_date(protein[0], line):
                report.dropped_members[IS_DATE] += 1
            elif has_partner:
                report.kept_members += 1
                kept.add(protein)
            else:
                report.dropped_members[NO_PARTNER] += 1
    dates.warn_or_refuse(report.dropped_members[IS_DATE], report.members_read, "protein")
    report.totals = {"proteins": len(kept)}
    if len(sides) > 1:
        shown = ", ".join(side.label for side in sides[:6]) + (", ..." if sides[6:] else "")
        report.note(f"a run chooses the members and the network's proteins among: {shown}")
    return report


def _read(
    wanted: list[str], is_name: IsName | None, is_sure: bool, report: ReadReport, sheet: Sheet
) -> Orthology | None:
    with open_table(report, sheet=sheet) as table:
        layout = layouts.known_layout(table)
        if layout is None and wanted:
            columns = find_named_columns(table, wanted)
            layouts.take_plain_header(table)
            layout = Layout(layouts.PAIRS, layouts.one_each(table, columns))
        layout = layout or layouts.plain_layout(table, is_sure=is_sure)
        if layout is None:
            return None
        report.format = layout.format
        if len(layout.blocks) == 1:  # Groups have no columns to name.
            wanted = []
        named = [_named_block(table, layout, name) for name in wanted]
        others = [] if named and all(named) else layout.blocks
        blocks = list(dict.fromkeys([*filter(None, named), *others]))
        sides, lines = _sides(table, blocks, is_name, by_block=any(named))
    if not wanted:
        return Orthology(sides[None], sides[None], lines, report)
    first, second = (
        sides[block] if block else _sides_titled(name, sides, table)
        for name, block in zip(wanted, named, strict=True)
    )
    return Orthology(first, second, lines, report)


def _named_block(table: Table, layout: Layout, name: str) -> Block | None:
    """None for a name that is no column's, and so may be a species'."""
    if name.isdecimal() and int(name) <= max(map(len, [table.header, *table.head])):
        column = int(name) - 1
    elif column_key(name) in table.keys:
        column = table.keys.index(column_key(name))
    else:
        return None
    species = (block.species_column for block in layout.blocks if column in block.columns)
    return layouts.one_each(table, [column])[0]._replace(species_column=next(species, None))


def _sides_titled(name: str, sides: dict[Block | None, list[Side]], table: Table) -> list[Side]:
    if found := [side for side in sides[None] if column_key(side.label) == column_key(name)]:
        return found
    labels = ", ".join(side.label for side in sides[None][:20])
    raise LayoutError(f"has no column or species {name!r}; it has {labels}", table.report.path)


def _sides(
    table: Table, blocks: list[Block], is_name: IsName | None, *, by_block: bool
) -> tuple[dict[Block | None, list[Side]], list[int]]:
    """The sides of each block, and under None all of them. Also the lines of the rows.

    A species is one side in whichever columns it stands, unless they are wanted `by_block`.
    """
    format, first_row = table.report.format, next(iter(table.head), [])
    split = cache(partial(_proteins, format=format, is_name=is_name))
    sides: dict[tuple[Block | None, str], Side] = {}
    for block in blocks:
        if block.species_column is None:
            # Without a known header, the first row may yet be one.
            title = block.title if table.header else "".join(_cells(first_row, block)[:1])
            sides[block, ""] = Side(block.title, title)
    lines = []
    for line, cells in _rows(table):
        lines.append(line)
        for block in blocks:
            key: tuple[Block | None, str] = block, ""
            if block.species_column is not None:
                species = cells[block.species_column]
                key = block if by_block else None, species
                if key not in sides:
                    label = f"taxon {species}" if species.isdecimal() else species
                    sides[key] = Side(re.sub("[,;'\"]", "", label), species)
            if proteins := split(_cells(cells, block)):
                sides[key].proteins[line] = proteins
    of_block: dict[Block | None, list[Side]] = {
        block: [side for key, side in sides.items() if key[0] == block] for block in blocks
    }
    return of_block | {None: list(sides.values())}, lines


def _rows(table: Table) -> Iterator[Row]:
    """The rows of one group come as one, and paralogues are left out."""
    report, relation = table.report, layouts.relation_column(table)
    # With several species on a row, one relation does not speak for it all.
    is_per_row = relation is not None and report.format == layouts.PAIRS
    groups: dict[str, Row] = {}
    for line, cells in table:
        if report.format == layouts.GROUP_ROWS:
            groups.setdefault(cells[0], (line, []))[1].extend(cells[1:2])
        elif is_per_row and re.search("paralog|split", "".join(cells[relation:][:1])):
            report.drop("paralogues")
        else:
            yield line, cells
    if groups:
        report.note("the rows of one group count as one")
    yield from ((line, [group, ", ".join(cells)]) for group, (line, cells) in groups.items())


def _cells(row: list[str], block: Block) -> tuple[str, ...]:
    if block.columns:
        return tuple(row[column] if column < len(row) else "" for column in block.columns)
    label, _, rest = " ".join(row).partition(" ")
    is_label = label.endswith(":") or layouts.GROUP_ID.fullmatch(label)
    return (rest if is_label else f"{label} {rest}",)


def _proteins(cells: tuple[str, ...], format: str, is_name: IsName | None) -> list[Protein]:
    if format == layouts.OMA:  # one FASTA header, with its fields between bars
        names = [field.split()[0] for field in OMA_FIELDS.split(cells[0]) if field.strip()]
    elif len(cells) == 1:
        return [(name,) for name in _names(cells[0], is_name)]
    else:
        names = [name for cell in cells for name in _other_names(cell)]
    # A date is of use only to say why the protein was lost.
    names = sorted((n for n in names if n not in NONE), key=lambda name: bool(DATE.fullmatch(name)))
    return [tuple(dict.fromkeys(names))] if names else []


def _names(cell: str, is_name: IsName | None) -> list[str]:
    cell = MARKS.sub("", cell)
    words = cell.split()
    if len(words) > 1 and any("=" in word or PROSE.fullmatch(word.rstrip(",")) for word in words):
        # Whole FASTA headers, whose descriptions may mention other genes.
        cell = ",".join(entry.split()[0] for entry in cell.split(",") if entry.strip())
    entries = split_identifiers(cell, is_name)
    return [name for e in entries for name in alternatives_in(e, is_name) if name not in NONE]


def _other_names(cell: str) -> list[str]:
    """HCOP lists the identifiers that its sources used, among those of their families."""
    if "," not in cell:
        return [cell]
    names = [name.rpartition("=")[2] for name in split_identifiers(cell)]
    return [n for n in names if UNIPROT.fullmatch(n) or ENSEMBL_PRODUCT.fullmatch(n)] or [cell]

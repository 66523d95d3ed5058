"""Finding the members that a user names, by gene or accession, in their species' FASTA."""

from __future__ import annotations

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from graphmotif.errors import InputError, LimitError
from graphmotif.files import StrPath
from graphmotif.readers.complexes.complex import Complex, proteins_in
from graphmotif.readers.complexes.complex_formats import load_complexes
from graphmotif.readers.identifiers import IsName, alternatives_in, split_identifiers
from graphmotif.readers.inputs import (
    MAX_FASTA_MEMBERS,
    MEMBERS_TITLE,
    Input,
    identified,
    with_mapping,
)
from graphmotif.readers.proteins.fasta import read_fasta
from graphmotif.readers.proteins.species_files import Found, SpeciesFiles, bar_test
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cell_kinds import are_accessions


def read_named_members(
    names: Path | Sequence[str], fasta: StrPath, mapping: StrPath | None = None
) -> Input[Complex]:
    """The complex, with its members' sequences and the proteome of the species.

    `mapping` links names that the FASTA's headers lack to its identifiers. Raises InputError for a
    name that neither has, as a slip would pass for a lost subunit.
    """
    records, report = read_fasta(fasta)
    named, reports = _listed(names, bar_test(records))
    wanted = named.members
    if not wanted:
        raise InputError("members names no protein")
    if len(wanted) > MAX_FASTA_MEMBERS:
        raise LimitError(f"a complex may have {MAX_FASTA_MEMBERS:,} members, not {len(wanted):,}")
    species = SpeciesFiles(records, mapping, proteins_in([named]))
    found = species.find(proteins_in([named]), named.gene_names)
    record_of = {name: one.record.id for name, one in found.items() if one.record}
    if unknown := [m for m in wanted if record_of.keys().isdisjoint(named.proteins_of(m))]:
        raise InputError(_unknown(unknown, found, species), fasta)
    known = {m: tuple(filter(record_of.__contains__, named.proteins_of(m))) for m in wanted}
    if lacking := [name for name in proteins_in([named]) if name not in record_of]:
        report.warn(f"has no single protein called {', '.join(lacking)}; alternatives stand in")
    complex_ = replace(named, alternatives=known).renamed(record_of)
    if len(complex_.members) < len(wanted):
        report.note(
            f"the {len(wanted)} members that were named are {len(complex_.members)} proteins"
        )

    given = {key: gene for key, gene in complex_.gene_names.items() if key in record_of.values()}
    by_record = {key: found[name] for name, key in record_of.items()}
    keys = proteins_in([complex_])
    members, proteome = identified(Path(fasta).name, species, keys, by_record, {}, {})
    members = replace(members, gene_names=given | members.gene_names)
    title = ", ".join(wanted[:3]) + (f" and {len(wanted) - 3} more" if len(wanted) > 3 else "")
    reports = with_mapping([report, *reports], species)
    return Input(MEMBERS_TITLE, replace(complex_, id=title, name=title), members, reports, proteome)


def _listed(names: Path | Sequence[str], is_name: IsName) -> tuple[Complex, list[ReadReport]]:
    if isinstance(names, Path):
        if not names.is_file():
            raise InputError("is no file", names)
        complexes, report = load_complexes(names, is_name=is_name)
        if len(complexes) > 1:
            raise InputError(
                f"lists {len(complexes):,} complexes, and a query takes one. To choose it by name, "
                f"give --complex NAME --of SPECIES,{names}",
                names,
            )
        return next(iter(complexes.values())), [report]
    texts = [names] if isinstance(names, str) else names
    members = tuple(name for text in texts for name in split_identifiers(text, is_name))
    groups = {member: tuple(alternatives_in(member)) for member in members}
    return Complex("", "", members, groups), []


def _unknown(names: list[str], found: Mapping[str, Found], species: SpeciesFiles) -> str:
    genes = set(species.gene_names.values())
    # One accession's likeness to another, or to a gene's name, means nothing.
    known = genes or (set() if are_accessions(list(species.records)) else set(species.records))

    def with_hint(name: str) -> str:
        if name in found and found[name].candidates:
            return f"{name} (it may be {' or '.join(found[name].candidates[:4])})"
        close = [] if are_accessions([name]) else difflib.get_close_matches(name, known, 1)
        return f"{name} (did you mean {close[0]}?)" if close else name

    shown = ", ".join(map(with_hint, names[:10])) + (", ..." if len(names) > 10 else "")
    advice = (
        f". Its headers give no gene names: use their identifiers, such as "
        f"{next(iter(species.records))}, or give a mapping table that has the names"
    )
    return f"has no single protein called {shown}{'' if genes else advice}"

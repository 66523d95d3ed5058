"""Finding the members that a user names, by gene or accession, in their species' FASTA."""

from __future__ import annotations

import difflib
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from graphmotif.errors import InputError, LimitError
from graphmotif.files import StrPath
from graphmotif.readers.cell_kinds import are_accessions
from graphmotif.readers.complexes import Complex, load_complexes
from graphmotif.readers.fasta import read_fasta
from graphmotif.readers.inputs import (
    MAX_FASTA_MEMBERS,
    MEMBERS_TITLE,
    Input,
    identified,
    proteins_in,
    with_mapping,
)
from graphmotif.readers.lists import IsName, alternatives_in, split_identifiers
from graphmotif.readers.report import ReadReport
from graphmotif.readers.sequences import Found, SpeciesFiles, bar_test

Names = Sequence[str] | StrPath  # or one text with commas, or the path of a file that lists them


def read_named_members(
    names: Names, fasta: StrPath, mapping: StrPath | None = None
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
    # Of a protein group, the first that the FASTA has.
    chosen = {m: [p for p in named.proteins_of(m) if p in record_of][:1] for m in wanted}
    if unknown := [member for member, own in chosen.items() if not own]:
        raise InputError(_unknown(unknown, found, species), fasta)
    of_record = {record_of[name]: name for (name,) in chosen.values()}
    if len(of_record) < len(wanted):
        report.note(f"the {len(wanted)} members that were named are {len(of_record)} proteins")

    keys = list(of_record)
    given = {
        key: named.gene_names[name] for key, name in of_record.items() if name in named.gene_names
    }
    by_record = {key: found[name] for key, name in of_record.items()}
    members, proteome = identified(Path(fasta).name, species, keys, by_record, {}, {})
    members = replace(members, gene_names=given | members.gene_names)
    title = ", ".join(wanted[:3]) + (f" and {len(wanted) - 3} more" if len(wanted) > 3 else "")
    reports = with_mapping([report, *reports], species)
    return Input(MEMBERS_TITLE, Complex(title, title, tuple(keys)), members, reports, proteome)


def _listed(names: Names, is_name: IsName) -> tuple[Complex, list[ReadReport]]:
    # Path.is_file would raise for a list of names that is too long to be a path.
    if isinstance(names, str | os.PathLike) and os.path.isfile(names):  # noqa: PTH113
        complexes, report = load_complexes(names, is_name=is_name)
        if len(complexes) > 1:
            raise InputError(f"lists {len(complexes):,} complexes, and a query takes one", names)
        return next(iter(complexes.values())), [report]
    if isinstance(names, os.PathLike):
        raise InputError("is no file", names)
    texts = [names] if isinstance(names, str) else map(str, names)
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

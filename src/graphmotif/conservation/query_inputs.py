"""What a query asks of one complex in one species, and reading the complex and network it means.

A `Question` holds all that the answer depends on. Nothing here is slow to import, as a question
that was asked before needs no search.
"""

from __future__ import annotations

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from graphmotif.config.conservation_settings import budget, with_implied_settings
from graphmotif.config.schema import nearest, validated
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
    read_complex_fasta,
    read_complexes_input,
    read_network_input,
    with_mapping,
)
from graphmotif.readers.networks.network import Network
from graphmotif.readers.proteins.fasta import read_fasta
from graphmotif.readers.proteins.species_files import Found, SpeciesFiles, bar_test
from graphmotif.readers.read_report import NoRowsError, ReadReport
from graphmotif.readers.tables.cell_kinds import are_accessions

RUN_KEYS = ("aligner", "evalue", "min_coverage", "seed")
CONSERVATION_KEYS = (
    *("objective", "insertions", "deletions", "coloring", "timeout"),
    *("max_q_value", "min_score", "exclude", "max_added_degree"),
)

Names = Sequence[str] | StrPath  # or one text with commas, or the path of a file that lists them


@dataclass(frozen=True)
class Side:
    """The species of the complex, or the one that is asked about."""

    name: str
    files: dict[str, str]  # by role: sequences, and perhaps data and mapping
    options: dict[str, Any] = field(default_factory=dict)  # for reading the data


@dataclass(frozen=True)
class Wanted:
    """The complex is the `entry` of the species' data, else the `members`, else its whole FASTA."""

    species: Side
    entry: str | None
    members: Path | Sequence[str] | None
    name: str | None  # for the complex, in place of its own
    min_coverage: float  # the share of an entry's members that must have a sequence


@dataclass(frozen=True)
class Question:
    wanted: Wanted
    host: Side
    config: dict[str, Any]
    hits: str | None = None
    hit_columns: str | None = None
    # Whether a name to exclude that the host lacks may be meant for another host.
    shares_exclusions: bool = False
    origins: dict[str, dict[str, Any]] = field(default_factory=dict)  # of downloaded files, by path

    @property
    def paths(self) -> list[str]:
        """Of every file that is read."""
        members = self.wanted.members
        paths = [*self.wanted.species.files.values(), *self.host.files.values(), self.hits]
        return [*filter(None, paths), *([str(members)] if isinstance(members, Path) else [])]


def query_config(settings: Mapping[str, Any], top: int) -> dict[str, Any]:
    """The settings as a run's config, which checks them and fills in the same defaults."""
    for key in settings.keys() - {*RUN_KEYS, *CONSERVATION_KEYS}:
        meant = nearest(key, [*RUN_KEYS, *CONSERVATION_KEYS, "members", "top", "threads"])
        raise TypeError(f"query() has no argument {key!r}; did you mean {meant!r}?")
    if top < 1:
        raise InputError(f"top must be at least 1, not {top}")
    chosen = {key: value for key, value in settings.items() if value is not None}
    section = {key: chosen.pop(key) for key in CONSERVATION_KEYS if key in chosen}
    section |= {"enabled": True, "min_size": 1, "alternatives": top - 1}
    if not isinstance(section.get("exclude", ""), str):
        section["exclude"] = list(section["exclude"])
    timeout = section.pop("timeout", 60)  # a query may ask for 0, which a config may not
    given = chosen | {"name": "query", "species": "", "networks": "", "conservation": section}
    config = validated(given, "config", None)
    config["conservation"] = with_implied_settings(config, given)
    config["conservation"] |= {"timeout": timeout, "tie_break_timeout": timeout}
    for key in ("insertions", "deletions"):
        budget(config["conservation"][key], 1)
    return config


def read_complex(wanted: Wanted) -> Input[Complex]:
    """The complex with its species' sequences. Raises InputError."""
    species = wanted.species
    fasta, mapping = species.files["sequences"], species.files.get("mapping")
    if wanted.entry is not None:
        own = _read_entry(wanted)
    elif wanted.members is not None:
        own = read_named_members(wanted.members, fasta, mapping)
    else:
        own = read_complex_fasta(fasta)
    complex_ = replace(own.data, name=wanted.name or own.data.name)
    return replace(own, data=complex_, proteins=replace(own.proteins, name=species.name))


def _read_entry(wanted: Wanted) -> Input[Complex]:
    """The whole file is read as in a run, but only this complex has to have its sequences."""
    species = wanted.species
    every = read_complexes_input(species.name, species.files, species.options, 0)
    complex_ = next(one for one in every.data if one.id == wanted.entry)
    known = every.proteins.sequences.keys()
    lacking = [one for one in complex_.members if known.isdisjoint(complex_.proteins_of(one))]
    if 1 - len(lacking) / len(complex_.members) < wanted.min_coverage:
        raise InputError(
            f"has no sequence for {len(lacking)} of the {len(complex_.members)} members of "
            f"{complex_.name}, such as {', '.join(lacking[:5])}. Use a FASTA of their species, add "
            "a mapping for the members, or lower the minimum coverage",
            species.files["sequences"],
        )
    return Input(every.title, complex_, every.proteins, every.reports, every.proteome)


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


def read_host(question: Question) -> tuple[Input[Network], list[str]]:
    """With a warning if a database has no interactions, so that only the sequences are used."""
    host, min_coverage = question.host, question.config["min_coverage"]
    try:
        return read_network_input(host.name, host.files, host.options, min_coverage), []
    except NoRowsError as error:
        origin = question.origins.get(host.files.get("data", ""))
        if not origin or error.what != "interactions":
            raise
    files = {role: path for role, path in host.files.items() if role != "data"}
    asked = [
        f"{key} {host.options[key]}" for key in ("evidence", "min_score") if key in host.options
    ]
    warning = (
        f"{origin['source']} has no interactions of {host.name} with {' and '.join(asked)}, so its "
        "subunits were found from the sequences alone, and nothing is said about interactions"
    )
    return read_network_input(host.name, files, host.options, min_coverage), [warning]

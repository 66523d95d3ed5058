"""Asking whether one complex is conserved in one network."""

from __future__ import annotations

import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from graphmotif.config.budgets import budget
from graphmotif.config.objective import with_implied_settings
from graphmotif.config.schema import nearest, validated
from graphmotif.conservation.analysis import analyse
from graphmotif.conservation.model import Model
from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.homology.for_evidence import find_homologues
from graphmotif.homology.pair_table import default_stores
from graphmotif.homology.proteomes import ProteomeSearch
from graphmotif.homology.supplied import read_supplied
from graphmotif.homology.table_checks import own_network
from graphmotif.instances.coloring import EVIDENCE, Pair
from graphmotif.instances.members import list_members
from graphmotif.one_complex.answer import Answer
from graphmotif.one_complex.fewest_gaps import model_for_gaps
from graphmotif.one_complex.named_members import Names, read_named_members
from graphmotif.readers import inputs
from graphmotif.readers.complexes import Complex
from graphmotif.readers.fasta import read_fasta
from graphmotif.readers.report import ReadReport
from graphmotif.records import ConservationCase, InputRecord, Search, Searched
from graphmotif.results.findings import conservation_findings
from graphmotif.results.methods import Run
from graphmotif.solvers.control import usable_cores

RUN_KEYS = ("aligner", "evalue", "min_coverage", "seed")
CONSERVATION_KEYS = (
    *("objective", "insertions", "deletions", "coloring", "timeout"),
    *("max_q_value", "min_score", "exclude", "max_added_degree"),
)
logger = logging.getLogger(__name__)


def query(
    network: StrPath | None,
    network_fasta: StrPath,
    fasta: StrPath,
    members: Names | None = None,
    *,
    top: int = 3,
    name: str | None = None,
    mapping: StrPath | None = None,
    members_mapping: StrPath | None = None,
    hits: StrPath | None = None,
    hit_columns: str | None = None,
    network_options: Mapping[str, Any] | None = None,
    threads: int | None = None,
    on_read: Callable[[Sequence[ReadReport]], None] | None = None,
    **settings: Any,
) -> Answer:
    """Is this complex conserved in that network?

    Args:
        network, network_fasta: The files of the network and of its species' sequences. Without
            a network, the answer has the subunits and no claim about interactions.
        fasta: The members' sequences or, with `members`, those of their whole species.
        members: Gene names or accessions, or the path of a file that lists them.
        top: The most matches to give.
        name: What to call the complex.
        mapping: A table that links the network's identifiers to its FASTA's.
        members_mapping: The same for the members' names.
        hits: A table of orthologues, whose pairs are trusted while the search fills in the other
            members; or one of hits, which takes the place of the search.
        hit_columns: Its columns, if they are not recognised.
        network_options: Arguments of `read_network`, such as `min_score`.
        on_read: Called with the report on each file, before the search. By default their
            warnings are logged.
        settings: The config's keys in `RUN_KEYS` and `CONSERVATION_KEYS`, such as `evalue`.

    A timeout is not raised: the answer's `status` is then "timeout" or "unproven".

    Raises:
        InputError: a file or a setting is unusable, or a member is not in the FASTA.
        ToolError: the aligner is missing or failed.
    """
    config = query_config(settings, top)
    given = {"data": network, "sequences": network_fasta, "mapping": mapping}
    files = {key: str(path) for key, path in given.items() if path}
    host = inputs.read_network_input(
        Path(network or network_fasta).name, files, network_options or {}, config["min_coverage"]
    )
    if members is None:
        own = inputs.read_complex_fasta(fasta)
    else:
        own = read_named_members(members, fasta, members_mapping)
    complex_, section = replace(own.data, name=name or own.data.name), config["conservation"]
    reads = {host.title: host.reports, own.title: own.reports}
    warnings, supplied = [own_network(own.proteins, host.proteins)], None
    if hits:
        table = {"min_size": 1, "min_hit_share": 0, "hit_columns": hit_columns}
        supplied = read_supplied(str(hits), [complex_], own.proteins, host.proteins, config | table)
        reads[supplied.title] = [supplied.report]
        warnings += supplied.warnings
    reports = [report for some in reads.values() for report in some]
    (on_read or _log_warnings)(reports)
    if unknown := [one for one in section["exclude"] if not host.proteins.index.find(one)]:
        raise InputError(
            f"has no protein {', '.join(unknown)} to exclude", network or network_fasta
        )

    cores, edges = threads or usable_cores(), (host.data.edges, host.data.scores)
    if section["objective"] == EVIDENCE:
        search = ProteomeSearch(config["aligner"], default_stores(), cores, is_optional=True)
        sides = (own.proteins, own.proteome), (host.proteins, host.proteome)
        found = find_homologues([complex_], *sides, supplied, search, section["evalue"])
        model = Model(
            Pair.for_evidence(own.proteins, host.proteins, *edges, found, section["exclude"])
        )
        aligners, doubts = found.aligners, found.warnings
        searches = [Searched(found.has_proteomes, aligners)]
    else:
        if network is None:
            raise InputError("matches with the fewest gaps need a network")
        species = [] if members is None else read_fasta(fasta)[0]
        model, aligners, doubts = model_for_gaps(
            own.proteins, host, species, supplied, config, cores
        )
        searches = []
    warnings = list(filter(None, [*warnings, *doubts]))
    for warning in warnings:
        logger.warning("%s", warning)

    records = [_record(title, some) for title, some in reads.items()]
    warnings += [f"{report.path}: {text}" for report in reports for text in report.warnings]
    config["name"] = complex_.name
    run = Run(config, [host.proteins.name], records, aligners, False, warnings, (), False, searches)
    run = replace(
        run,
        species_proteomes={own.proteins.name: own.proteome},
        target_proteomes={host.proteins.name: host.proteome},
    )
    return _answer(model, complex_, run)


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


def _answer(model: Model, complex_: Complex, run: Run) -> Answer:
    settings = run.config["conservation"] | {"seed": run.config["seed"]}
    analysis, members = analyse(model, [complex_], settings), list_members(model.pair, [complex_])
    (screening,) = analysis.screenings
    case = next(iter(analysis.cases), ConservationCase(screening.case, Search("none")))
    (finding,) = conservation_findings(analysis, [members], settings)
    evidence = case.search.match.evidence if case.search.match else None
    score = evidence.score if evidence else None
    public = finding.verdict, finding.why, case.search.status, score, finding.p_value
    return Answer(*public, case, screening, finding, members, run)


def _record(title: str, reports: Sequence[ReadReport]) -> InputRecord:
    reads = [report.as_dict() for report in reports]
    return InputRecord(inputs.describe(title, reports), reads, {r.path: {} for r in reports})


def _log_warnings(reports: Sequence[ReadReport]) -> None:
    for report in reports:
        for warning in report.warnings:
            logger.warning("%s: %s", report.path, warning)

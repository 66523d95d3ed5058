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
from graphmotif.conservation.analysis import prepare_search, search
from graphmotif.conservation.chance import RandomQueries
from graphmotif.conservation.model import Model
from graphmotif.conservation.verdicts import conclude
from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.homology.aligners import FALLBACK_WARNING
from graphmotif.homology.pair_table import Aligned, align
from graphmotif.homology.table_checks import own_network
from graphmotif.instances.coloring import Pair, Policy
from graphmotif.instances.members import list_members
from graphmotif.instances.screening import screen
from graphmotif.one_complex.answer import Answer
from graphmotif.one_complex.named_members import Names, read_named_members
from graphmotif.one_complex.rivals import rival_ratios
from graphmotif.readers import inputs
from graphmotif.readers.complexes import Complex
from graphmotif.readers.fasta import FastaRecord
from graphmotif.readers.hits import Hit
from graphmotif.readers.inputs import Proteins
from graphmotif.readers.report import ReadReport
from graphmotif.records import Conservation, ConservationCase, InputRecord, Search
from graphmotif.results.findings import conservation_findings
from graphmotif.results.methods import Run
from graphmotif.solvers.control import usable_cores

RUN_KEYS = ("aligner", "evalue", "min_coverage", "seed")
CONSERVATION_KEYS = (
    *("objective", "insertions", "deletions", "coloring", "timeout"),
    *("max_q_value", "min_score", "exclude", "max_added_degree"),
)
MEMBERS_ALONE = (
    "only the members' sequences were given, so a hit counts as reciprocal even if its protein is "
    "closer to another protein of their species, and the score may be too high. Name the members "
    "in the whole species' FASTA to check that"
)
logger = logging.getLogger(__name__)


def query(
    network: StrPath,
    network_fasta: StrPath,
    fasta: StrPath,
    members: Names | None = None,
    *,
    top: int = 3,
    name: str | None = None,
    mapping: StrPath | None = None,
    network_options: Mapping[str, Any] | None = None,
    threads: int | None = None,
    on_read: Callable[[Sequence[ReadReport]], None] | None = None,
    **settings: Any,
) -> Answer:
    """Is this complex conserved in that network?

    Args:
        network, network_fasta: The files of the network and of its proteins' sequences.
        fasta: The members' sequences or, with `members`, those of their whole species.
        members: Gene names or accessions, or the path of a file that lists them.
        top: The most matches to give.
        name: What to call the complex.
        mapping: A table that links the network's identifiers to its FASTA's.
        network_options: Arguments of `read_network`, such as `min_score`.
        on_read: Called with the report on each file, before the search. By default their
            warnings are logged.
        settings: The config's keys in `RUN_KEYS` and `CONSERVATION_KEYS`, such as `evalue`.

    A timeout is not raised: the answer's `status` is then "timeout" or "unproven".

    Raises:
        InputError: a file or a setting is unusable, or a member is not in the FASTA.
        ToolError: the aligner is missing or failed.
    """
    config = _config(settings, top)
    given = {"data": network, "sequences": network_fasta, "mapping": mapping}
    files = {key: str(path) for key, path in given.items() if path}
    host = inputs.read_network_input(
        Path(network).name, files, network_options or {}, config["min_coverage"]
    )
    own = (
        inputs.read_complex_fasta(fasta) if members is None else read_named_members(members, fasta)
    )
    complex_, proteins, reports, whole = own.data, own.proteins, own.reports, own.proteome
    species = [FastaRecord(k, s, whole.gene_names.get(k)) for k, s in whole.sequences.items()]
    species = [] if members is None else species
    complex_ = replace(complex_, name=name or complex_.name)
    (on_read or _log_warnings)([*host.reports, *reports])

    exclude = config["conservation"]["exclude"]
    if unknown := [one for one in exclude if not host.proteins.called(one)]:
        raise InputError(f"has no protein {', '.join(unknown)} to exclude", network)
    searches: list[Aligned] = []

    def search_hits(queries: Proteins, subjects: Proteins) -> list[Hit]:
        cores = threads or usable_cores()
        searches.append(align(queries, subjects, config["aligner"], config["evalue"], cores))
        return searches[-1].hits

    hits = search_hits(proteins, host.proteins)
    pair = Pair(proteins, host.proteins, host.data.edges, host.data.scores, hits, exclude)
    model = Model(pair, rival_ratios(pair, species, search_hits) if species else {})
    doubts = [
        FALLBACK_WARNING if any(one.is_fallback for one in searches) else "",
        own_network(proteins, host.proteins),
        "" if species else MEMBERS_ALONE,
    ]
    warnings = list(filter(None, doubts))
    for warning in warnings:
        logger.warning("%s", warning)

    records = [_record(host.title, host.reports), _record("The members", reports)]
    warnings += [f"{r.path}: {text}" for r in [*host.reports, *reports] for text in r.warnings]
    config["name"] = complex_.name
    aligners = list(dict.fromkeys(one.version for one in searches))
    run = Run(config, [pair.network.name], records, aligners, False, warnings, (), False)
    return _answer(model, complex_, run)


def _config(settings: Mapping[str, Any], top: int) -> dict[str, Any]:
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
    config["conservation"] = with_implied_settings(config["conservation"], given)
    config["conservation"] |= {"timeout": timeout, "tie_break_timeout": timeout}
    for key in ("insertions", "deletions"):
        budget(config["conservation"][key], 1)
    return config


def _answer(model: Model, complex_: Complex, run: Run) -> Answer:
    settings = run.config["conservation"] | {"seed": run.config["seed"]}
    policy = Policy.of(settings)
    screening = screen(model.pair, complex_, policy)
    case = ConservationCase(screening.case, Search("none"))
    if screening.feasible:
        prepare_search(model, settings)
        colored = model.pair.query(complex_, policy)
        found = search(model, colored, settings)
        chance = RandomQueries(model, settings["significance"]["draws"], settings["seed"])
        test = chance.test(colored, found.match) if found.match else None
        case = ConservationCase(case.case, found, test)
        (case,) = conclude([screening], [case], settings["max_q_value"], settings["min_score"])
    members = list_members(model.pair, [complex_])
    analysis = Conservation([screening], [case] if screening.feasible else [])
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

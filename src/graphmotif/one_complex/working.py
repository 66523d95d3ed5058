"""Working out the answer to a question, by the steps that the workflow takes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from graphmotif.conservation.analysis import analyse
from graphmotif.conservation.model import Model
from graphmotif.errors import InputError
from graphmotif.homology.network_hits import default_stores
from graphmotif.homology.proteome_search import ProteomeSearch, find_homologues
from graphmotif.homology.supplied import SuppliedHits, read_supplied
from graphmotif.homology.table_checks import own_network
from graphmotif.instances.coloring import EVIDENCE, Pair
from graphmotif.instances.members import list_members
from graphmotif.one_complex.fewest_gaps import model_for_gaps
from graphmotif.one_complex.named_members import read_named_members
from graphmotif.one_complex.question import Outcome, Question, Wanted
from graphmotif.one_complex.telling import Teller
from graphmotif.readers import inputs
from graphmotif.readers.complexes.complex import Complex
from graphmotif.readers.inputs import Input
from graphmotif.readers.networks.network import Network
from graphmotif.readers.proteins.fasta import read_fasta
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.readers.read_report import ReadReport
from graphmotif.records import ConservationCase, InputRecord, Search, Searched
from graphmotif.results.findings import conservation_findings
from graphmotif.results.methods import Run
from graphmotif.solvers.control import usable_cores

NO_INTERACTIONS = "holds no interactions"  # as the readers say it


@dataclass(frozen=True)
class _Homology:
    model: Model
    aligners: list[str]
    searches: list[Searched]
    warnings: list[str]


def read_complex(wanted: Wanted) -> Input[Complex]:
    """The complex with its species' sequences. Raises InputError."""
    species = wanted.species
    fasta, mapping = species.files["sequences"], species.files.get("mapping")
    if wanted.entry is not None:
        own = _read_entry(wanted)
    elif wanted.members is not None:
        own = read_named_members(wanted.members, fasta, mapping)
    else:
        own = inputs.read_complex_fasta(fasta)
    complex_ = replace(own.data, name=wanted.name or own.data.name)
    return replace(own, data=complex_, proteins=replace(own.proteins, name=species.name))


def work_out(question: Question, own: Input[Complex], threads: int | None, tell: Teller) -> Outcome:
    """`own` is from `read_complex`. Raises InputError, or ToolError if the aligner fails."""
    config, complex_ = question.config | {"name": own.data.name}, own.data
    tell.step(f"{question.host.name}: reading")
    host, warnings = _read_host(question)
    reads = {host.title: host.reports, own.title: own.reports}
    warnings.append(own_network(own.proteins, host.proteins))
    table = None
    if question.hits:
        settings = config | {"min_size": 1, "min_hit_share": 0, "hit_columns": question.hit_columns}
        table = read_supplied(question.hits, [complex_], own.proteins, host.proteins, settings)
        reads[table.title] = [table.report]
        warnings += table.warnings
    reports = [report for some in reads.values() for report in some]
    tell.reports(reports, question.origins)
    warnings.append(_check_exclusions(question, host))

    homology = _homology(question, own, host, table, threads or usable_cores(), tell)
    warnings = list(filter(None, [*warnings, *homology.warnings]))
    tell.step(f"{question.host.name}: matching the subunits")
    settings = config["conservation"] | {"seed": config["seed"]}
    analysis = analyse(homology.model, [complex_], settings)
    members = list_members(homology.model.pair, [complex_])
    (screening,) = analysis.screenings
    (finding,) = conservation_findings(analysis, [members], settings)
    case = next(iter(analysis.cases), ConservationCase(screening.case, Search("none")))

    matches = [search.match.nodes for search in finding.matches.values() if search.match]
    nodes = [node for some in [finding.members, *matches] for node in some]
    shown = [protein for node in nodes for protein in (node.protein, node.runner_up) if protein]
    run = Run(
        config,
        [host.proteins.name],
        [_record(title, some, question.origins) for title, some in reads.items()],
        homology.aligners,
        warnings=warnings + [f"{one.path}: {text}" for one in reports for text in one.warnings],
        is_workflow=False,
        searches=homology.searches,
        species_proteomes={
            own.proteins.name: _slimmed(own.proteome, inputs.proteins_in([complex_]))
        },
        target_proteomes={host.proteins.name: _slimmed(host.proteome, shown)},
    )
    return Outcome(case, screening, finding, members, run, reports, warnings)


def _read_entry(wanted: Wanted) -> Input[Complex]:
    """The whole file is read as in a run, but only this complex has to have its sequences."""
    species = wanted.species
    every = inputs.read_complexes_input(species.name, species.files, species.options, 0)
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


def _read_host(question: Question) -> tuple[Input[Network], list[str]]:
    """With a warning if a database has no interactions, so that only the sequences are used."""
    host, min_coverage = question.host, question.config["min_coverage"]
    try:
        return inputs.read_network_input(host.name, host.files, host.options, min_coverage), []
    except InputError as error:
        origin = question.origins.get(host.files.get("data", ""))
        if not origin or NO_INTERACTIONS not in str(error):
            raise
    files = {role: path for role, path in host.files.items() if role != "data"}
    asked = [
        f"{key} {host.options[key]}" for key in ("evidence", "min_score") if key in host.options
    ]
    warning = (
        f"{origin['source']} has no interactions of {host.name} with {' and '.join(asked)}, so its "
        "subunits were found from the sequences alone, and nothing is said about interactions"
    )
    return inputs.read_network_input(host.name, files, host.options, min_coverage), [warning]


def _check_exclusions(question: Question, host: Input[Network]) -> str:
    """A warning, or "". Raises InputError for a name that can only be a slip."""
    excluded, files = question.config["conservation"]["exclude"], question.host.files
    unknown = [name for name in excluded if not host.proteins.index.find(name)]
    if not unknown:
        return ""
    cause = f"has no protein {', '.join(unknown)} to exclude"
    if question.shares_exclusions:
        return f"{question.host.name} {cause}"
    raise InputError(cause, files.get("data", files["sequences"]))


def _homology(
    question: Question,
    own: Input[Complex],
    host: Input[Network],
    table: SuppliedHits | None,
    threads: int,
    tell: Teller,
) -> _Homology:
    wanted, config, section = question.wanted, question.config, question.config["conservation"]

    def progress(activity: str, done: float | None = None) -> None:
        tell.step(f"{question.host.name}: {activity}", done)

    if section["objective"] == EVIDENCE:
        search = ProteomeSearch(
            config["aligner"], default_stores(), threads, is_optional=True, progress=progress
        )
        sides = (own.proteins, own.proteome), (host.proteins, host.proteome)
        found = find_homologues([own.data], *sides, table, search, section["evalue"])
        edges = host.data.edges, host.data.scores
        pair = Pair.for_evidence(own.proteins, host.proteins, *edges, found, section["exclude"])
        searched = Searched(found.has_proteomes, found.aligners)
        return _Homology(Model(pair), found.aligners, [searched], found.warnings)
    if not host.proteins.identifiers:
        raise InputError(
            f"matches with the fewest gaps need a network, and {host.proteins.name} has none"
        )
    progress("searching")
    is_whole_species = wanted.entry is not None or wanted.members is not None
    species = read_fasta(wanted.species.files["sequences"])[0] if is_whole_species else []
    members = _only(own.proteins, inputs.proteins_in([own.data]))
    model, aligners, warnings = model_for_gaps(members, host, species, table, config, threads)
    return _Homology(model, aligners, [], warnings)


def _only(proteins: inputs.Proteins, wanted: Sequence[str]) -> inputs.Proteins:
    """Without the members of the other complexes of a file."""
    return replace(
        proteins,
        identifiers=[one for one in proteins.identifiers if one in wanted],
        sequences={key: one for key, one in proteins.sequences.items() if key in wanted},
        gene_names={key: one for key, one in proteins.gene_names.items() if key in wanted},
    )


def _slimmed(proteome: Proteome, shown: Iterable[str]) -> Proteome:
    """To be stored with an answer. The page counts all proteins, but reads only those it shows."""
    mains = {proteome.main_isoform.get(one, one) for one in shown}
    return replace(
        proteome,
        sequences={key: one if key in mains else "" for key, one in proteome.sequences.items()},
        gene_names={key: one for key, one in proteome.gene_names.items() if key in mains},
    )


def _record(title: str, reports: Sequence[ReadReport], origins: dict[str, Any]) -> InputRecord:
    files = {report.path: origins.get(report.path, {}) for report in reports}
    return InputRecord(inputs.describe(title, reports), [one.as_dict() for one in reports], files)

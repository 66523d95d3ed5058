"""Working out one complex in one species, by the steps that the workflow takes in separate jobs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from graphmotif.conservation.analysis import analyse
from graphmotif.conservation.model import LEAST_GAIN, Model
from graphmotif.conservation.query_inputs import Question, read_host
from graphmotif.errors import InputError
from graphmotif.homology.aligners import FALLBACK_WARNING
from graphmotif.homology.network_hits import Aligned, align, default_stores
from graphmotif.homology.proteome_search import MEMBERS_ALONE, ProteomeSearch, find_homologues
from graphmotif.homology.supplied import SuppliedHits, read_supplied
from graphmotif.homology.table_checks import own_network
from graphmotif.instances.coloring import EVIDENCE, Pair, list_members
from graphmotif.readers.complexes.complex import Complex, proteins_in
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.readers.identifiers import without_suffix
from graphmotif.readers.inputs import Input
from graphmotif.readers.networks.network import Network
from graphmotif.readers.proteins.fasta import FastaRecord, read_fasta
from graphmotif.readers.proteins.proteome import Proteins
from graphmotif.readers.read_report import ReadReport
from graphmotif.records import Conservation, Members, Searched
from graphmotif.solvers.control import Progress, usable_cores


@dataclass(frozen=True)
class Worked:
    """The analysis of one complex, and what a report needs to say how it came about."""

    analysis: Conservation
    members: Members
    host: Input[Network]
    reads: dict[str, list[ReadReport]]  # by the title of each input
    aligners: list[str]  # their versions
    searches: list[Searched]
    warnings: list[str]  # other than those of the reads


@dataclass(frozen=True)
class _Homology:
    model: Model
    aligners: list[str]
    searches: list[Searched]
    warnings: list[str]


def work_out(
    question: Question,
    own: Input[Complex],
    threads: int | None,
    progress: Progress,
    on_read: Callable[[Sequence[ReadReport]], None],
) -> Worked:
    """`own` is from `read_complex`. Raises InputError, or ToolError if the aligner fails."""
    config, complex_ = question.config, own.data
    progress("reading", None)
    host, warnings = read_host(question)
    reads = {host.title: host.reports, own.title: own.reports}
    warnings.append(own_network(own.proteins, host.proteins))
    table = None
    if question.hits:
        settings = config | {"min_size": 1, "min_hit_share": 0, "hit_columns": question.hit_columns}
        table = read_supplied(question.hits, [complex_], own.proteins, host.proteins, settings)
        reads[table.title] = [table.report]
        warnings += table.warnings
    on_read([report for some in reads.values() for report in some])
    warnings.append(_check_exclusions(question, host))

    homology = _homology(question, own, host, table, threads or usable_cores(), progress)
    warnings = list(filter(None, [*warnings, *homology.warnings]))
    progress("matching the subunits", None)
    analysis = analyse(
        homology.model, [complex_], config["conservation"] | {"seed": config["seed"]}
    )
    members = list_members(homology.model.pair, [complex_])
    return Worked(analysis, members, host, reads, homology.aligners, homology.searches, warnings)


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
    progress: Progress,
) -> _Homology:
    config, section = question.config, question.config["conservation"]
    if section["objective"] == EVIDENCE:
        search = ProteomeSearch(
            config["aligner"], default_stores(), threads, is_optional=True, progress=progress
        )
        sides = (own.proteins, own.proteome), (host.proteins, host.proteome)
        listed = table.listed() if table else None
        found = find_homologues([own.data], *sides, listed, search, section["evalue"])
        edges = host.data.edges, host.data.scores
        pair = Pair.for_evidence(own.proteins, host.proteins, *edges, found, section["exclude"])
        searched = Searched(found.has_proteomes, found.aligners)
        return _Homology(Model(pair), found.aligners, [searched], found.warnings)
    if not host.proteins.identifiers:
        raise InputError(
            f"matches with the fewest gaps need a network, and {host.proteins.name} has none"
        )
    progress("searching", None)
    wanted = question.wanted
    is_whole_species = wanted.entry is not None or wanted.members is not None
    species = read_fasta(wanted.species.files["sequences"])[0] if is_whole_species else []
    members = _only(own.proteins, proteins_in([own.data]))
    return _homology_for_gaps(members, host, species, table, config, threads)


def _homology_for_gaps(
    members: Proteins,
    host: Input[Network],
    species: Sequence[FastaRecord],
    table: SuppliedHits | None,
    config: Mapping[str, Any],
    threads: int,
) -> _Homology:
    """The objective gaps keeps to the proteins of the network.

    A run learns from the members of all other complexes whether a protein is closer to another of
    the species. A query has none, so it searches its candidates back against the whole FASTA.
    """
    searches: list[Aligned] = []

    def search(queries: Proteins, subjects: Proteins) -> list[Hit]:
        searches.append(align(queries, subjects, config["aligner"], config["evalue"], threads))
        return searches[-1].hits

    hits = table.hits if table else search(members, host.proteins)
    exclude = config["conservation"]["exclude"]
    pair = Pair(members, host.proteins, host.data.edges, host.data.scores, hits, exclude)
    model = Model(pair, _rival_ratios(pair, species, search) if species and not table else {})
    warnings = [FALLBACK_WARNING] * any(one.is_fallback for one in searches)
    warnings += [] if species else [MEMBERS_ALONE.format(members.name)]
    return _Homology(model, list(dict.fromkeys(one.version for one in searches)), [], warnings)


def _rival_ratios(
    pair: Pair, species: Sequence[FastaRecord], search: Callable[[Proteins, Proteins], list[Hit]]
) -> dict[str, float]:
    """By protein: its best bit score in the species, over its best with a member.

    Both come from the same search, as a pair scores a little differently in each direction.
    """
    model, members = Model(pair), pair.members
    hits = [hit for hits in pair.hits_of.values() for hit in hits if model.gain(hit) > LEAST_GAIN]
    candidates = {hit.subject: pair.network.sequences[hit.subject] for hit in hits}
    sequences = {record.id: record.sequence for record in species}
    # A member's isoforms are no rivals.
    entries, genes = set(map(without_suffix, members.identifiers)), set(members.gene_names.values())
    own = {r.id for r in species if without_suffix(r.id) in entries or r.gene_name in genes}

    # By protein, and whether the hit is with a member.
    best: dict[tuple[str, bool], float] = defaultdict(float)
    for hit in search(_proteins(candidates), _proteins(sequences)):
        key = hit.query, hit.subject in own
        best[key] = max(best[key], hit.bitscore)
    forward = {hit.subject: hit.bitscore for hit in sorted(hits, key=lambda hit: hit.bitscore)}
    return {p: max(1, best[p, False] / (best[p, True] or forward[p])) for p in candidates}


def _only(proteins: Proteins, wanted: Sequence[str]) -> Proteins:
    """Without the members of the other complexes of a file."""
    return replace(
        proteins,
        identifiers=[one for one in proteins.identifiers if one in wanted],
        sequences={key: one for key, one in proteins.sequences.items() if key in wanted},
        gene_names={key: one for key, one in proteins.gene_names.items() if key in wanted},
    )


def _proteins(sequences: dict[str, str]) -> Proteins:
    return Proteins("", list(sequences), sequences, {})

"""Colouring a network by its homology to the members of a complex, and pruning it.

A `Pair` holds a species, a network and their hits. It gives a `Query` for each complex, and says
what is known of each member before any match is looked for.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache, cached_property
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from graphmotif.config.conservation_settings import budget
from graphmotif.homology.network_hits import load_pair_hits
from graphmotif.instances import reasons
from graphmotif.readers.complexes.complex import Complex
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.readers.prepared import load_edges, load_proteins
from graphmotif.readers.proteins.proteome import Proteins
from graphmotif.records import Homologue, Homologues, InputRecord, Members, Node, load
from graphmotif.solvers.instance import Instance, make_graph, with_arcs
from graphmotif.solvers.kernel.types import Array, Graph, Palette
from graphmotif.solvers.reduce import useful_vertices

EVIDENCE, GAPS = "evidence", "gaps"
HUB_SHARE = 0.01  # of a network's proteins, those with the most partners

_budget = cache(budget)  # reading one takes as long as colouring a small complex


@dataclass(frozen=True)
class Policy:
    """How complexes become instances. The defaults are the paper's."""

    coloring: str = "best"
    insertions: float | str = 0
    deletions: float | str = 0
    min_size: int = 4
    max_size: int | None = 25
    stoichiometry: bool = False
    objective: str = GAPS
    exclude: Sequence[str] = ()  # proteins or genes of the network

    @staticmethod
    def of(settings: Mapping[str, Any]) -> Policy:
        """From the config's section `conservation`."""
        return Policy(**{one.name: settings[one.name] for one in fields(Policy)})

    def deletable(self, size: int) -> int:
        """How many members may go without a protein."""
        if self.objective == EVIDENCE:
            return max(0, size - 1)
        return _budget(self.deletions, size)

    def motif_of(self, complex_: Complex) -> Counter[str]:
        return Counter(sorted(complex_.multiset() if self.stoichiometry else complex_.members))


@dataclass(frozen=True)
class Query:
    """A network coloured for one complex: each member is a colour, taken by its homologues."""

    complex: Complex
    members: list[str]  # by colour
    hits: dict[int, dict[int, Hit]]  # by position in the network, then by colour
    instance: Instance  # on the whole network

    @cached_property
    def kept(self) -> Array:
        """The positions in the network of the vertices of `pruned`."""
        if self.instance.components > 1 and not self.instance.insertions:
            return np.array(sorted(self.hits), np.int64)  # each can be a piece by itself
        return useful_vertices(self.instance)

    @cached_property
    def pruned(self) -> Instance:
        return self.instance.restrict(self.kept)

    @cached_property
    def position_colors(self) -> list[int]:
        """Each colour as often as the motif lists it."""
        copies = self.instance.multiplicity.tolist()
        return [color for color, count in enumerate(copies) for _ in range(count)]

    def without(self, vertices: Sequence[int]) -> Query:
        """The same query, with these vertices cut off from all others."""
        graph = _cut_off(self.instance.graph, vertices)
        return replace(self, instance=replace(self.instance, graph=graph))


@dataclass(frozen=True)
class _Names:
    """The part of stored `Proteins` that a match needs of a network. It loads much faster."""

    name: str
    identifiers: list[str]
    gene_names: dict[str, str]


class Pair:
    """A species and a network, with the hits of the species' members in that network."""

    def __init__(
        self,
        members: Proteins,
        network: Proteins,
        edges: Array,
        scores: Array | None,
        hits: Iterable[Hit],
        exclude: Sequence[str] = (),
        unsearched: Iterable[str] = (),
    ) -> None:
        """`unsearched` are the members that were left out of the search for homologues."""
        self.members, self.network, self._unsearched = members, network, set(unsearched)
        self.network_size = len(network.identifiers)  # later positions lie outside the network
        self._homologues: dict[tuple[str, str], Homologue] | None = None
        self.position = {protein: index for index, protein in enumerate(network.identifiers)}
        self.graph = _weighted_graph(len(network.identifiers), edges, scores)
        excluded = {protein for name in exclude for protein in network.called(name)}
        if excluded:
            self.graph = _cut_off(self.graph, [self.position[protein] for protein in excluded])
        self.member_scores: dict[str, dict[str, float]] = {}  # of members aligned with each other
        self.hits_of: dict[str, list[Hit]] = {}
        for hit in hits:
            if hit.subject not in excluded:
                self.hits_of.setdefault(hit.query, []).append(hit)

    @staticmethod
    def load(files: Mapping[str, Any], exclude: Sequence[str] = ()) -> Pair:
        """From prepared files. The network's sequences may be left out."""
        members = load_proteins(files["members"])
        if exclude:  # which may go by any of a protein's names
            network = load_proteins(files["network"])
        else:
            network = Proteins(sequences={}, **vars(load(files["network"], _Names)))
        if "homologues" in files:
            found = load(files["homologues"], Homologues)
            return Pair.for_evidence(members, network, *load_edges(files["edges"]), found, exclude)
        hits = load_pair_hits(files["hits"])
        unsearched = load(files["hit_report"], InputRecord).unsearched
        return Pair(members, network, *load_edges(files["edges"]), hits, exclude, unsearched)

    @staticmethod
    def for_evidence(
        members: Proteins,
        network: Proteins,
        edges: Array,
        scores: Array | None,
        found: Homologues,
        exclude: Sequence[str] = (),
    ) -> Pair:
        """Homologues outside the network join it as vertices without an edge."""
        genes = network.gene_names | {key: gene for key, gene in found.outside.items() if gene}
        wider = replace(
            network, identifiers=[*network.identifiers, *found.outside], gene_names=genes
        )
        hits = (
            Hit(
                one.query, one.subject, math.nan if one.evalue is None else one.evalue, one.bitscore
            )
            for one in found.pairs
        )
        pair = Pair(members, wider, edges, scores, hits, exclude, found.unsearched)
        pair.network_size = len(network.identifiers)
        if found.has_proteomes:
            pair._homologues = {(one.query, one.subject): one for one in found.pairs}
        return pair

    @property
    def has_proteomes(self) -> bool:
        """Or else only a table of hits."""
        return self._homologues is not None

    def homologue(self, hit: Hit) -> Homologue:
        if self._homologues is not None:
            return self._homologues[hit.query, hit.subject]
        return hit.as_homologue()

    def has_homologue(self, complex_: Complex, member: str) -> bool:
        return any(protein in self.hits_of for protein in complex_.proteins_of(member))

    def why_no_homologue(self, complex_: Complex, member: str) -> str:
        """Empty for a member that has one."""
        if self.has_homologue(complex_, member):
            return ""
        proteins, sequences = complex_.proteins_of(member), self.members.sequences
        if sequences and sequences.keys().isdisjoint(proteins):
            return reasons.MEMBER_NO_SEQUENCE
        was_searched = self._unsearched.isdisjoint(proteins)
        return reasons.MEMBER_NO_HOMOLOGUE if was_searched else reasons.MEMBER_NOT_SEARCHED

    def hits_of_member(self, complex_: Complex, member: str) -> list[Hit]:
        """Best first, and without those of a deep search that chance explains."""
        hits = [hit for one in complex_.proteins_of(member) for hit in self.hits_of.get(one, ())]
        if self.has_proteomes:
            hits = [hit for hit in hits if self.homologue(hit).is_clear]
        return sorted(hits, key=lambda hit: (-hit.bitscore, hit.subject))

    def query(self, complex_: Complex, policy: Policy) -> Query:
        motif = policy.motif_of(complex_)
        hits: dict[int, dict[int, Hit]] = defaultdict(dict)
        for color, member in enumerate(motif):
            for protein in complex_.proteins_of(member):
                for hit in self.hits_of.get(protein, ()):
                    known = hits[self.position[hit.subject]]
                    if color not in known or hit.bitscore > known[color].bitscore:
                        known[color] = hit
        if policy.coloring == "best":
            # Members are sorted and max keeps the first, so ties go to the smallest identifier.
            hits = {
                vertex: dict([max(known.items(), key=lambda item: item[1].bitscore)])
                for vertex, known in hits.items()
            }
        size, palette = motif.total(), _palette(len(self.position), hits, list(motif.values()))
        deletions = policy.deletable(size)
        if policy.objective == EVIDENCE:  # it may fall into pieces, so only the uncoloured go
            instance = Instance(self.graph, palette, size, deletions=deletions, components=size)
        else:
            insertions = _budget(policy.insertions, size)
            instance = Instance(self.graph, palette, size, insertions, deletions)
        return Query(complex_, list(motif), dict(hits), instance)


def list_members(pair: Pair, complexes: Sequence[Complex]) -> Members:
    degrees = np.diff(pair.graph.start)[: pair.network_size]
    complex_of = {member: one for one in complexes for member in one.members}
    return Members(
        pair.members.name,
        pair.network.name,
        {one.id: list(one.members) for one in complexes},
        {member: _member_node(pair, one, member) for member, one in complex_of.items()},
        hub_degree=int(np.quantile(degrees, 1 - HUB_SHARE)) + 1 if len(degrees) else 1,
        has_network=pair.network_size > 0,
        synonyms={one.id: list(one.synonyms) for one in complexes if one.synonyms},
    )


def _member_node(pair: Pair, complex_: Complex, member: str) -> Node:
    gene = pair.members.gene_names.get(member)
    best = next(iter(pair.hits_of_member(complex_, member)), None)
    if best is None:
        why = pair.why_no_homologue(complex_, member) or reasons.MEMBER_NO_HOMOLOGUE
        return Node("missing", member, gene, note=why)
    return Node(
        "missing",
        member,
        gene,
        runner_up=best.subject,
        runner_up_gene=pair.network.gene_names.get(best.subject),
        runner_up_bitscore=best.bitscore if best.is_alignment else None,
    )


def _palette(order: int, colors_of: Mapping[int, Collection[int]], copies: list[int]) -> Palette:
    """Few vertices have a colour, so their lists' starts are laid out in runs."""
    vertices = sorted(colors_of)
    lists = [colors_of[vertex] for vertex in vertices]
    runs = [after - before for before, after in pairwise([-1, *vertices, order])]
    start = np.array([0, *accumulate(map(len, lists))]).repeat(runs)
    colors = np.array([color for one in lists for color in one], np.int32)
    return Palette(start, colors, np.array([0, *accumulate(copies)]))


def _cut_off(graph: Graph, vertices: Sequence[int]) -> Graph:
    is_cut = np.zeros(len(graph.start), bool)
    is_cut[list(vertices)] = True
    return with_arcs(graph, ~(is_cut[graph.tails] | is_cut[graph.heads]))


def _weighted_graph(order: int, edges: Array, scores: Array | None) -> Graph:
    """The network with low weights for confident edges.

    Matches with the same gaps have equally many edges, so the lightest is the most confident.
    """
    if scores is None or not np.isfinite(scores).any():
        return make_graph(order, edges)
    return make_graph(order, edges, np.nanmax(scores) - np.fmax(scores, np.nanmin(scores)))

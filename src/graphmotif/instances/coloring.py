"""Colouring a network by its homology to the members of a complex, and pruning it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from graphmotif.config.budgets import budget
from graphmotif.homology.pair_table import load_pair_hits
from graphmotif.readers.complexes import Complex
from graphmotif.readers.hits import Hit
from graphmotif.readers.inputs import Proteins
from graphmotif.readers.prepared import load_edges, load_proteins
from graphmotif.solvers.instance import Instance, make_graph, offsets
from graphmotif.solvers.kernel.types import Array, Graph, Palette
from graphmotif.solvers.reduce import useful_vertices


@dataclass(frozen=True)
class Policy:
    """How complexes become instances. The defaults are the paper's."""

    coloring: str = "best"
    insertions: float | str = 0
    deletions: float | str = 0
    min_size: int = 4
    max_size: int | None = 25
    stoichiometry: bool = False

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
        return useful_vertices(self.instance)

    @cached_property
    def pruned(self) -> Instance:
        return self.instance.restrict(self.kept)


class Pair:
    """A species and a network, with the hits of the species' members in that network."""

    def __init__(
        self,
        members: Proteins,
        network: Proteins,
        edges: Array,
        scores: Array | None,
        hits: Iterable[Hit],
    ) -> None:
        self.members, self.network = members, network
        self.graph = _weighted_graph(len(network.identifiers), edges, scores)
        self._position = {protein: index for index, protein in enumerate(network.identifiers)}
        self._hits_of: dict[str, list[Hit]] = defaultdict(list)
        for hit in hits:
            self._hits_of[hit.query].append(hit)

    @staticmethod
    def load(files: Mapping[str, Any]) -> Pair:
        members, network = load_proteins(files["members"]), load_proteins(files["network"])
        return Pair(members, network, *load_edges(files["edges"]), load_pair_hits(files["hits"]))

    def has_homologue(self, complex_: Complex, member: str) -> bool:
        return any(protein in self._hits_of for protein in complex_.proteins_of(member))

    def query(self, complex_: Complex, policy: Policy) -> Query:
        motif = policy.motif_of(complex_)
        hits: dict[int, dict[int, Hit]] = defaultdict(dict)
        for color, member in enumerate(motif):
            for protein in complex_.proteins_of(member):
                for hit in self._hits_of.get(protein, ()):
                    known = hits[self._position[hit.subject]]
                    if color not in known or hit.bitscore > known[color].bitscore:
                        known[color] = hit
        if policy.coloring == "best":
            # Members are sorted and max keeps the first, so ties go to the smallest identifier.
            hits = {
                vertex: dict([max(known.items(), key=lambda item: item[1].bitscore)])
                for vertex, known in hits.items()
            }
        lengths = np.zeros(len(self._position), np.int64)
        lengths[list(hits)] = [len(known) for known in hits.values()]
        colors = np.array([color for vertex in sorted(hits) for color in hits[vertex]], np.int32)
        palette = Palette(offsets(lengths), colors, offsets(list(motif.values())))
        size = motif.total()
        instance = Instance(self.graph, palette, size, budget(policy.insertions, size))
        instance = replace(instance, deletions=budget(policy.deletions, size))
        return Query(complex_, list(motif), dict(hits), instance)


def _weighted_graph(order: int, edges: Array, scores: Array | None) -> Graph:
    """The network with low weights for confident edges.

    Matches with the same gaps have equally many edges, so the lightest is the most confident.
    """
    if scores is None or not np.isfinite(scores).any():
        return make_graph(order, edges)
    return make_graph(order, edges, np.nanmax(scores) - np.fmax(scores, np.nanmin(scores)))

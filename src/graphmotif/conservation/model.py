"""How much a hit and an edge count as evidence that a protein belongs to a complex."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from graphmotif.conservation import pairing
from graphmotif.instances.coloring import Pair, Query
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.records import Homologue
from graphmotif.solvers.assignment.sampling import edges_within
from graphmotif.solvers.kernel.types import Array

# A reciprocal best hit gains 1. These weigh the logarithms of three ratios that lower that.
OWN_BEST_WEIGHT = 3.0  # its bit score to the member's best
RIVAL_WEIGHT = 1.5  # its bit score to the best that any member has with this protein
WEAKNESS_WEIGHT = 0.5  # its bit score to STRONG_BITS, if it is less
STRONG_BITS = 150
LEAST_GAIN = -2.0  # a homologue below this is too distant, however well it is connected

# With whole proteomes, a hit's gain comes from its log odds instead.
ODDS_WEIGHT = 0.5
ODDS_IN_CONTEXT = 0.5  # what finding the other members usually adds
LISTED_ODDS = 6.0  # of an orthologue from a table

EDGE_WEIGHT = 0.2  # for each unit of surprise, which is -ln of the chance of the edge
FREE_SURPRISE = 1.0  # counts for nothing, so that edges to a hub are worth little or nothing


class Model:
    """The weights of all hits and edges of one species and one network."""

    def __init__(self, pair: Pair, rivals: Mapping[str, float] | None = None) -> None:
        """`rivals` says by what factor a protein's best hit outside the members outscores them."""
        self.pair = pair
        graph = pair.graph
        self.degree = np.diff(graph.start)
        confidence = (
            _confidences(graph.weights) if len(graph.weights) else np.ones(len(graph.heads))
        )
        self.confidences = graph._replace(weights=confidence)
        # A protein's strength is its degree, with each edge counted by its confidence.
        self.strength = np.bincount(graph.tails, confidence, len(self.degree))
        self._scaled_strength = self.strength / math.sqrt(confidence.sum() or 1)
        odds = self._scaled_strength[graph.tails] * self._scaled_strength[graph.heads]
        worth = np.maximum(0, np.log1p(1 / odds) - FREE_SURPRISE)
        self.rewards = graph._replace(weights=EDGE_WEIGHT * confidence * worth)

        self._best_of_member = {
            member: max(hit.bitscore for hit in hits) for member, hits in pair.hits_of.items()
        }
        self._best_of_protein: dict[str, float] = defaultdict(float)
        for hits in pair.hits_of.values():
            for hit in hits:
                self._best_of_protein[hit.subject] = max(
                    self._best_of_protein[hit.subject], hit.bitscore
                )
        for protein, factor in (rivals or {}).items():
            self._best_of_protein[protein] *= factor
        self._odds: dict[tuple[str, str], float] = {}

    def homologues(self, member: str) -> list[Homologue]:
        """Without the members' whole species, a protein's rivals are the other members."""
        hits = self.pair.hits_of[member]
        shares = (max(1e-3, self.back_share(hit)) for hit in hits)
        found = map(self.pair.homologue, hits)
        return [replace(one, back_share=share) for one, share in zip(found, shares, strict=True)]

    def sequence_odds(self, hit: Hit) -> float:
        """The log odds that the two are orthologues, before the other members are looked at."""
        if not hit.is_alignment:
            return LISTED_ODDS
        if hit[:2] not in self._odds:
            homologues = self.homologues(hit.query)
            odds = pairing.sequence_terms(homologues) @ list(pairing.SEQUENCE_WEIGHTS.values())
            self._odds |= zip(((one.query, one.subject) for one in homologues), odds, strict=True)
        return self._odds[hit.query, hit.subject]

    def gain(self, hit: Hit) -> float:
        """Positive for a hit that is worth taking even if the network does not support it."""
        if self.pair.has_proteomes:
            return ODDS_WEIGHT * (self.sequence_odds(hit) + ODDS_IN_CONTEXT)
        return self.closeness(hit)

    def closeness(self, hit: Hit) -> float:
        """The gain that bit scores alone give. Paralogues have it too, where they have no odds."""
        if hit.bitscore <= 0 or (self.pair.has_proteomes and not self.pair.homologue(hit).is_clear):
            return -math.inf
        return (
            1
            + OWN_BEST_WEIGHT * math.log(hit.bitscore / self._best_of_member[hit.query])
            + RIVAL_WEIGHT * math.log(self.back_share(hit))
            + WEAKNESS_WEIGHT * min(0, math.log(hit.bitscore / STRONG_BITS))
        )

    def back_share(self, hit: Hit) -> float:
        if self.pair.has_proteomes:
            return self.pair.homologue(hit).back_share
        best = self._best_of_protein[hit.subject]
        return hit.bitscore / best if best > 0 else 1

    def is_reciprocal(self, hit: Hit) -> bool:
        """No hit of this member scores higher, nor any other protein's hit with this protein."""
        return hit.bitscore >= self._best_of_member[hit.query] and self.back_share(hit) == 1

    def candidates(
        self, query: Query, gain_of: Callable[[Hit], float] | None = None
    ) -> list[dict[int, float]]:
        """For each position of the motif, the gain of each vertex that may stand there."""
        by_color: list[dict[int, float]] = [{} for _ in query.members]
        for vertex, hits in sorted(query.hits.items()):
            for color, hit in hits.items():
                if (gain := (gain_of or self.gain)(hit)) > LEAST_GAIN:
                    by_color[color][vertex] = gain
        return [by_color[color] for color in query.position_colors]

    @cached_property
    def all_candidates(self) -> list[dict[int, float]]:
        """The same for each member of the species that has a hit."""
        position = self.pair.position
        return [
            {position[hit.subject]: gain for hit in hits if (gain := self.gain(hit)) > LEAST_GAIN}
            for _, hits in sorted(self.pair.hits_of.items())
        ]

    def edges_within(self, vertex_sets: Array) -> tuple[Array, Array]:
        """For each row of vertices, the edges among them and how many their degrees predict.

        Both count edges by their confidence.
        """
        return edges_within(self.confidences, self._scaled_strength, vertex_sets)

    def ties(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        """For each pair of vertices: the surprise of their edge, and how many times more partners
        they share than chance gives. A shared partner counts less the more partners it has."""
        rewards, confidences = self._matrices
        strength = np.maximum(self.strength, 1)
        shared = (confidences[rows] @ (confidences[columns] / strength).T).toarray()
        expected = np.outer(strength[rows], strength[columns]) / max(1, self.strength.sum())
        return rewards[rows][:, columns].toarray() / EDGE_WEIGHT, shared / expected

    @cached_property
    def _matrices(self) -> list[csr_array]:
        shape = (len(self.degree),) * 2
        return [csr_array(graph[::-1], shape) for graph in (self.rewards, self.confidences)]


def _confidences(weights: Array) -> Array:
    """From 0.5 for the least confident edge to 1.5 for the most, by rank: scales differ."""
    _, level, counts = np.unique(-weights, return_inverse=True, return_counts=True)
    middle_rank = np.cumsum(counts) - counts / 2
    return np.asarray(0.5 + middle_rank[level] / len(weights))

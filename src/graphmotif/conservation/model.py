"""How much a hit and an edge count as evidence, and which protein is which member's orthologue.

`Model` weighs the hits and edges of one species and one network. `Pairing` gives each pair of a
member and a protein its probability, and chooses the pairs by it. That is a logistic regression on
what the two sequences show, and on how the protein is tied to those that the other members have
taken. `python -m benchmarks.subunits --fit` gives its weights.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit

from graphmotif.conservation.verdicts import DIVERGED_EVALUE, LEAST_PROBABILITY
from graphmotif.instances.coloring import Pair, Query
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.records import Homologue
from graphmotif.solvers.assignment.sampling import edges_within
from graphmotif.solvers.instance import arcs_from, offsets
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

SEQUENCE_WEIGHTS = {
    "intercept": -1.84,
    "strength": 0.36,
    "shortfall": 0.61,
    "back share": 4.5,
    "rivalled": -0.91,
    "reciprocal": 1.59,
    "length": -0.25,
    "length ratio": 1.05,
    "composition": -0.72,
}
CONTEXT_WEIGHTS = {"edges": 0.35, "shared partners": 0.35, "other members": 0.68}
# That a pair was chosen over all others is evidence too. So its log odds are rescaled by a second
# regression, on the chosen pairs: an intercept and a slope, with whole proteomes and with a table.
CALIBRATION, TABLE_CALIBRATION = (0.77, 0.9), (-0.08, 0.76)

MOST_STRENGTH = 8.0  # -ln E, beyond which a hit is surely a homologue but no surer an orthologue
# A member with many hits, such as a coiled coil, has to stand out from its 16th.
CROWD, CHANCE_STRENGTH = 16, -4.0
MOST_SHORTFALL = 4.0
LEAST_FREE_SHARE = 0.8  # a protein with a lower back share is taken to belong to another
# A weak pair needs this share of the other members paired. A large complex that the species lacks
# would otherwise gain a few by chance.
LEAST_COMPANY = 0.2
USUAL_LENGTH = 400
LEAST_BELIEF = 0.05  # of a pair that counts as context
ROUNDS = 2  # in each, the pairs of the last are the context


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
        self.closeness = cache(self._closeness)  # a member is in many complexes

    def homologues(self, member: str) -> list[Homologue]:
        """Without the members' whole species, a protein's rivals are the other members."""
        found = []
        for hit in self.pair.hits_of[member]:
            one, share = self.pair.homologue(hit), max(1e-3, self.back_share(hit))
            found.append(one if share == one.back_share else replace(one, back_share=share))
        return found

    def sequence_odds(self, hit: Hit) -> float:
        """The log odds that the two are orthologues, before the other members are looked at."""
        if not hit.is_alignment:
            return LISTED_ODDS
        if hit[:2] not in self._odds:
            homologues = self.homologues(hit.query)
            odds = sequence_terms(homologues) @ list(SEQUENCE_WEIGHTS.values())
            self._odds |= zip(((one.query, one.subject) for one in homologues), odds, strict=True)
        return self._odds[hit.query, hit.subject]

    def gain(self, hit: Hit) -> float:
        """Positive for a hit that is worth taking even if the network does not support it."""
        if self.pair.has_proteomes:
            return ODDS_WEIGHT * (self.sequence_odds(hit) + ODDS_IN_CONTEXT)
        return self.closeness(hit)

    def _closeness(self, hit: Hit) -> float:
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
        graph, strength = self.confidences, np.maximum(self.strength, 1)
        # Dense tables with a row for each partner of the columns. Row 0 stands for all others.
        arcs = arcs_from(graph, columns)
        partners = graph.heads[arcs]
        row_of = np.zeros(len(strength), np.int32)
        distinct = np.unique(partners)
        row_of[distinct] = np.arange(1, len(distinct) + 1)
        rewards, shares = np.zeros((2, len(distinct) + 1, len(columns)))
        cells = row_of[partners], np.arange(len(columns)).repeat(self.degree[columns])
        rewards[cells] = self.rewards.weights[arcs]
        shares[cells] = graph.weights[arcs] * (1 / strength[partners])

        arcs = arcs_from(graph, rows)
        of_rows = graph.weights[arcs], row_of[graph.heads[arcs]], offsets(self.degree[rows])
        shared = csr_array(of_rows, (len(rows), len(shares))) @ shares
        expected = np.outer(strength[rows], strength[columns]) / max(1, self.strength.sum())
        return rewards[row_of[rows]] / EDGE_WEIGHT, shared / expected


def _confidences(weights: Array) -> Array:
    """From 0.5 for the least confident edge to 1.5 for the most, by rank: scales differ."""
    _, level, counts = np.unique(-weights, return_inverse=True, return_counts=True)
    middle_rank = np.cumsum(counts) - counts / 2
    return np.asarray(0.5 + middle_rank[level] / len(weights))


def sequence_terms(homologues: Sequence[Homologue]) -> Array:
    """A row of terms, in the order of `SEQUENCE_WEIGHTS`, for each homologue of one member."""
    strength = np.array(list(map(_strength, homologues)))
    back = np.array([one.back_share for one in homologues])
    crowd = np.sort(strength)[-CROWD] if len(strength) >= CROWD else CHANCE_STRENGTH
    best_free = strength[back >= LEAST_FREE_SHARE].max(initial=-math.inf)
    is_clear = np.array([one.is_clear for one in homologues])
    return np.column_stack(
        (
            np.ones(len(homologues)),
            np.minimum(MOST_STRENGTH, strength - max(0, crowd - CHANCE_STRENGTH)),
            np.clip(strength - best_free, -MOST_SHORTFALL, 0),
            np.log(back),
            back < 1,
            is_clear & (back == 1) & (strength == strength.max()),
            np.log([one.length / USUAL_LENGTH for one in homologues]),
            np.log([one.length_ratio for one in homologues]),
            np.log([one.composition_gap for one in homologues]),
        )
    )


def _strength(one: Homologue) -> float:
    """-ln E. Aligners print 0 for the strongest hits, whose bit scores still tell them apart."""
    return -math.log(one.evalue) if one.evalue else one.bitscore * math.log(2) - 20


class Paired(NamedTuple):
    color: int
    vertex: int
    probability: float
    is_shared: bool  # the protein was chosen for another member, and serves this one too
    is_supported: bool  # it has an edge to the protein of another member


class Pairing:
    """Every pair of a member of one complex and a homologue, each as a row of arrays."""

    def __init__(self, model: Model, query: Query) -> None:
        self._model, self._query = model, query
        rows = sorted((color, vertex) for vertex, hits in query.hits.items() for color in hits)
        self.hits = [query.hits[vertex][color] for color, vertex in rows]
        self.colors, self.vertices = np.array(rows).T
        self._from_sequences = np.array(list(map(model.sequence_odds, self.hits)))

    def settle(self, color_of: Mapping[int, int]) -> list[Paired]:
        """The likeliest pairs, starting from those of `color_of`."""
        chosen, terms, probability = self.rounds(color_of)
        rows = [(row, False) for row in np.flatnonzero(chosen)]
        for color in np.setdiff1d(self.colors, self.colors[chosen]):
            row = max(np.flatnonzero(self.colors == color), key=probability.__getitem__)
            if (
                probability[row] >= LEAST_PROBABILITY
                and self._model.pair.homologue(self.hits[row]).is_clear
            ):
                rows.append((row, True))
        if len(rows) - 1 < LEAST_COMPANY * (self._query.instance.size - 1):
            rows = [one for one in rows if not self.hits[one[0]].evalue > DIVERGED_EVALUE]
        return [self._paired(row, is_shared, terms, probability) for row, is_shared in rows]

    def weigh(self, color_of: Mapping[int, int]) -> list[Paired]:
        """The pairs of `color_of` as they are, with their probabilities."""
        chosen = self._rows(color_of)
        terms = self._context_terms(chosen.astype(float))
        probability = expit(self._calibrated_odds(terms))
        return [self._paired(row, False, terms, probability) for row in np.flatnonzero(chosen)]

    def rounds(self, color_of: Mapping[int, int]) -> tuple[Array, Array, Array]:
        """By row: whether it is chosen in the end, its terms of context, and its probability."""
        belief = self._rows(color_of).astype(float)
        for _ in range(ROUNDS):
            odds = self._odds(self._context_terms(belief))
            belief = expit(odds) * self._assign(odds, LEAST_BELIEF)
        terms = self._context_terms(belief)
        odds = self._calibrated_odds(terms)
        return self._assign(odds, LEAST_PROBABILITY), terms, expit(odds)

    def _rows(self, color_of: Mapping[int, int]) -> Array:
        return np.array([color_of.get(vertex) for vertex in self.vertices.tolist()]) == self.colors

    def _paired(
        self, row: int | np.integer, is_shared: bool, terms: Array, probability: Array
    ) -> Paired:
        color, vertex = int(self.colors[row]), int(self.vertices[row])
        return Paired(color, vertex, float(probability[row]), is_shared, bool(terms[row, 0] > 0))

    def _odds(self, terms: Array) -> Array:
        return np.asarray(self._from_sequences + terms @ list(CONTEXT_WEIGHTS.values()))

    def _calibrated_odds(self, terms: Array) -> Array:
        intercept, slope = CALIBRATION if self._model.pair.has_proteomes else TABLE_CALIBRATION
        return intercept + slope * self._odds(terms)

    def _context_terms(self, belief: Array) -> Array:
        """In the order of `CONTEXT_WEIGHTS`. Each row counts as context by the `belief` in it."""
        context = np.flatnonzero(belief)
        of_others = belief[context] * (self.colors[:, np.newaxis] != self.colors[context])
        weight = of_others * (self.vertices[:, np.newaxis] != self.vertices[context])
        surprise, shared = self._model.ties(self.vertices, self.vertices[context])
        others = of_others.sum(axis=1)
        return np.column_stack(
            (
                np.log1p((surprise * weight).sum(axis=1)),
                np.log1p((shared * weight).sum(axis=1) / np.maximum(1, others)),
                others / max(1, self._query.instance.size - 1),
            )
        )

    def _assign(self, odds: Array, least: float) -> Array:
        """By row, whether it is among the pairs with the largest sum, of which no two share a
        protein or a position. None has a probability below `least`."""
        from scipy.optimize import linear_sum_assignment  # slow to import

        gain = odds - math.log(least / (1 - least))
        rows = np.flatnonzero(gain > 0)
        proteins, column = np.unique(self.vertices[rows], return_inverse=True)
        row_at = np.full((len(self._query.members), len(proteins)), -1)
        row_at[self.colors[rows], column] = rows
        row_at = row_at[self._query.position_colors]
        gains = np.where(row_at < 0, 0, gain[row_at])
        taken = row_at[linear_sum_assignment(gains, maximize=True)]
        return np.isin(np.arange(len(odds)), taken)

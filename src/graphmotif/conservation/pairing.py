"""The probability that a protein is a member's orthologue, and choosing the pairs by it.

It is a logistic regression on what the two sequences show, and on how the protein is tied to those
that the other members have taken. `python -m benchmarks.subunits --fit` gives the weights.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.special import expit

from graphmotif.conservation.statuses import DIVERGED_EVALUE, LEAST_PROBABILITY
from graphmotif.instances.coloring import Query
from graphmotif.records import Homologue
from graphmotif.solvers.kernel.types import Array

if TYPE_CHECKING:
    from graphmotif.conservation.model import Model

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


class Paired(NamedTuple):
    color: int
    vertex: int
    probability: float
    is_shared: bool  # the protein was chosen for another member, and serves this one too
    is_supported: bool  # it has an edge to the protein of another member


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

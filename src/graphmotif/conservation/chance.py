"""How often the same search finds as surprising a set of edges for a random query.

A random query has, in place of each member, another member of the species with about as many
candidates, so the search is as free to choose as it was. A species with few members offers too
few such queries; the candidates themselves are then replaced by proteins of about their degree.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.special import gammainc

from graphmotif.conservation.model import Model
from graphmotif.conservation.scoring import matched_vertices
from graphmotif.instances.coloring import Query
from graphmotif.records import ProteinMatch, Significance
from graphmotif.solvers.assignment.options import Options
from graphmotif.solvers.assignment.sampling import assign_each, draw_within_strata
from graphmotif.solvers.assignment.solve import make_options
from graphmotif.solvers.instance import offsets
from graphmotif.solvers.kernel.types import Array

RANDOM_MEMBERS, RANDOM_PROTEINS = "random members", "random proteins"
ENOUGH = 20  # random queries as good as the real one, after which drawing stops
FIRST_DRAWS, MOST_DRAWS_AT_ONCE = 50, 800
MOST_STRATA = 10
SMALLEST_STRATUM, CHOICES_EACH = 50, 5  # a stratum holds at least 50, and 5 for each one drawn

Draw = Callable[[int], Array]  # the vertices chosen for that many random queries


class RandomQueries:
    def __init__(self, model: Model, draws: int, seed: int) -> None:
        self._model, self._draws, self._seed = model, draws, seed

    @cached_property
    def _members(self) -> Options:
        return make_options(self._model.all_candidates)

    def test(self, query: Query, match: ProteinMatch) -> Significance:
        """The p-value is sequential, after Besag and Clifford (1991): large ones need few draws."""
        model = self._model
        searched = [model.pair.has_homologue(query.complex, member) for member in query.members]
        positions = zip(model.candidates(query), query.position_colors, strict=True)
        lists = [gains for gains, color in positions if searched[color]]
        own = make_options(lists)
        # Random queries get a short search. The real one may not gain from a longer, or another.
        quick = assign_each(model.rewards, own, np.arange(len(lists))[np.newaxis])
        reported = np.array([matched_vertices(model, match)])
        tail = max(self._tails(quick)[0], self._tails(reported)[0])

        # Its own seed keeps a complex's p-value the same in whatever batch it runs.
        random = np.random.default_rng([self._seed, zlib.crc32(query.complex.id.encode())])
        if len(model.all_candidates) >= _stratum_size(len(lists)):
            null, draw = RANDOM_MEMBERS, self._random_members(own, random)
        else:
            null, draw = RANDOM_PROTEINS, self._random_proteins(own, random)
        return Significance(1.0 if tail == 1 else self._p_value(tail, draw), null)

    def _p_value(self, tail: float, draw: Draw) -> float:
        done, as_good, step = 0, 0, FIRST_DRAWS
        while done < self._draws:
            count = min(step, self._draws - done)
            places = np.flatnonzero(self._tails(draw(count)) <= tail * (1 + 1e-9))
            if as_good + len(places) >= ENOUGH:
                return ENOUGH / (done + int(places[ENOUGH - as_good - 1]) + 1)
            done, as_good, step = (
                done + count,
                as_good + len(places),
                min(2 * step, MOST_DRAWS_AT_ONCE),
            )
        return (as_good + 1) / (done + 1)

    def _tails(self, vertex_sets: Array) -> Array:
        """The Poisson chance of as many edges among each set, given its degrees."""
        observed, expected = self._model.edges_within(vertex_sets)
        return np.where(observed > 0, gammainc(observed + (observed == 0), expected), 1.0)

    def _random_members(self, own: Options, random: np.random.Generator) -> Draw:
        pick = _stratified(np.diff(self._members.start), np.diff(own.start), random)
        return lambda count: assign_each(self._model.rewards, self._members, pick(count))

    def _random_proteins(self, own: Options, random: np.random.Generator) -> Draw:
        vertices, which = np.unique(own.vertex, return_inverse=True)
        pick = _stratified(self._model.degree, self._model.degree[vertices], random)

        def draw(count: int) -> Array:
            start = offsets(np.tile(np.diff(own.start), count))
            lists = Options(start, pick(count)[:, which].ravel(), np.tile(own.gain, count))
            problems = np.arange(len(start) - 1).reshape(count, -1)
            return assign_each(self._model.rewards, lists, problems)

        return draw


def _stratum_size(drawn: int) -> int:
    return max(SMALLEST_STRATUM, CHOICES_EACH * drawn)


def _stratified(keys: Array, wanted: Array, random: np.random.Generator) -> Draw:
    """A function that draws rows of distinct items, whose keys are close to the wanted ones."""
    items = np.lexsort((random.random(len(keys)), keys))
    strata = int(np.clip(len(keys) // _stratum_size(len(wanted)), 1, MOST_STRATA))
    bounds = np.linspace(0, len(keys), strata + 1).astype(np.int64)
    # A key that many items share may span several strata, and takes one of their places by lot.
    low, high = (np.searchsorted(keys[items], wanted, side) for side in ("left", "right"))
    places = np.minimum(low + random.random(len(wanted)) * (high - low), len(keys) - 1)
    stratum_of = np.searchsorted(bounds, places, "right") - 1
    return lambda count: draw_within_strata(
        items, bounds, stratum_of, random.random((count, len(wanted)))
    )

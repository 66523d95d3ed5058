"""How often the same search finds as surprising a set of edges for a random query.

With whole proteomes, a random query has the candidates of the real one, weak ones included, each
replaced by a protein of about its degree. So the search is as free to choose as it was, and the
test depends on nothing but the complex and the network. With a table of hits, each member is
replaced by another of the species with about as many candidates, if there are enough of those.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.special import gammainc

from graphmotif.conservation.model import Model
from graphmotif.conservation.scoring import matched_vertices
from graphmotif.instances.coloring import EVIDENCE, Query
from graphmotif.instances.reasons import FEWEST_PROTEINS
from graphmotif.records import ProteinMatch, Significance
from graphmotif.solvers.assignment.assigning import make_options
from graphmotif.solvers.assignment.descent import EMPTY, Options
from graphmotif.solvers.assignment.sampling import assign_each, draw_within_strata
from graphmotif.solvers.instance import offsets
from graphmotif.solvers.kernel.types import Array

RANDOM_MEMBERS, RANDOM_PROTEINS = "random members", "random proteins"
ENOUGH = 20  # random queries as good as the real one, after which drawing stops
FEWEST_DRAWS, BEYOND_DOUBT = 750, 1e-7  # drawing stops early at such a p-value, too
CAUTION, SMALLEST = 2.0, 1e-300
FIRST_DRAWS, MOST_DRAWS_AT_ONCE = 50, 800
# Subunits of unrelated complexes interact up to this much more often than other proteins of their
# degree, as benchmarks/subunits.py measures. A p-value from whole proteomes is raised by as much.
SUBUNIT_EXCESS = 2.0
MOST_STRATA = 10
SMALLEST_STRATUM, CHOICES_EACH = 50, 5  # a stratum holds at least 50, and 5 for each one drawn
# Random members without an edge between their candidates need no search. Looking that up takes a
# byte for each pair of members, and spares little for a large complex, which nearly always has one.
MOST_MEMBERS_IN_TABLE, LARGEST_LOOKED_UP = 5000, 40

Draw = Callable[[int], Array]  # the vertices chosen for that many random queries


class RandomQueries:
    def __init__(self, model: Model, draws: int, seed: int, objective: str = EVIDENCE) -> None:
        self._model, self._draws, self._seed = model, draws, seed
        self._is_evidence = objective == EVIDENCE

    @cached_property
    def _members(self) -> Options:
        return make_options(self._model.all_candidates)

    @cached_property
    def _are_linked(self) -> Array:
        """For two members, whether an edge joins a candidate of one to a candidate of the other."""
        graph, members = self._model.confidences, self._members
        order = len(graph.start) - 1

        def matrix(start: Array, columns: Array) -> csr_array:
            return csr_array((np.ones(len(columns), bool), columns, start), (len(start) - 1, order))

        candidates = matrix(members.start, members.vertex)
        return np.asarray((candidates @ matrix(graph.start, graph.heads) @ candidates.T).toarray())

    def test(self, query: Query, match: ProteinMatch) -> Significance | None:
        """The p-value is sequential, after Besag and Clifford (1991): large ones need few draws.

        None without a network, or if too few members have a homologue for any verdict to need it.
        """
        model = self._model
        searched = [model.pair.has_homologue(query.complex, member) for member in query.members]
        positions = zip(model.candidates(query), query.position_colors, strict=True)
        lists = [gains for gains, color in positions if searched[color]]
        is_too_few = len(lists) < min(FEWEST_PROTEINS, query.instance.size)
        if not model.pair.network_size or (self._is_evidence and is_too_few):
            return None
        own = make_options(lists)
        # Random queries get a short search. The real one may not gain from a longer, or another.
        quick = assign_each(model.rewards, own, np.arange(len(lists))[np.newaxis])
        reported = np.array([matched_vertices(model, match)])
        tail = max(self._tails(quick)[0], self._tails(reported)[0])

        # Starting anew for each complex keeps its p-value the same in whatever batch it runs.
        name = [] if self._is_evidence else [zlib.crc32(query.complex.id.encode())]
        random = np.random.default_rng([self._seed, *name])
        if model.pair.has_proteomes or len(model.all_candidates) < _stratum_size(len(lists)):
            null, draws_for = RANDOM_PROTEINS, self._random_proteins
        else:
            null, draws_for = RANDOM_MEMBERS, self._random_members
        p_value = 1.0 if tail == 1 else self._p_value(tail, draws_for(own, random))
        if model.pair.has_proteomes:
            p_value = min(1.0, SUBUNIT_EXCESS * p_value)
        return Significance(p_value, null)

    def _p_value(self, tail: float, draw: Draw) -> float:
        drawn, step = np.empty(0), FIRST_DRAWS
        while True:
            drawn = np.append(drawn, self._tails(draw(min(step, self._draws - len(drawn)))))
            as_good = np.flatnonzero(drawn <= tail * (1 + 1e-9))
            if len(as_good) >= ENOUGH:
                return ENOUGH / (int(as_good[ENOUGH - 1]) + 1)
            p_value = (len(as_good) + 1) / (len(drawn) + 1)
            if self._is_evidence and not len(as_good):
                p_value *= beyond(drawn, tail)
            if len(drawn) >= self._draws or (len(drawn) >= FEWEST_DRAWS and p_value < BEYOND_DOUBT):
                return p_value
            step = min(2 * step, MOST_DRAWS_AT_ONCE)

    def _tails(self, vertex_sets: Array) -> Array:
        """The Poisson chance of as many edges among each set, given its degrees."""
        observed, expected = self._model.edges_within(vertex_sets)
        tails, has_edges = np.ones(len(observed)), observed > 0
        tails[has_edges] = gammainc(observed[has_edges], expected[has_edges])
        return tails

    def _random_members(self, own: Options, random: np.random.Generator) -> Draw:
        pick = _stratified(np.diff(self._members.start), np.diff(own.start), random)
        rewards, members, size = self._model.rewards, self._members, len(own.start) - 1
        if size > LARGEST_LOOKED_UP or len(members.start) > MOST_MEMBERS_IN_TABLE:
            return lambda count: assign_each(rewards, members, pick(count))
        first, second = np.triu_indices(size, 1)

        def draw(count: int) -> Array:
            drawn, table = pick(count), self._are_linked
            by_position = np.ascontiguousarray(drawn.T)
            cells = (by_position * len(table))[first] + by_position[second]
            is_linked = table.take(cells).any(axis=0)
            vertices = np.full(drawn.shape, EMPTY)
            vertices[is_linked] = assign_each(rewards, members, drawn[is_linked])
            return vertices

        return draw

    def _random_proteins(self, own: Options, random: np.random.Generator) -> Draw:
        degree = self._model.degree[: self._model.pair.network_size]
        vertices, which = np.unique(own.vertex, return_inverse=True)
        inside = vertices < len(degree)  # the others have no edges, and stay as they are
        pick_inside = _stratified(degree, degree[vertices[inside]], random)
        lengths = np.diff(own.start)

        def pick(count: int) -> Array:
            """A vertex for each option."""
            outside = np.tile(vertices[~inside], (count, 1))
            return np.hstack((pick_inside(count), outside)).take(which, axis=1)

        def draw(count: int) -> Array:
            start = offsets(np.tile(lengths, count))
            lists = Options(start, pick(count).ravel(), np.tile(own.gain, count))
            problems = np.arange(len(start) - 1).reshape(count, -1)
            return assign_each(self._model.rewards, lists, problems)

        # Where each option gains and none has a rival, the search would take them all.
        is_forced = lengths.max() == 1 and len(vertices) == len(which) and own.gain.min() > 0
        return pick if is_forced else draw


def beyond(drawn: Array, tail: float) -> float:
    """How much rarer than the best of the random queries a match is that beats them all.

    On the scale -ln(tail), random queries thin out exponentially. The rate is taken from the best
    of them, and halved to err towards larger p-values.
    """
    surprise = -np.log(np.maximum(np.sort(drawn)[: ENOUGH + 1], SMALLEST))
    with_edges = surprise[surprise > 0]
    excess = with_edges[:-1] - with_edges[-1:]
    scale = CAUTION * max(1.0, excess.mean() if len(excess) else 0)
    return math.exp((math.log(max(tail, SMALLEST)) + surprise[0]) / scale)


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

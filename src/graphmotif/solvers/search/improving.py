"""The default method's policy: a best match through a short series of yes-or-no questions.

It starts from a match grown without looking back. A match is its own certificate, and that one is
often the best.
"""

from __future__ import annotations

import contextlib
import math
from dataclasses import replace
from functools import partial

import numpy as np

from graphmotif.errors import LimitError, SearchTimeout
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance, with_arcs
from graphmotif.solvers.kernel.arrays import empty, zeros
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.matching import augment, clear, new_matching
from graphmotif.solvers.kernel.types import Array, Graph, Palette
from graphmotif.solvers.reduce import useful_vertices
from graphmotif.solvers.search.branch_and_bound import search, search_by_weight
from graphmotif.solvers.search.search_state import (
    BARRED,
    BEST_SIZE,
    UNDECIDED,
    WORK,
    Goal,
    new_trail,
)
from graphmotif.solvers.sieve import oracle
from graphmotif.solvers.sieve import witness as sieve
from graphmotif.solvers.solution import certify

SLICE_WORK = 10_000_000  # steps between looks at the clock: some tens of milliseconds
PATIENCE = 200_000_000  # steps before the sieve is considered: about a second
# With weights and more insertions than these, a search that has taken so many steps is offered to
# the Steiner engine. Quicker questions never load it.
FEW_INSERTIONS, STEINER_PATIENCE = 3, 30_000_000
# Any other question about weight goes to branch and cut after so many steps, unless it has more
# pairs of a vertex and a colour than these, or the sieve is sure to answer it in fewer steps.
LINEAR_PATIENCE, MAX_LINEAR_OPTIONS, QUICK_SIEVE = 400_000_000, 5_000, 2_000_000_000
RESTART_SHARE = 0.7  # of the edges; restarts then cost a geometric series

ROOTS = 16


def best_match(instance: Instance, control: Control, *, any_match: bool = False) -> Array | None:
    """The vertices of a best match, or of the first found if `any_match`; None if there is none.

    A SearchTimeout carries the vertices of the best match so far.
    """
    control.check("searching")
    if instance.least_matched > min(instance.motif_size, instance.order):
        return None
    size = min(instance.size, instance.motif_size)
    start = np.empty(0, np.int64)
    if instance.max_weight is None:
        start = grow(instance.graph, instance.palette, size)
        is_best = len(start) == size and not instance.weighted
        if is_best or (any_match and len(start) >= instance.least_matched):
            return start

    kept = useful_vertices(instance)
    if len(kept) == 0:
        return None
    best = _Incumbent(instance.restrict(kept), control, size)
    if len(start) >= instance.least_matched:
        best.offer(np.searchsorted(kept, start))
    try:
        if instance.weighted and instance.insertions > FEW_INSERTIONS and _has_no_lists(instance):
            best.improve_or_hand_over(any_match)
        else:
            best.improve(any_match)
    except SearchTimeout as timeout:
        timeout.best = None if best.vertices is None else kept[best.vertices]
        raise
    return None if best.vertices is None else kept[best.vertices]


def lightest_match(instance: Instance, control: Control, known: Array) -> Array:
    """Like `best_match` with weights, given a match that is known to have the fewest gaps."""
    kept = np.union1d(useful_vertices(instance), known)
    best = _Incumbent(instance.restrict(kept), control, min(instance.size, instance.motif_size))
    best.offer(np.searchsorted(kept, known), whole=True)
    try:
        best.lighten()
    except SearchTimeout as timeout:
        timeout.best = kept[best.vertices]
        raise
    return np.asarray(kept[best.vertices])


class _OutOfPatience(Exception):
    """The search has used up the steps that it was allowed."""


class _Incumbent:
    """The best match so far, and the questions that would improve on it."""

    def __init__(self, instance: Instance, control: Control, size: int) -> None:
        self.instance, self.control, self.size = instance, control, size
        self.vertices: Array | None = None
        self.matched = instance.least_matched - 1
        self.insertions = 0
        self.steps_left = math.inf

    def offer(self, vertices: Array, *, whole: bool = False) -> None:
        graph, palette = self.instance.graph, self.instance.palette
        # With weights every vertex was chosen for its edges, and must stay.
        cap = len(vertices) + 1 if whole else self.size
        self.vertices, rank = _trim(graph, palette, vertices.astype(np.int64), cap)
        self.matched = min(rank, self.size)
        self.insertions = len(self.vertices) - self.matched

    def improve_or_hand_over(self, any_match: bool) -> None:
        """Search for a while, then try the Steiner engine, and search on if that leaves doubt."""
        self.steps_left = STEINER_PATIENCE
        with contextlib.suppress(_OutOfPatience):
            return self.improve(any_match)
        self.steps_left = math.inf
        from graphmotif.solvers.cheapest.weighted_find import settle_by_prices

        with contextlib.suppress(LimitError):
            if settle_by_prices(self.instance, self.control, self._offer_if_no_worse, any_match):
                return
        if not any_match or self.vertices is None:
            self.improve(any_match)

    def _offer_if_no_worse(self, vertices: Array) -> None:
        """For a match without deletions."""
        if self.matched < self.size or len(vertices) - self.size <= self.insertions:
            self.offer(vertices, whole=True)

    def improve(self, any_match: bool) -> None:
        budget = min(self.instance.insertions, self.instance.order)
        while self.matched < self.size and self._ask(self.matched + 1, budget):
            if any_match:
                return
        while self.insertions > 0 and self._ask(self.matched, self.insertions - 1):
            pass
        if self.vertices is not None and self.instance.weighted:
            self.lighten()

    def lighten(self) -> None:
        self._ask(self.matched, self.insertions, minimize=True)

    def _ask(self, matched: int, insertions: int, *, minimize: bool = False) -> bool:
        """Look for a match within these numbers, and keep it if there is one."""
        limited = self.instance.max_weight is not None
        weighted = minimize or limited
        # Without a weight limit, a match that could grow would not have the fewest deletions.
        cannot_grow = matched < self.size or self.size == self.instance.motif_size
        greedy = not weighted or (minimize and not limited and cannot_grow)
        goal = Goal(matched, insertions, self.instance.components, weighted, minimize, greedy)
        question = replace(
            self.instance, size=matched, insertions=insertions, deletions=0, weighted=weighted
        )
        before = self.vertices
        run = search_by_weight if weighted else search
        trail = new_trail(question.order, question.weight_limit)
        work, over = 0, False
        while not over:
            self.control.check("searching")
            if weighted and (lighter := _without_heavy_edges(question, trail.weight_limit[0])):
                question, trail = lighter, new_trail(question.order, trail.weight_limit[0])
                trail.status[:] = BARRED
                trail.status[useful_vertices(question)] = UNDECIDED
            if work >= PATIENCE and work >= oracle.work(question):
                # Branching has no 2^k bound. Turning to the sieve at equal cost gives it one.
                limit = float(trail.weight_limit[0])
                question = replace(question, max_weight=limit if limit < math.inf else None)
                if (vertices := sieve.best_match(question, self.control)) is not None:
                    self.offer(vertices, whole=weighted)
                break
            if self.steps_left <= 0:
                raise _OutOfPatience
            if weighted and work == LINEAR_PATIENCE and self._settle_linearly(question, minimize):
                break
            work += SLICE_WORK
            over = run(question.graph, question.palette, goal, trail, SLICE_WORK)
            self.steps_left -= int(trail.counters[WORK])
            if trail.counters[BEST_SIZE]:
                self.offer(trail.best[: trail.counters[BEST_SIZE]], whole=weighted)
        return self.vertices is not before

    def _settle_linearly(self, question: Instance, minimize: bool) -> bool:
        """Hand one question about weight to branch and cut. False if it is not suited to that."""
        if minimize:
            assert self.vertices is not None
            question = replace(question, max_weight=certify(self.instance, self.vertices).weight)
        if (
            self.size < question.motif_size
            or question.max_weight == 0
            or len(question.palette.colors) > MAX_LINEAR_OPTIONS
            or oracle.work(question) <= QUICK_SIEVE
        ):
            return False
        # That the budgets alone rule out a match is shown far sooner by the search.
        unweighted = replace(question, weighted=False, max_weight=None)
        if not minimize and best_match(unweighted, self.control, any_match=True) is None:
            return True
        from graphmotif.solvers.cheapest.weighted_find import offer_lightest

        try:
            offer_lightest(question, self.control, partial(self.offer, whole=True), not minimize)
        except LimitError:
            return False
        return True


def _has_no_lists(instance: Instance) -> bool:
    return bool(instance.list_lengths.max(initial=0) <= 1)


def _without_heavy_edges(question: Instance, limit: float) -> Instance | None:
    """The question on the edges that a match could afford, if they are few enough to start anew."""
    graph = question.graph
    light = graph.weights <= limit
    if np.count_nonzero(light) >= RESTART_SHARE * len(light):
        return None
    return replace(question, graph=with_arcs(graph, light))


@kernel
def grow(graph: Graph, palette: Palette, size: int) -> Array:
    """The largest tree, up to `size` vertices and all of them matched, from a few rare roots."""
    order = len(graph.start) - 1
    supply = zeros(len(palette.slot_start) - 1, np.int64)
    for color in palette.colors:
        supply[color] += 1
    rarest = -1
    for color in range(len(supply)):
        if supply[color] > 0 and (rarest < 0 or supply[color] < supply[rarest]):
            rarest = color

    matching = new_matching(palette)
    seen_from = zeros(order, np.int32)
    tree, best = empty(min(size, order), np.int64), empty(min(size, order), np.int64)
    best_size = attempt = 0
    for root in range(order):
        for entry in range(palette.start[root], palette.start[root + 1]):
            if palette.colors[entry] != rarest or attempt == ROOTS or best_size == size:
                continue
            attempt += 1
            clear(matching)
            augment(palette, matching, root)
            seen_from[root], tree[0] = attempt, root
            head, tail = 0, 1
            while head < tail < size:
                for arc in range(graph.start[tree[head]], graph.start[tree[head] + 1]):
                    neighbor = graph.heads[arc]
                    if tail < size and seen_from[neighbor] != attempt:
                        seen_from[neighbor] = attempt
                        if augment(palette, matching, neighbor):
                            tree[tail] = neighbor
                            tail += 1
                head += 1
            if tail > best_size:
                tree, best, best_size = best, tree, tail
    return best[:best_size]


@kernel
def _trim(graph: Graph, palette: Palette, vertices: Array, size: int) -> tuple[Array, int]:
    """Cut a match down to at most `size` matched vertices without splitting any of its trees.

    Also counts the matched vertices that are left.
    """
    waiting = zeros(len(graph.start), np.bool_)
    for vertex in vertices:
        waiting[vertex] = True
    matching = new_matching(palette)
    kept = empty(len(vertices), np.int64)
    head = tail = matched = 0
    for root in vertices:
        if waiting[root]:
            waiting[root], kept[tail] = False, root
            tail += 1
        while head < tail and matched < size:
            vertex = kept[head]
            head += 1
            matched += augment(palette, matching, vertex)
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                if waiting[graph.heads[arc]]:
                    waiting[graph.heads[arc]], kept[tail] = False, graph.heads[arc]
                    tail += 1
    return kept[:head], matched

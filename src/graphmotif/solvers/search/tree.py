"""Depth-first branch and bound: choose a vertex, and if that fails, bar it.

The search runs in slices of bounded work and keeps its place in a `Trail`, so the caller can watch
the clock between them. Matches are sought with and without weights by separate kernels, which
spares most users the compilation of the weighted one.
"""

from __future__ import annotations

from graphmotif.solvers.instance import WEIGHT_TOLERANCE
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.types import Graph, Palette
from graphmotif.solvers.search.islands import mark_indispensable
from graphmotif.solvers.search.node import Node, bound_node, complete_node, record
from graphmotif.solvers.search.state import (
    BARRED,
    CHANGED,
    CHOSEN,
    DEAD_END,
    DEPTH,
    GUESS,
    IMPLIED,
    NO_VERDICT,
    SOLVED,
    SURE_GUESS,
    UNDECIDED,
    WORK,
    Goal,
    Scratch,
    Trail,
    decide,
    new_scratch,
)
from graphmotif.solvers.search.weights import ANY_VERTEX, ISLANDS, ONLY_CHOSEN, weight_bound


@kernel
def search(graph: Graph, palette: Palette, goal: Goal, trail: Trail, work_limit: int) -> bool:
    """Go on until the work limit is reached. True if the search is over."""
    scratch = new_scratch(graph, palette)
    trail.counters[WORK] = 0
    while trail.counters[WORK] < work_limit:
        node = bound_node(graph, palette, goal, trail, scratch)
        verdict = node.verdict
        if verdict == NO_VERDICT:
            verdict = complete_node(graph, palette, goal, trail, scratch, node)
        if not _advance(graph, palette, goal, trail, scratch, verdict):
            return True
    return False


@kernel
def search_by_weight(
    graph: Graph, palette: Palette, goal: Goal, trail: Trail, work_limit: int
) -> bool:
    """As `search`, for matches within `trail.weight_limit`."""
    scratch = new_scratch(graph, palette)
    trail.counters[WORK] = 0
    while trail.counters[WORK] < work_limit:
        node = bound_node(graph, palette, goal, trail, scratch)
        verdict = node.verdict
        if verdict == NO_VERDICT:
            verdict = _weigh(graph, palette, goal, trail, scratch, node)
        if not _advance(graph, palette, goal, trail, scratch, verdict):
            return True
    return False


@kernel
def _weigh(
    graph: Graph, palette: Palette, goal: Goal, trail: Trail, scratch: Scratch, node: Node
) -> int:
    counts = (node.chosen, node.missing, node.islands)
    for scope in (ONLY_CHOSEN, ANY_VERTEX if node.budget > 0 else ISLANDS):
        if scope == ONLY_CHOSEN and node.missing > 0:
            continue
        weight = weight_bound(graph, palette, goal, trail, scratch, counts, scope)
        fits = weight <= trail.weight_limit[0] and weight < float("inf")
        if scope == ONLY_CHOSEN and fits:
            record(trail, scratch, node.chosen)
            if not goal.minimize or weight == 0:
                return SOLVED
            trail.weight_limit[0] = weight * (1 - WEIGHT_TOLERANCE)
        elif scope != ONLY_CHOSEN and not fits:
            return DEAD_END
    return complete_node(graph, palette, goal, trail, scratch, node)


@helper
def _advance(
    graph: Graph, palette: Palette, goal: Goal, trail: Trail, scratch: Scratch, verdict: int
) -> bool:
    """Move to the next node. False if there is none."""
    if verdict >= 0:
        sure = goal.greedy and mark_indispensable(palette, trail, scratch) == scratch.seen[verdict]
        decide(trail, verdict, CHOSEN, SURE_GUESS if sure else GUESS)
        return True
    if verdict != DEAD_END:
        return verdict == CHANGED
    while trail.counters[DEPTH] > 0:
        trail.counters[DEPTH] -= 1
        vertex, reason = trail.vertices[trail.counters[DEPTH]], trail.reasons[trail.counters[DEPTH]]
        trail.status[vertex] = UNDECIDED
        if reason == IMPLIED:
            continue
        decide(trail, vertex, BARRED, IMPLIED)
        if reason == SURE_GUESS:
            # A match with a neighbour of this vertex could have taken it in, so there is none.
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                if trail.status[graph.heads[arc]] == UNDECIDED:
                    decide(trail, graph.heads[arc], BARRED, IMPLIED)
        return True
    return False

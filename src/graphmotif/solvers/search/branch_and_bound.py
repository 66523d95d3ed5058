"""Depth-first branch and bound: choose a vertex, and if that fails, bar it.

The search runs in slices of bounded work and keeps its place in a `Trail`, so the caller can watch
the clock between them. Matches are sought with and without weights by separate kernels, which
spares most users the compilation of the weighted one. Both look at a node with `_bound_node`, and
then with `_complete_node`.
"""

from __future__ import annotations

from typing import NamedTuple

from graphmotif.solvers.instance import WEIGHT_TOLERANCE
from graphmotif.solvers.kernel.jit import allocating_helper, helper, kernel
from graphmotif.solvers.kernel.matching import augment, clear, copy_into, has_any, mark_open
from graphmotif.solvers.kernel.types import Graph, Palette
from graphmotif.solvers.search.branching import (
    MANY,
    attach_leaves,
    nearest_neighbor,
    scarcest_vertex,
    step_towards_others,
    tightest_piece,
)
from graphmotif.solvers.search.rank_bounds import (
    choose_indispensable,
    label_islands,
    list_connectors,
    mark_indispensable,
    match_islands,
    pick_connector,
    score_gains,
    sum_of_largest,
)
from graphmotif.solvers.search.search_state import (
    BARRED,
    BEST_SIZE,
    CHANGED,
    CHOSEN,
    DEAD_END,
    DEPTH,
    GUESS,
    IMPLIED,
    NO_ISLAND,
    NO_VERDICT,
    SOLVED,
    SURE_GUESS,
    UNDECIDED,
    UNLABELLED,
    WORK,
    Goal,
    Scratch,
    Trail,
    decide,
    new_scratch,
)
from graphmotif.solvers.search.weight_bound import ANY_VERTEX, ISLANDS, ONLY_CHOSEN, weight_bound

SCARCE = 6  # vertices of a colour, up to which trying each beats growing by light edges


@kernel
def search(graph: Graph, palette: Palette, goal: Goal, trail: Trail, work_limit: int) -> bool:
    """Go on until the work limit is reached. True if the search is over."""
    scratch = new_scratch(graph, palette)
    trail.counters[WORK] = 0
    while trail.counters[WORK] < work_limit:
        node = _bound_node(graph, palette, goal, trail, scratch)
        verdict = node.verdict
        if verdict == NO_VERDICT:
            verdict = _complete_node(graph, palette, goal, trail, scratch, node)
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
        node = _bound_node(graph, palette, goal, trail, scratch)
        verdict = node.verdict
        if verdict == NO_VERDICT:
            verdict = _weigh(graph, palette, goal, trail, scratch, node)
        if not _advance(graph, palette, goal, trail, scratch, verdict):
            return True
    return False


@allocating_helper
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
            _record(trail, scratch, node.chosen)
            if not goal.minimize or weight == 0:
                return SOLVED
            trail.weight_limit[0] = weight * (1 - WEIGHT_TOLERANCE)
        elif scope != ONLY_CHOSEN and not fits:
            return DEAD_END
    return _complete_node(graph, palette, goal, trail, scratch, node)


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


class Node(NamedTuple):
    verdict: int  # a vertex to branch on, DEAD_END, CHANGED or NO_VERDICT
    chosen: int
    missing: int  # rank that the chosen vertices lack
    budget: int  # insertions left
    islands: int


@helper
def _collect(palette: Palette, goal: Goal, trail: Trail, scratch: Scratch) -> tuple[int, int, int]:
    """List the chosen vertices, then the free ones. Counts both, and the rank of the chosen."""
    clear(scratch.own)
    chosen = rank = free = 0
    for vertex in trail.vertices[: trail.counters[DEPTH]]:
        if trail.status[vertex] == CHOSEN:
            scratch.chosen[chosen], scratch.island_of[vertex] = vertex, UNLABELLED
            chosen += 1
            rank += augment(palette, scratch.own, vertex)
    trail.counters[WORK] += trail.counters[DEPTH] + 20 * len(scratch.colored) + 200
    if goal.weighted and rank >= goal.matched:
        return chosen, 0, goal.matched
    mark_open(palette, scratch.own, scratch.free_color)
    for vertex in scratch.colored:
        if trail.status[vertex] == UNDECIDED and has_any(palette, vertex, scratch.free_color):
            scratch.chosen[chosen + free], scratch.island_of[vertex] = vertex, UNLABELLED
            free += 1
    return chosen, free, rank


@helper
def _bound_node(graph: Graph, palette: Palette, goal: Goal, trail: Trail, scratch: Scratch) -> Node:
    """Apply the bounds on rank. NO_VERDICT means that free vertices alone might do."""
    for vertex in scratch.members[: scratch.labelled[0]]:
        scratch.island_of[vertex] = NO_ISLAND
    chosen, free, rank = _collect(palette, goal, trail, scratch)
    budget = goal.insertions - (chosen - rank)
    everywhere = budget > 0 or goal.components > 1 or chosen == 0
    anchored, islands = label_islands(graph, trail, scratch, chosen, free, everywhere)
    scratch.labelled[0] = scratch.island_start[islands]
    verdict = DEAD_END
    if budget > 0 or (budget == 0 and anchored <= goal.components):
        counts = (chosen, anchored, islands)
        verdict = _bound_rank(graph, palette, goal, trail, scratch, counts, rank, budget)
    return Node(verdict, chosen, goal.matched - rank, budget, islands)


@helper
def _bound_rank(
    graph: Graph,
    palette: Palette,
    goal: Goal,
    trail: Trail,
    scratch: Scratch,
    counts: tuple[int, int, int],
    rank: int,
    budget: int,
) -> int:
    chosen, anchored, islands = counts
    copy_into(scratch.trial, scratch.own)
    reached = rank + match_islands(palette, trail, scratch, 0, anchored, scratch.trial)
    copy_into(scratch.whole, scratch.trial)
    slack = reached + match_islands(palette, trail, scratch, anchored, islands, scratch.whole)
    slack -= goal.matched
    if slack < 0:
        return DEAD_END
    if slack == 0 or goal.greedy:
        stamp = mark_indispensable(palette, trail, scratch)
        if choose_indispensable(graph, trail, scratch, chosen, stamp, slack == 0):
            return CHANGED

    more_trees = goal.components - 1
    missing_touches = anchored - more_trees if anchored > goal.components else 0
    if chosen == 0 or (reached >= goal.matched and missing_touches == 0):
        return NO_VERDICT
    connectors = list_connectors(graph, trail, scratch, anchored, islands)
    mark_open(palette, scratch.trial, scratch.wanted_color)
    score_gains(palette, trail, scratch, anchored, islands)
    for island in range(islands):
        scratch.queue[island] = island
    if budget == 0:
        more_trees = goal.components - anchored
    reached += sum_of_largest(
        scratch.island_gain, scratch.queue[:islands], more_trees, scratch.largest
    )[0]
    if reached >= goal.matched and missing_touches == 0:
        return NO_VERDICT
    if budget == 0:
        return DEAD_END
    return pick_connector(
        graph,
        trail,
        scratch,
        (anchored, islands, connectors),
        max(0, goal.matched - reached),
        missing_touches,
        budget,
        goal.components == 1,
    )


@helper
def _record(trail: Trail, scratch: Scratch, size: int) -> None:
    for position in range(size):
        trail.best[position] = scratch.chosen[position]
    trail.counters[BEST_SIZE] = size


@helper
def _complete_node(
    graph: Graph, palette: Palette, goal: Goal, trail: Trail, scratch: Scratch, node: Node
) -> int:
    """Record a match if the chosen vertices and some leaves are one; else pick a vertex."""
    pieces, options, piece = tightest_piece(graph, trail, scratch, node.chosen)
    if goal.weighted:
        copy_into(scratch.trial, scratch.own)
        missing = node.missing
    else:
        leaves = attach_leaves(graph, palette, trail, scratch, node.chosen)
        missing = node.missing - leaves
        if missing <= 0 and pieces <= goal.components:
            _record(trail, scratch, node.chosen + leaves)
            return SOLVED
    supply, vertex = MANY, DEAD_END
    if missing > 0:
        supply, vertex = scarcest_vertex(graph, palette, trail, scratch, node.islands)
    if pieces > goal.components and piece >= 0 and options <= supply:
        return step_towards_others(graph, trail, scratch, node.chosen, piece)
    if goal.weighted and SCARCE < supply < MANY:
        # In Prim's order each edge taken is sure to be in the tree, so the bound counts it in full.
        nearest = nearest_neighbor(graph, trail, scratch, node.chosen, False)
        vertex = vertex if nearest == DEAD_END else nearest
    if vertex == DEAD_END and node.budget > 0:
        return nearest_neighbor(graph, trail, scratch, node.chosen, True)
    return vertex

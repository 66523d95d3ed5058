"""Looking at one node of the search tree, for what holds with and without weights."""

from __future__ import annotations

from typing import NamedTuple

from graphmotif.solvers.kernel.jit import helper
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
from graphmotif.solvers.search.connectors import (
    list_connectors,
    pick_connector,
    score_gains,
    sum_of_largest,
)
from graphmotif.solvers.search.islands import (
    choose_indispensable,
    label_islands,
    mark_indispensable,
    match_islands,
)
from graphmotif.solvers.search.state import (
    BEST_SIZE,
    CHANGED,
    CHOSEN,
    DEAD_END,
    DEPTH,
    NO_ISLAND,
    NO_VERDICT,
    SOLVED,
    UNDECIDED,
    UNLABELLED,
    WORK,
    Goal,
    Scratch,
    Trail,
)

SCARCE = 6  # vertices of a colour, up to which trying each beats growing by light edges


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
def bound_node(graph: Graph, palette: Palette, goal: Goal, trail: Trail, scratch: Scratch) -> Node:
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
def record(trail: Trail, scratch: Scratch, size: int) -> None:
    for position in range(size):
        trail.best[position] = scratch.chosen[position]
    trail.counters[BEST_SIZE] = size


@helper
def complete_node(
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
            record(trail, scratch, node.chosen + leaves)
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

"""The two bounds on how many vertices a node of the search could still match.

The first is the rank of everything that the chosen vertices could reach. The second is what the
remaining insertions could bring at most.

A connector is a paid vertex beside an island. Rank is submodular, so a few connectors bring no more
together than the sum of what each brings alone. Each connector has three scores: the rank it adds,
the islands with chosen vertices that it touches, and the sum of the two.
"""

from __future__ import annotations

from graphmotif.solvers.kernel.jit import helper
from graphmotif.solvers.kernel.matching import Matching, augment, has_any
from graphmotif.solvers.kernel.types import Array, Graph, Palette
from graphmotif.solvers.search.search_state import (
    BARRED,
    CHANGED,
    CHOSEN,
    DEAD_END,
    IMPLIED,
    NO_ISLAND,
    UNDECIDED,
    UNLABELLED,
    WORK,
    Scratch,
    Trail,
    decide,
    degree,
    new_stamp,
)

RANK, TOUCHES, BOTH = 0, 1, 2


@helper
def label_islands(
    graph: Graph, trail: Trail, scratch: Scratch, seeds: int, free: int, everywhere: bool
) -> tuple[int, int]:
    """Label the islands of the chosen vertices and, if asked, the others. Counts both and all.

    `scratch.chosen` holds `seeds` chosen vertices followed by `free` free ones, all UNLABELLED.
    """
    island_of, members = scratch.island_of, scratch.members
    islands = anchored = tail = 0
    for position in range(seeds + free):
        seed = scratch.chosen[position]
        if island_of[seed] != UNLABELLED:
            continue
        if position >= seeds and not everywhere:
            island_of[seed] = NO_ISLAND
            continue
        head = tail
        island_of[seed], members[tail] = islands, seed
        tail += 1
        while head < tail:
            vertex = members[head]
            head += 1
            trail.counters[WORK] += degree(graph, vertex)
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                neighbor = graph.heads[arc]
                if island_of[neighbor] == UNLABELLED:
                    island_of[neighbor], members[tail] = islands, neighbor
                    tail += 1
        islands += 1
        anchored += position < seeds
        scratch.island_start[islands] = tail
    return anchored, islands


@helper
def match_islands(
    palette: Palette, trail: Trail, scratch: Scratch, first: int, last: int, matching: Matching
) -> int:
    """Add the free vertices of a range of islands to a matching; return the gain in rank."""
    gain = 0
    for position in range(scratch.island_start[first], scratch.island_start[last]):
        vertex = scratch.members[position]
        if trail.status[vertex] == UNDECIDED:
            gain += augment(palette, matching, vertex)
    return gain


@helper
def mark_indispensable(palette: Palette, trail: Trail, scratch: Scratch) -> int:
    """Stamp the undecided vertices that every largest matching uses; return the stamp."""
    stamp = new_stamp(trail)
    whole = scratch.whole
    for color in range(len(whole.used)):
        if not whole.contested[color]:
            first = palette.slot_start[color]
            for slot in range(first, first + whole.used[color]):
                if trail.status[whole.holder[slot]] == UNDECIDED:
                    scratch.seen[whole.holder[slot]] = stamp
    return stamp


@helper
def choose_indispensable(
    graph: Graph, trail: Trail, scratch: Scratch, chosen: int, stamp: int, anywhere: bool
) -> bool:
    """Choose the stamped vertices: all of them, or those that hang on to the chosen ones."""
    count = chosen
    if anywhere:
        for vertex in scratch.colored:
            if scratch.seen[vertex] == stamp:
                decide(trail, vertex, CHOSEN, IMPLIED)
                count += 1
        return count > chosen
    head = 0
    while head < count:
        vertex = scratch.chosen[head]
        head += 1
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbor = graph.heads[arc]
            if scratch.seen[neighbor] == stamp and trail.status[neighbor] == UNDECIDED:
                decide(trail, neighbor, CHOSEN, IMPLIED)
                scratch.chosen[count] = neighbor
                count += 1
    return count > chosen


@helper
def list_connectors(
    graph: Graph, trail: Trail, scratch: Scratch, anchored: int, islands: int
) -> int:
    """Fill in the contacts of each island and the TOUCHES scores; count the connectors."""
    before = new_stamp(trail)
    contacts = connectors = 0
    for island in range(islands):
        stamp = new_stamp(trail)
        for position in range(scratch.island_start[island], scratch.island_start[island + 1]):
            vertex = scratch.members[position]
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                paid = graph.heads[arc]
                if scratch.seen[paid] == stamp or trail.status[paid] != UNDECIDED:
                    continue
                if scratch.island_of[paid] != NO_ISLAND:
                    continue
                if scratch.seen[paid] < before:
                    scratch.connectors[connectors] = paid
                    scratch.scores[RANK, paid] = scratch.scores[TOUCHES, paid] = 0
                    connectors += 1
                scratch.seen[paid] = stamp
                scratch.scores[TOUCHES, paid] += island < anchored
                scratch.contacts[contacts] = paid
                contacts += 1
        scratch.contact_start[island + 1] = contacts
    trail.counters[WORK] += 6 * contacts
    return connectors


@helper
def _leader(family: Array, color: int) -> int:
    while family[color] != color:
        family[color] = family[family[color]]
        color = family[color]
    return color


@helper
def _join_wanted(palette: Palette, scratch: Scratch, vertex: int) -> int:
    """Put the wanted colours of a vertex in one family; return it, or -1 if there are none."""
    leader = -1
    for entry in range(palette.start[vertex], palette.start[vertex + 1]):
        if scratch.wanted_color[palette.colors[entry]]:
            other = _leader(scratch.family, palette.colors[entry])
            if leader < 0:
                leader = other
            scratch.family[other] = leader
    return leader


@helper
def _group_families(palette: Palette, scratch: Scratch, anchored: int, islands: int) -> None:
    """Split the wanted colours into families that no vertex straddles, and list their vertices.

    However many paralogues a connector reaches, they add at most the rank of their family.
    """
    reached, whole = scratch.trial, scratch.whole
    for color in range(len(scratch.family)):
        scratch.family[color], scratch.family_head[color], scratch.family_rank[color] = color, -1, 0
    for color in range(len(scratch.family)):
        first = palette.slot_start[color]
        for slot in range(first, first + reached.used[color]):
            _join_wanted(palette, scratch, reached.holder[slot])
    outside = range(scratch.island_start[anchored], scratch.island_start[islands])
    for position in outside:
        _join_wanted(palette, scratch, scratch.members[position])
    for position in outside:
        vertex = scratch.members[position]
        if has_any(palette, vertex, scratch.wanted_color):
            leader = _join_wanted(palette, scratch, vertex)
            scratch.next_in_family[vertex] = scratch.family_head[leader]
            scratch.family_head[leader] = vertex
    for color in range(len(scratch.family)):
        gain = whole.used[color] - reached.used[color]
        scratch.family_rank[_leader(scratch.family, color)] += gain


@helper
def score_gains(
    palette: Palette, trail: Trail, scratch: Scratch, anchored: int, islands: int
) -> None:
    """Bound the rank that each island, and each connector, would add to the anchored islands."""
    _group_families(palette, scratch, anchored, islands)
    for island in range(islands):
        scratch.island_gain[island] = 0
    for leader in range(len(scratch.family)):
        stamp = new_stamp(trail)
        rank, vertex = scratch.family_rank[leader], scratch.family_head[leader]
        while vertex >= 0:
            island, run = scratch.island_of[vertex], 0
            while vertex >= 0 and scratch.island_of[vertex] == island:
                run += 1
                vertex = scratch.next_in_family[vertex]
            scratch.island_gain[island] += min(run, rank)
            for contact in range(scratch.contact_start[island], scratch.contact_start[island + 1]):
                paid = scratch.contacts[contact]
                if scratch.seen[paid] != stamp:
                    scratch.seen[paid], scratch.share[paid] = stamp, 0
                added = min(run, rank - scratch.share[paid])
                scratch.share[paid] += added
                scratch.scores[RANK, paid] += added


@helper
def sum_of_largest(values: Array, where: Array, count: int, largest: Array) -> tuple[int, int]:
    """The sum of the `count` largest of `values[where]`, and of all but the last of those."""
    kept = 0
    for index in where:
        value = values[index]
        if kept < count:
            kept += 1
        elif kept == 0 or value <= largest[kept - 1]:
            continue
        position = kept - 1
        while position > 0 and largest[position - 1] < value:
            largest[position] = largest[position - 1]
            position -= 1
        largest[position] = value
    total = 0
    for position in range(kept):
        total += largest[position]
    return total, total - (largest[kept - 1] if 0 < kept == count else 0)


@helper
def _is_viable(scratch: Scratch, paid: int, least: tuple[int, int, int]) -> bool:
    scores = scratch.scores
    return bool(
        scores[RANK, paid] >= least[RANK]
        and scores[TOUCHES, paid] >= least[TOUCHES]
        and scores[BOTH, paid] >= least[BOTH]
    )


@helper
def _best_viable(
    graph: Graph,
    scratch: Scratch,
    candidates: Array,
    least: tuple[int, int, int],
    kind: int,
    floor: int,
) -> tuple[int, int]:
    """Count the viable candidates whose score of one kind reaches `floor`, and pick the best."""
    count, best, best_key = 0, DEAD_END, (-1, -1)
    for paid in candidates:
        if scratch.scores[kind, paid] >= floor and _is_viable(scratch, paid, least):
            count += 1
            key = (int(scratch.scores[BOTH, paid]), degree(graph, paid))
            if key > best_key:
                best, best_key = paid, key
    return count, best


@helper
def pick_connector(
    graph: Graph,
    trail: Trail,
    scratch: Scratch,
    counts: tuple[int, int, int],
    missing_rank: int,
    missing_touches: int,
    budget: int,
    one_tree: bool,
) -> int:
    """Branch within the smallest set of connectors of which one must be chosen."""
    anchored, islands, connector_count = counts
    connectors, scores = scratch.connectors[:connector_count], scratch.scores
    for paid in connectors:
        scores[BOTH, paid] = scores[RANK, paid] + scores[TOUCHES, paid]
    needs = (missing_rank, missing_touches, missing_rank + max(missing_touches, int(one_tree)))
    for kind in range(3):
        total, others = sum_of_largest(scores[kind], connectors, budget, scratch.largest)
        if total < needs[kind]:
            return DEAD_END
        scratch.supply_of_others[kind] = others
    rest = scratch.supply_of_others
    # What a connector must bring even if the others are the best there are.
    least = (needs[RANK] - rest[RANK], needs[TOUCHES] - rest[TOUCHES], needs[BOTH] - rest[BOTH])

    fewest, choice = connector_count + 1, DEAD_END
    for kind in range(3):
        if needs[kind] > 0:
            fair_share = -(-needs[kind] // budget)
            count, best = _best_viable(graph, scratch, connectors, least, kind, fair_share)
            if count < fewest:
                fewest, choice = count, best
    if not one_tree:
        return choice

    changed = False
    for island in range(islands):
        beside = scratch.contacts[scratch.contact_start[island] : scratch.contact_start[island + 1]]
        count, best = _best_viable(graph, scratch, beside, least, RANK, 0)
        if island < anchored and count < fewest:
            fewest, choice = count, best
        if fewest == 0:
            return DEAD_END
        if island >= anchored and count == 0:
            for position in range(scratch.island_start[island], scratch.island_start[island + 1]):
                decide(trail, scratch.members[position], BARRED, IMPLIED)
            changed = True
    return CHANGED if changed else choice

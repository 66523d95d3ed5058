"""Matching vertices to the slots of the motif, one vertex at a time.

The rank of a vertex set is the size of its largest matching. Matchable sets form a matroid, so
vertices can be added in any order and one that is matched stays matched.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from graphmotif.solvers.kernel.arrays import zeros
from graphmotif.solvers.kernel.jit import allocating_helper, helper
from graphmotif.solvers.kernel.types import Array, Palette


class Matching(NamedTuple):
    holder: Array  # the vertex in each slot; a colour fills its slots in order
    used: Array  # filled slots of each colour
    contested: Array  # colours that a rejected vertex could reach; they never free up again
    queue: Array
    via_slot: Array
    via_color: Array


@allocating_helper
def new_matching(palette: Palette) -> Matching:
    per_color = zeros((5, len(palette.slot_start) - 1), np.int32)
    holder = zeros(palette.slot_start[-1], np.int32)
    return Matching(holder, per_color[0], per_color[1], per_color[2], per_color[3], per_color[4])


@helper
def clear(matching: Matching) -> None:
    for color in range(len(matching.used)):
        matching.used[color] = 0
        matching.contested[color] = False


@helper
def copy_into(target: Matching, source: Matching) -> None:
    for slot in range(len(source.holder)):
        target.holder[slot] = source.holder[slot]
    for color in range(len(source.used)):
        target.used[color] = source.used[color]
        target.contested[color] = source.contested[color]


@helper
def augment(palette: Palette, matching: Matching, vertex: int) -> bool:
    """Match one more vertex, moving others aside if need be. False if the rank cannot grow."""
    holder, used, contested, queue, via_slot, via_color = matching
    slot_start = palette.slot_start
    queued = head = 0
    # Breadth first over the holders that could move; slot -1 stands for the new vertex.
    color, slot, mover = -1, -1, vertex
    while True:
        for entry in range(palette.start[mover], palette.start[mover + 1]):
            wanted = palette.colors[entry]
            if contested[wanted]:
                continue
            vacancy = slot_start[wanted] + used[wanted]
            if vacancy < slot_start[wanted + 1]:
                used[wanted] += 1
                while slot >= 0:
                    holder[vacancy] = holder[slot]
                    vacancy, slot, color = slot, via_slot[color], via_color[color]
                holder[vacancy] = vertex
                for position in range(queued):
                    contested[queue[position]] = False
                return True
            contested[wanted] = True
            via_slot[wanted], via_color[wanted] = slot, color
            queue[queued] = wanted
            queued += 1
        slot += 1
        if color < 0 or slot == slot_start[color + 1]:
            if head == queued:
                return False
            color = queue[head]
            head += 1
            slot = slot_start[color]
        mover = holder[slot]


@helper
def has_any(palette: Palette, vertex: int, marked: Array) -> bool:
    for entry in range(palette.start[vertex], palette.start[vertex + 1]):
        if marked[palette.colors[entry]]:
            return True
    return False


@helper
def mark_open(palette: Palette, matching: Matching, is_open: Array) -> None:
    """Mark the colours that can make room. A vertex raises the rank iff it has one of them."""
    slot_start = palette.slot_start
    for color in range(len(is_open)):
        is_open[color] = slot_start[color] + matching.used[color] < slot_start[color + 1]
    changed = True
    while changed:
        changed = False
        for color in range(len(is_open)):
            if is_open[color] or matching.contested[color]:
                continue
            for slot in range(slot_start[color], slot_start[color + 1]):
                if has_any(palette, matching.holder[slot], is_open):
                    is_open[color] = changed = True
                    break

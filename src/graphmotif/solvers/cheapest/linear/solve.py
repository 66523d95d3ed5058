"""Branch and cut: where the tightened programme still uses a vertex in part, try both ways."""

from __future__ import annotations

import heapq
import math
from typing import NamedTuple

from graphmotif.errors import LimitError
from graphmotif.solvers.cheapest.incumbent import Incumbent
from graphmotif.solvers.cheapest.linear.relaxation import Relaxation
from graphmotif.solvers.control import Control

MAX_OPTIONS = 200_000  # pairs of a vertex and a colour, each of which is a column
MAX_WAITING = 200_000  # branches; beyond these the search goes depth first, which needs no memory
MOST_DOUBTFUL = 0.6  # degree of use; above a half, since barring such a vertex tells more


class _Branch(NamedTuple):
    bound: float
    negated_depth: int  # of equal bounds, the deepest goes first
    decisions: tuple[tuple[int, bool], ...]  # a vertex, and whether it is used


def branch_and_cut(best: Incumbent, control: Control) -> None:
    if len(best.question.prices.match) > MAX_OPTIONS:
        raise LimitError(f"at most {MAX_OPTIONS:,} pairs of a vertex and a colour can be priced")
    relaxation = Relaxation(best, control)
    waiting, stack = [_Branch(best.lower_bound, 0, ())], list[_Branch]()
    while (waiting or stack) and not best.is_settled:
        branch = stack.pop() if stack else heapq.heappop(waiting)
        elsewhere = min((other.bound for other in waiting[:1] + stack), default=math.inf)
        bound, degrees = relaxation.tighten(dict(branch.decisions), branch.bound, elsewhere)
        if bound >= best.cutoff or not degrees:
            continue
        vertex = min(degrees, key=lambda vertex: abs(degrees[vertex] - MOST_DOUBTFUL))
        for is_used in (False, True):
            half = _Branch(bound, branch.negated_depth - 1, (*branch.decisions, (vertex, is_used)))
            if len(waiting) < MAX_WAITING:
                heapq.heappush(waiting, half)
            else:
                stack.append(half)
    best.raise_bound(best.cost)

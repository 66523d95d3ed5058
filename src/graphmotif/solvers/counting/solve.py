"""The default ways to count and list exact matches."""

from __future__ import annotations

import math
from collections.abc import Iterator

from graphmotif.solvers.control import Control
from graphmotif.solvers.counting import kirchhoff, recurrence
from graphmotif.solvers.counting.enumeration import Enumeration
from graphmotif.solvers.counting.modular import MAX_COLORS
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.reduce import useful_vertices
from graphmotif.solvers.search.solve import best_match

BATCH_ROWS = 1024
QUICK_WORK = 200_000  # steps of the recurrence that cost less than trying anything else
LISTING_SHARE = 0.1  # of the recurrence's steps, spent on hoping that occurrences are few


def vertex_sets(instance: Instance, control: Control) -> Iterator[Array]:
    kept = useful_vertices(instance)
    core = instance.restrict(kept)
    if _has_match(core, control):
        for batch in Enumeration(core, control).batches(BATCH_ROWS):
            yield from kept[batch]


def count_vertex_sets(instance: Instance, control: Control) -> int:
    core = instance.restrict(useful_vertices(instance))
    return Enumeration(core, control).count() if _has_match(core, control) else 0


def count_trees(instance: Instance, control: Control) -> int:
    """By Kirchhoff's theorem on each occurrence while these are few, else by the recurrence."""
    core = instance.restrict(useful_vertices(instance))
    if core.order == 0:
        return 0
    has_recurrence = core.is_colorful and core.size <= MAX_COLORS
    alternative = recurrence.work(core) if has_recurrence else math.inf
    if alternative > QUICK_WORK:
        if not _has_match(core, control):
            return 0
        total = _count_by_listing(core, control, LISTING_SHARE * alternative)
        if total is not None:
            return total
    return recurrence.count_colorful(core, control)


def _count_by_listing(instance: Instance, control: Control, work_limit: float) -> int | None:
    enumeration = Enumeration(instance, control)
    total = work = 0
    for batch in enumeration.batches(BATCH_ROWS):
        work += len(batch) * kirchhoff.set_work(instance.size)
        if work + enumeration.work > work_limit:
            return None
        total += kirchhoff.spanning_trees(instance.graph, batch, control)
    return total


def _has_match(instance: Instance, control: Control) -> bool:
    """The search refutes far faster than enumeration runs dry."""
    return best_match(instance, control, any_match=True) is not None

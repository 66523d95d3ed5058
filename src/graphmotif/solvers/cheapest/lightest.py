"""The lightest match within fixed budgets, for `find` and `exists` with weights."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from graphmotif.errors import SearchTimeout
from graphmotif.solvers.cheapest.incumbent import Target
from graphmotif.solvers.cheapest.question import Prices, Question
from graphmotif.solvers.cheapest.solve import cheapest_solution
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.types import Array

MARGIN = 1e-6  # above the limit, so that a match which just meets it is not lost to rounding


def offer_lightest(
    instance: Instance, control: Control, offer: Callable[[Array], None], any_match: bool
) -> None:
    """Offer the lightest match of `size` or more colours within `max_weight`, if there is one.

    With `any_match` the first one will do. On a timeout the best so far is offered.
    """
    limit, colors = instance.weight_limit, instance.motif_size
    budgets = replace(instance, size=colors, deletions=colors - instance.size, max_weight=None)
    free = Prices(
        match=np.zeros(len(instance.palette.colors)),
        insertion=np.zeros(instance.order),
        deletion=np.zeros(len(instance.multiplicity)),
        component=0.0,
    )
    target = Target(below=limit * (1 + MARGIN), enough=limit if any_match else 0.0)
    found = None
    try:
        found = cheapest_solution(Question(budgets, free), control, target)
    except SearchTimeout as timeout:
        found = timeout.best
        raise
    finally:
        if found is not None and found.cost <= limit:
            offer(np.array(found.vertices))

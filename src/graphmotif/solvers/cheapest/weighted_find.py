"""The weighted questions of `find` and `exists`, restated as questions about the cheapest match.

One is the lightest match within fixed budgets. The other is the Steiner tree with the fewest
insertions, then the least weight.

A price on each insertion trades insertions against weight. A tree that is cheapest at some price is
the lightest with so few insertions, and the line through it bounds all other trees.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from graphmotif.errors import SearchTimeout
from graphmotif.solvers.cheapest.priced_match import PricedSolution, Target
from graphmotif.solvers.cheapest.priced_question import Prices, Question
from graphmotif.solvers.cheapest.proving import cheapest_solution
from graphmotif.solvers.cheapest.steiner_trees import is_steiner_like
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import WEIGHT_TOLERANCE, Instance
from graphmotif.solvers.kernel.types import Array

MARGIN = 1e-6  # above the limit, so that a match which just meets it is not lost to rounding

MAX_SIZE = 25  # beyond it the Steiner engine is no surer to finish than the default search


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


def settle_by_prices(
    instance: Instance, control: Control, offer: Callable[[Array], None], any_match: bool
) -> bool:
    """Offer matches without deletions, each better than the last. False if more is to be done.

    True means that the last is the best, that `any_match` is met, or that there is no match.
    """
    is_whole_motif = instance.size == instance.motif_size <= MAX_SIZE
    if not (is_whole_motif and is_steiner_like(_question(instance, 0.0))):
        return False

    def fits(tree: PricedSolution) -> bool:
        return tree.insertions <= instance.insertions and _weight(tree) <= instance.weight_limit

    def cheapest(insertion_cost: float) -> PricedSolution | None:
        try:
            target = Target(tolerance=WEIGHT_TOLERANCE)
            return cheapest_solution(_question(instance, insertion_cost), control, target)
        except SearchTimeout as timeout:
            if not offered and timeout.best is not None and fits(timeout.best):
                offer(np.array(timeout.best.vertices))
            raise

    offered = False
    none_is_final = instance.deletions == 0
    light = cheapest(0.0)
    if light is None or _weight(light) > instance.weight_limit:
        return none_is_final
    if offered := fits(light):
        offer(np.array(light.vertices))
        if any_match:
            return True
    # At a price above the weight of any tree that is no larger, insertions count first.
    heaviest = float(instance.graph.weights.max())
    small = cheapest(len(light.vertices) * heaviest or 1.0)
    assert small is not None
    if small.insertions > instance.insertions:
        return none_is_final
    if fits(small):
        offer(np.array(small.vertices))
        return True

    # The weight limit lies between the two. Close in on it along the cheapest trees.
    while light.insertions > small.insertions:
        price = (_weight(small) - _weight(light)) / (light.insertions - small.insertions)
        between = cheapest(price)
        assert between is not None
        if not small.insertions < between.insertions < light.insertions:
            spared = math.floor((instance.weight_limit - _weight(light)) / price)
            fewest = max(light.insertions - spared, small.insertions + 1)
            if fewest > instance.insertions:
                return none_is_final
            return fewest == light.insertions
        if _weight(between) > instance.weight_limit:
            small = between
            continue
        light = between
        if offered := fits(light):
            offer(np.array(light.vertices))
            if any_match:
                return True
    return False


def _weight(tree: PricedSolution) -> float:
    return tree.weight or 0.0


def _question(instance: Instance, insertion_cost: float) -> Question:
    prices = Prices(
        match=np.zeros(len(instance.palette.colors)),
        insertion=np.full(instance.order, insertion_cost),
        deletion=np.full(len(instance.multiplicity), np.inf),
        component=0.0,
    )
    unlimited = replace(instance, insertions=instance.order, deletions=0, max_weight=None)
    return Question(unlimited, prices)

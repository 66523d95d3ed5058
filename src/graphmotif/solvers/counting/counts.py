"""The default ways to count and list exact matches, and to estimate their number.

The estimate is for a multiset, whose exact count is #W[1]-hard, and is unbiased. Each colour of
multiplicity m is split at random into m shades. A subtree becomes colourful with probability p, the
product of m! / m^m, so a colourful count divided by p has the right mean.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from graphmotif.errors import InputError, LimitError
from graphmotif.solvers.control import Control
from graphmotif.solvers.counting import recurrence
from graphmotif.solvers.counting.enumeration import Enumeration, set_work, spanning_trees
from graphmotif.solvers.counting.modular import MAX_COLORS
from graphmotif.solvers.instance import Instance, whole_number
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.reduce import useful_vertices
from graphmotif.solvers.search.improving import best_match

BATCH_ROWS = 1024
QUICK_WORK = 200_000  # steps of the recurrence that cost less than trying anything else
LISTING_SHARE = 0.1  # of the recurrence's steps, spent on hoping that occurrences are few

MIN_TRIALS, MAX_TRIALS = 200, 1_000_000
DEFAULT_CATCHES = 50  # how often each subtree should turn colourful, on average
NORMAL_FROM_CATCHES = 20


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
        work += len(batch) * set_work(instance.size)
        if work + enumeration.work > work_limit:
            return None
        total += spanning_trees(instance.graph, batch, control)
    return total


def _has_match(instance: Instance, control: Control) -> bool:
    """The search refutes far faster than enumeration runs dry."""
    return best_match(instance, control, any_match=True) is not None


@dataclass(frozen=True)
class Estimate:
    """An estimated number of subtrees, from `estimate_subtrees`.

    Attributes:
        value: the estimate, which is right on average.
        low, high: the ends of the confidence interval. With very few trials, `high` is infinite.
        confidence: how often such an interval holds the true count.
        trials: how many trials were averaged; 1 if the count is exact.
    """

    value: float
    low: float
    high: float
    confidence: float
    trials: int


def estimate_trees(
    instance: Instance, control: Control, trials: int | None, confidence: float
) -> Estimate:
    if not 0 < confidence < 1:
        raise InputError(f"confidence must lie between 0 and 1, not {confidence}")
    if instance.list_lengths.max(initial=0) > 1:
        raise InputError("the estimate takes one colour a vertex; use count_subtrees for lists")
    multiplicity = instance.multiplicity
    chance = math.prod(Fraction(math.factorial(m), m**m) for m in multiplicity.tolist())
    if trials is None:
        trials = max(MIN_TRIALS, math.ceil(DEFAULT_CATCHES / chance))
    if whole_number("trials", trials, 2) > MAX_TRIALS:
        raise LimitError(
            f"the estimate takes at most {MAX_TRIALS:,} trials, not {trials:,}; "
            "ask for fewer or use count_subtrees"
        )

    core = instance.restrict(useful_vertices(instance))
    colors = core.palette.colors
    if chance == 1 or core.order == 0:
        exact = float(count_trees(core, control))
        return Estimate(exact, exact, exact, confidence, 1)
    samples = []
    for trial in range(trials):
        control.check("estimating", trial / trials)
        shades = core.palette.slot_start[colors] + control.random.integers(multiplicity[colors])
        palette = core.palette._replace(
            colors=shades.astype(np.int32), slot_start=np.arange(core.size + 1)
        )
        samples.append(float(count_trees(replace(core, palette=palette), control) / chance))
    return _summarize(samples, float(chance), confidence)


def _summarize(samples: list[float], chance: float, confidence: float) -> Estimate:
    trials, mean = len(samples), statistics.fmean(samples)
    if trials * chance >= NORMAL_FROM_CATCHES:
        from scipy.stats import t as student

        quantile = float(student.ppf((1 + confidence) / 2, trials - 1))
        margin = quantile * statistics.stdev(samples) / math.sqrt(trials)
        return Estimate(mean, max(0.0, mean - margin), mean + margin, confidence, trials)
    # Too few trials to trust their spread. The variance is at most (1/p - 1) times the squared
    # count, so Chebyshev's inequality gives an interval that always holds.
    error = math.sqrt((1 / chance - 1) / (trials * (1 - confidence)))
    high = mean / (1 - error) if error < 1 else math.inf
    return Estimate(mean, mean / (1 + error), high, confidence, trials)

"""An unbiased estimate of the number of subtrees for a multiset, whose exact count is #W[1]-hard.

Each colour of multiplicity m is split at random into m shades. A subtree becomes colourful with
probability p, the product of m! / m^m, so a colourful count divided by p has the right mean.
"""

from __future__ import annotations

import math
import statistics
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from graphmotif.errors import InputError, LimitError
from graphmotif.solvers.control import Control
from graphmotif.solvers.counting.solve import count_trees
from graphmotif.solvers.instance import Instance, whole_number
from graphmotif.solvers.reduce import useful_vertices

MIN_TRIALS, MAX_TRIALS = 200, 1_000_000
DEFAULT_CATCHES = 50  # how often each subtree should turn colourful, on average
NORMAL_FROM_CATCHES = 20


@dataclass(frozen=True)
class Estimate:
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

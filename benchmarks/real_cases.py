"""`auto` on real instances, beside our reimplementations of Torque and GraMoFoNe.

    python -m benchmarks.real_cases FOLDER [exact] [gaps] [large]

FOLDER holds cases/ and data/. All runs use one thread.
"""

from __future__ import annotations

import contextlib
import random
import resource
import statistics
import sys
from functools import partial
from pathlib import Path

from benchmarks.cases import load_cases
from benchmarks.measuring import timed, verdict
from graphmotif import InputError, SearchTimeout, find
from graphmotif.api.problem import encode
from graphmotif.solvers.catalog import SOLVERS
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.solution import certify

LIMIT = 10  # seconds for one case
SAMPLE = {"exact": 681, "gaps": 30, "large": 16}  # cases that the baselines are given


def solve(solver: str, instance: Instance) -> tuple[float, object]:
    """Seconds, and the gaps of the verified match, None, or "timeout"."""
    try:
        seconds, vertices = timed(partial(SOLVERS[solver].load(), instance, Control(LIMIT)))
    except SearchTimeout:
        return LIMIT, "timeout"
    match = None if vertices is None else certify(instance, vertices)
    return seconds, match and [instance.size - match.matched, match.insertions]


def through_the_library(kind: str, cases: list) -> None:
    times, proven = [], 0
    for case, problem in cases:
        budgets = {key: case.get(key, 0) for key in ("insertions", "deletions")}
        try:
            seconds, match = timed(partial(find, *problem, **budgets, timeout=LIMIT, threads=1))
        except SearchTimeout:
            times.append(LIMIT)
            continue
        gaps = match and [len(match.deleted), len(match.inserted)]
        assert case.get("best", gaps) == gaps and case.get("found", bool(match)) == bool(match)
        times.append(seconds)
        proven += 1
    gib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    median = statistics.median(times)
    is_met = {
        "exact": proven == len(cases),
        "gaps": proven == len(cases) and sum(times) < 60,
        "large": proven >= 0.95 * len(cases) and median < 0.5 and gib < 2,
    }[kind]
    print(
        f"{kind}: find settles {proven} of {len(cases)} in {sum(times):.2f} s, median "
        f"{median:.4f} s, longest {max(times):.2f} s, {gib:.2f} GiB: {verdict(is_met)}"
    )


def beside_baselines(kind: str, cases: list) -> None:
    instances = [
        encode(
            *problem, Control(), **{k: case.get(k, 0) for k in ("insertions", "deletions")}
        ).instance
        for case, problem in random.Random(1).sample(cases, SAMPLE[kind])
    ]
    ours = [solve("auto", instance) for instance in instances]
    for solver in ("torque-dp", "gramofone-pb"):
        pairs = []
        for mine, instance in zip(ours, instances, strict=True):
            with contextlib.suppress(InputError):  # colour lists, or a table beyond its limits
                pairs.append((mine, solve(solver, instance)))
        settled = [(mine, theirs) for mine, theirs in pairs if theirs[1] != "timeout"]
        assert all(mine[1] == theirs[1] for mine, theirs in settled)
        if not pairs:
            print(f"  {solver} (reimplementation) supports none of {len(instances)}")
        else:
            mine, theirs = (sum(pair[side][0] for pair in pairs) for side in (0, 1))
            print(
                f"  {solver} (reimplementation) supports {len(pairs)} of {len(instances)} and "
                f"settles {len(settled)}, alike; {theirs:.3g} s against {mine:.3g} s, "
                f"{theirs / mine:.0f} times"
                + f": {verdict(theirs >= 10 * mine)}"
                * (kind == "exact"),
                flush=True,
            )


if __name__ == "__main__":
    for kind in sys.argv[2:] or SAMPLE:
        loaded = list(load_cases(Path(sys.argv[1]), kind))
        through_the_library(kind, loaded)
        beside_baselines(kind, loaded)

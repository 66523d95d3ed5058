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
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.cases import load_cases
from benchmarks.measuring import print_table, timed, total_median_longest, verdict
from graphmotif import InputError, SearchTimeout, find
from graphmotif.api.problem import encode
from graphmotif.results.figure2 import readable_time
from graphmotif.solvers.catalog import SOLVERS
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.solution import certify

LIMIT = 10  # seconds for one case
SAMPLE = {"exact": 681, "gaps": 30, "large": 16}  # cases that the baselines are given
TITLES = {"exact": "exact", "gaps": "with gaps", "large": "large, with gaps"}


def solve(solver: str, instance: Instance) -> tuple[float, object]:
    """Seconds, and the gaps of the verified match, None, or "timeout"."""
    try:
        seconds, vertices = timed(partial(SOLVERS[solver].load(), instance, Control(LIMIT)))
    except SearchTimeout:
        return LIMIT, "timeout"
    match = None if vertices is None else certify(instance, vertices)
    return seconds, match and [instance.size - match.matched, match.insertions]


def through_the_library(kind: str, cases: list) -> list:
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
    print(f"{kind}: peak memory {gib:.2f} GiB; target {verdict(is_met)}", flush=True)
    sizes = [len(motif) for _, (_, _, motif) in cases]
    title = f"{len(cases)} {TITLES[kind]}, size {min(sizes)} to {max(sizes)}"
    return [title, proven, *total_median_longest(times)]


def beside_baselines(kind: str, cases: list) -> Iterator[list]:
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
        mine, theirs = (sum(pair[side][0] for pair in pairs) for side in (0, 1))
        if kind == "exact":
            print(f"  ten times as fast as {solver}: {verdict(theirs >= 10 * mine)}", flush=True)
        times = map(readable_time, (theirs, mine)) if pairs else "--"
        yield [f"{len(instances)} {TITLES[kind]}", f"`{solver}`", len(pairs), len(settled), *times]


def main(folder: Path, kinds: list[str]) -> None:
    cases = {kind: list(load_cases(folder, kind)) for kind in kinds}
    # Ours go first, as the peak of memory is that of the whole process so far.
    ours = [through_the_library(kind, cases[kind]) for kind in kinds]
    baselines = [row for kind in kinds for row in beside_baselines(kind, cases[kind])]
    print_table(["Cases", "Solved by `find`", "Total time", "Median", "Longest"], ours)
    titles = ["Cases", "Baseline (reimplementation)", "Accepted", "Solved", "Its time"]
    print_table([*titles, "Time of `auto`"], baselines)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:] or list(SAMPLE))

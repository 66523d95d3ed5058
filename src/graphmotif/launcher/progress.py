"""How far a run has come, by stage, and how long the rest may take."""

from __future__ import annotations

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from statistics import fmean

# The rules of each stage, with a guess at one job's seconds that holds until one has finished.
STAGES: dict[str, dict[str, float]] = {
    "Reading inputs": {
        "download": 30,
        "example": 1,
        "prepare_network": 3,
        "prepare_complexes": 1,
        "input_report": 1,
    },
    "Finding homologues": {"search": 5, "pair_hits": 1, "homologues": 10},
    "Colouring and pruning": {"screen": 2},
    "Compiling and solving": {"compile": 3, "compare": 3, "conserve": 3, "significance": 20},
    "Writing results": {
        "comparison_tables": 1,
        "conservation_tables": 2,
        "report": 3,
        "provenance": 1,
    },
}
GUESSES = {rule: seconds for rules in STAGES.values() for rule, seconds in rules.items()}
BATCH_RULES = ("compare", "conserve", "significance")


class Progress:
    """Follows Snakemake's jobs. Those that solve batches are planned only once screening ends."""

    def __init__(
        self, planned: Mapping[str, int], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._planned, self._clock = Counter(planned), clock
        self._started = clock()
        self._running: dict[int, tuple[str, float]] = {}
        self._seconds: dict[str, list[float]] = defaultdict(list)  # of finished jobs, by rule
        self._most_at_once = 1
        self._last_finished = ""
        self.total_jobs = self._planned["total"]  # Snakemake's count, which grows as it plans

    def start(self, job: int, rule: str) -> None:
        self._running[job] = rule, self._clock()
        self._most_at_once = max(self._most_at_once, len(self._running))

    def finish(self, job: int) -> None:
        if job in self._running:
            rule, since = self._running.pop(job)
            self._seconds[rule].append(self._clock() - since)
            self._last_finished = rule

    def abandon(self, job: int) -> None:
        self._running.pop(job, None)

    @property
    def elapsed(self) -> float:
        return self._clock() - self._started

    def stages(self) -> list[tuple[str, int, int]]:
        """Each stage with its finished jobs and all its jobs, as far as they are known."""
        counts = []
        for stage, rules in STAGES.items():
            done = sum(len(self._seconds[rule]) for rule in rules)
            total = sum(self._planned[rule] for rule in rules)
            counts.append(
                (stage, done, max(done, total + self._late_jobs() * ("compare" in rules)))
            )
        return counts

    def seconds_left(self) -> float:
        expected = {rule: self._job_seconds([rule]) for rule in GUESSES}
        left = {rule: self._planned[rule] - len(self._seconds[rule]) for rule in GUESSES}
        work = sum(expected[rule] * left[rule] for rule in GUESSES if rule not in BATCH_RULES)
        batches = self._late_jobs() + sum(left[rule] for rule in BATCH_RULES)
        work += max(0, batches) * self._job_seconds(list(BATCH_RULES))
        longest = 0.0
        for rule, since in self._running.values():
            age, usual = self._clock() - since, expected.get(rule, 0)
            rest = max(usual - age, age / 3)  # a job that is late is not about to end
            work += rest - usual
            longest = max(longest, rest)
        return max(longest, work / self._most_at_once)

    def _late_jobs(self) -> int:
        """The batches that screening adds. Until it ends, each pair is taken to need one."""
        added = self.total_jobs - self._planned["total"]
        # Snakemake's count takes in the last screening's batches only when the next job ends.
        screened = len(self._seconds["screen"]) >= self._planned["screen"]
        if screened and self._last_finished != "screen":
            return added
        return max(added + 1, self._planned["screen"])

    def _job_seconds(self, rules: list[str]) -> float:
        finished = [seconds for rule in rules for seconds in self._seconds[rule]]
        ages = [self._clock() - since for rule, since in self._running.values() if rule in rules]
        return fmean(finished) if finished else max(GUESSES[rules[0]], 1.5 * max(ages, default=0))


def readable(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    return f"{round(seconds / 60)} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"

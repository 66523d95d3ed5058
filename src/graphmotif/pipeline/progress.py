"""Following a run through Snakemake's events, and showing how far it has come."""

from __future__ import annotations

import logging
import os
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from statistics import fmean
from typing import TextIO

from snakemake.logging import logger as snakemake_logger
from snakemake_interface_logger_plugins.common import LogEvent

# The rules of each stage.
STAGES = {
    "Reading inputs": (
        "download",
        "example",
        "prepare_network",
        "prepare_complexes",
        "input_report",
    ),
    "Finding homologues": ("search", "collect_hits", "pair_hits", "homologues"),
    "Colouring and pruning": ("screen",),
    "Compiling and solving": ("compile", "schedule", "compare", "conserve", "significance"),
    "Writing results": ("comparison_tables", "conservation_tables", "report", "provenance"),
}
BATCH_RULES = ("compare", "conserve", "significance")
# The steps whose jobs are of about one size, so that those that have ended say how long the rest
# will take. No other time is foretold.
EVEN_STEPS = {"the search": ("search",), "solving": BATCH_RULES}
FEWEST_TIMES = 3  # of finished jobs that an estimate needs
OVERDUE = 2  # a job this many times as long as the longest so far may take any time

MAX_LINES = 40  # in all, when not on a terminal
MAX_REMINDERS = 8  # lines within stages; the wait for the next one doubles each time
FIRST_REMINDER_SECONDS = 30
REFRESH_SECONDS = 0.5
CLEAR_LINE = "\r\033[K"


class Progress:
    """Follows Snakemake's jobs. Those that solve batches are planned only once `schedule` ends."""

    def __init__(
        self, planned: Mapping[str, int], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._planned, self._clock = Counter(planned), clock
        self._started = clock()
        self._running: dict[int, tuple[str, float]] = {}
        self._done: Counter[str] = Counter()
        self._seconds: dict[str, list[float]] = defaultdict(list)  # of finished jobs, by rule
        self._first_end: dict[str, float] = {}
        self._last_finished = ""
        self.total_jobs = self._planned["total"]  # Snakemake's count, which grows as it plans

    def start(self, job: int, rule: str) -> None:
        self._running[job] = rule, self._clock()

    def finish(self, job: int) -> None:
        if job in self._running:
            rule, since = self._running.pop(job)
            self._done[rule] += 1
            # The first batches compile whatever their node's cache lacks, so their times mislead.
            if since >= self._first_end.setdefault(rule, self._clock()) or rule not in BATCH_RULES:
                self._seconds[rule].append(self._clock() - since)
            self._last_finished = rule

    def abandon(self, job: int) -> None:
        self._running.pop(job, None)

    @property
    def elapsed(self) -> float:
        return self._clock() - self._started

    def stages(self) -> list[tuple[str, int, int]]:
        """Each stage with its finished jobs and all its jobs, as far as they are known."""
        return [(stage, *self._count(rules)) for stage, rules in STAGES.items()]

    def time_left(self, stage: str) -> tuple[str, float] | None:
        """A step of this stage and its seconds, or None if they cannot be told."""
        if any(rule == "compile" for rule, _ in self._running.values()):
            return None  # it holds a core now and will free it at any time
        for step, rules in EVEN_STEPS.items():
            if rules[0] in STAGES[stage] and (rules != BATCH_RULES or self._knows_all_batches()):
                times = [seconds for rule in rules for seconds in self._seconds[rule]]
                ages = [self._clock() - at for rule, at in self._running.values() if rule in rules]
                if ages and len(times) >= FEWEST_TIMES and max(ages) <= OVERDUE * max(times):
                    done, total = self._count(rules)
                    work = (total - done) * fmean(times) - sum(ages)
                    return (step, work / len(ages)) if work > 0 else None
        return None

    def _count(self, rules: Sequence[str]) -> tuple[int, int]:
        done = sum(self._done[rule] for rule in rules)
        total = sum(self._planned[rule] for rule in rules)
        if "compare" in rules:
            total += self.total_jobs - self._planned["total"] + (not self._knows_all_batches())
        return done, max(done, total)

    def _knows_all_batches(self) -> bool:
        """Snakemake's count takes in a schedule's batches only when the next job ends."""
        has_ended = self._done["schedule"] >= self._planned["schedule"]
        return has_ended and self._last_finished != "schedule"


def readable(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    return f"{round(seconds / 60)} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


class Display:
    """One line that moves on a terminal, and a few lines elsewhere."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._is_terminal = stream.isatty() and os.environ.get("TERM") != "dumb"
        self._lines = self._reminders = 0
        self._announced = -1

    def show(self, progress: Progress) -> None:
        """Name the first stage that has jobs left. Later stages may already have begun."""
        stages = progress.stages()
        waiting = [number for number, (_, done, total) in enumerate(stages) if done < total]
        if not waiting:
            return
        number = max(waiting[0], self._announced)
        stage, done, total = stages[number]
        line = f"[{number + 1}/{len(stages)}] {stage}: {done} of {total} jobs done, "
        line += f"{readable(progress.elapsed)} so far"
        if left := progress.time_left(stage):
            line += f", about {readable(left[1])} left for {left[0]}"
        is_new, self._announced = number > self._announced, number
        if self._is_terminal:
            width = os.get_terminal_size(self._stream.fileno()).columns or 80
            self._stream.write(CLEAR_LINE + line[: width - 1])
            self._stream.flush()
        elif is_new or self._reminder_is_due(progress.elapsed):
            self.say(line)

    def say(self, text: str) -> None:
        self._lines += len(text.splitlines())
        print(CLEAR_LINE * self._is_terminal + text, file=self._stream, flush=True)

    def close(self, messages: Sequence[str], ending: str) -> None:
        """As much of the messages as fits, each with its first lines, and then the whole ending."""
        blocks = [message.splitlines() for message in messages]
        room = MAX_LINES - self._lines - len(ending.splitlines())
        if sum(map(len, blocks)) > room:
            each = max(1, (room - 1) // len(blocks))
            shown = [line for block in blocks for line in block[:each]][: room - 1]
            blocks = [
                [*shown, f"... and {sum(map(len, blocks)) - len(shown)} more lines in the log"]
            ]
        self.say("\n".join([*(line for block in blocks for line in block), ending]))

    def _reminder_is_due(self, elapsed: float) -> bool:
        is_due = self._reminders < MAX_REMINDERS and (
            elapsed > FIRST_REMINDER_SECONDS * 2**self._reminders
        )
        self._reminders += is_due
        return is_due


class Watcher(logging.Filter):
    """A filter on Snakemake's logger that lets everything pass; handlers there get replaced."""

    def __init__(self, display: Display) -> None:
        super().__init__()
        self.progress: Progress | None = None  # None until there are jobs to run
        self.is_up_to_date = False
        self.errors: list[str] = []  # Snakemake's own
        self.failed_jobs: dict[int, str] = {}
        self._display, self._lock, self._stopped = display, threading.Lock(), False

    def filter(self, record: logging.LogRecord) -> bool:
        with self._lock:
            self._note(record)
        return True

    def __enter__(self) -> None:
        snakemake_logger.addFilter(self)

    def __exit__(self, *_: object) -> None:
        snakemake_logger.removeFilter(self)
        with self._lock:
            self._stopped = True

    def _note(self, record: logging.LogRecord) -> None:
        facts = vars(record)
        event = facts.get("event")
        if event == LogEvent.ERROR:
            self.errors.append(record.getMessage())
        elif str(record.msg).startswith("Nothing to be done"):
            self.is_up_to_date = True
        elif self.progress is None:
            if event == LogEvent.RUN_INFO:
                self.progress = Progress(facts["stats"])
                threading.Thread(target=self._refresh, args=[self.progress], daemon=True).start()
        elif event == LogEvent.JOB_INFO:
            self.progress.start(facts["jobid"], facts["rule_name"])
        elif event == LogEvent.JOB_FINISHED:
            self.progress.finish(facts["job_id"])
            self.failed_jobs.pop(facts["job_id"], None)  # a retry succeeded
        elif event == LogEvent.JOB_ERROR:
            self.progress.abandon(facts["jobid"])
            self.failed_jobs[facts["jobid"]] = facts["rule_msg"] or facts["rule_name"]
        elif event == LogEvent.PROGRESS:
            self.progress.total_jobs = facts["total"]

    def _refresh(self, progress: Progress) -> None:
        while True:
            time.sleep(REFRESH_SECONDS)
            with self._lock:
                if self._stopped:
                    return
                self._display.show(progress)

"""What a query says while it works: its steps, how the files were read, and warnings."""

from __future__ import annotations

import logging
import sys
import time
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, field

from graphmotif.readers.read_report import ReadReport

OnRead = Callable[[Sequence[ReadReport]], None]
Progress = Callable[[str, float | None], None]  # an activity, and the share done if that is known
SECONDS_BETWEEN_SHARES = 3
logger = logging.getLogger(__name__)


class PrintedProgress:
    """A line on standard error for each step, and now and then for the share of a long one."""

    def __init__(self) -> None:
        self._activity, self._time = "", 0.0

    def __call__(self, activity: str, done: float | None) -> None:
        is_due = time.monotonic() - self._time >= SECONDS_BETWEEN_SHARES
        if activity != self._activity or (is_due and done != 1):
            self._activity, self._time = activity, time.monotonic()
            print(activity + (f": {done:.0%}" if done else ""), file=sys.stderr, flush=True)


@dataclass
class Teller:
    """Says each thing once, although the answers of several species share it."""

    on_read: OnRead | None
    progress: Progress | None
    _told: set[str] = field(default_factory=set)

    def step(self, activity: str, done: float | None = None) -> None:
        if self.progress:
            self.progress(activity, done)

    def reports(self, reports: Iterable[ReadReport], downloaded: Container[str]) -> None:
        """Only the user's own files go to `on_read`. Of the others, the warnings are logged."""
        fresh = [one for one in reports if one.describe() not in self._told]
        self._told.update(one.describe() for one in fresh)
        logged = [one for one in fresh if not self.on_read or one.path in downloaded]
        self.warnings(f"{one.path}: {text}" for one in logged for text in one.warnings)
        if self.on_read and (own := [one for one in fresh if one not in logged]):
            self.on_read(own)

    def warnings(self, texts: Iterable[str]) -> None:
        for text in texts:
            if text not in self._told:
                self._told.add(text)
                logger.warning("%s", text)

"""What `graphmotif run` shows: one line that moves on a terminal, and a few lines elsewhere."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TextIO

from graphmotif.launcher.progress import Progress, readable

MAX_LINES = 40  # in all, when not on a terminal
MAX_REMINDERS = 8  # lines within stages; the wait for the next one doubles each time
FIRST_REMINDER_SECONDS = 30
CLEAR_LINE = "\r\033[K"


class Display:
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
        line = (
            f"[{number + 1}/{len(stages)}] {stage}: {done} of {total} jobs done, "
            f"{readable(progress.elapsed)} so far, about {readable(progress.seconds_left())} left"
        )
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

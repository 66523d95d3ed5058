"""What is printed when a run ends: its jobs' warnings and errors, and the summary."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from pathlib import Path

WARNING, ERROR = "Warning: ", "Error: "


def job_messages(label: str, log_folders: Iterable[str], since: float) -> dict[str, Path]:
    """Each distinct message with this label that a job has logged since then, and its log."""
    messages: dict[str, Path] = {}
    for log in sorted(log for folder in log_folders for log in Path(folder).rglob("*.log")):
        if log.stat().st_mtime >= since:
            for message in split_messages(label, log.read_text("utf-8", "replace"))[0]:
                messages.setdefault(message, log)
    return messages


def split_messages(label: str, text: str) -> tuple[list[str], str]:
    """The messages with this label, and the rest of the text.

    A message goes on over the indented lines that follow it.
    """
    pattern = re.compile(rf"^({label}.*(?:\n[ \t].*)*)\n?", re.MULTILINE)
    return pattern.findall(text), pattern.sub("", text)


def summary_of(results: str) -> str:
    summary = Path(results, "summary.txt")
    return summary.read_text(encoding="utf-8") if summary.exists() else ""


def print_summary(results: str) -> None:
    print("\n" + summary_of(results), file=sys.stderr)


def print_errors(log_folders: Iterable[str], since: float) -> None:
    """Repeat the messages of this run's failed jobs, which have scrolled away by now."""
    for message, log in job_messages(ERROR, log_folders, since).items():
        print(f"\n{log}:\n{message}", file=sys.stderr)

"""The warnings and errors of jobs: keeping them, and repeating them when a run ends."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from graphmotif.records import load, save

WARNING, ERROR = "Warning: ", "Error: "
FAILED_PAIR = "Failed: "  # starts a line of a log, which says whose the error below it is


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


def keep_warnings(outputs: Iterable[str], warnings: Sequence[str]) -> None:
    """Only files under `work/` get them, so that the folder of results stays tidy."""
    for output in outputs:
        if warnings and "work" in Path(output).parts:
            save(_beside(output), warnings)
        else:
            _beside(output).unlink(missing_ok=True)


def kept_warnings(files: Iterable[str]) -> list[str]:
    """The warnings of the jobs that wrote `files`, in this run or an earlier one, each once."""
    kept = filter(Path.is_file, map(_beside, files))
    return list(dict.fromkeys(warning for path in kept for warning in load(path, list[str])))


def _beside(file: str) -> Path:
    return Path(f"{file}.warnings")

"""The last words of a run, after Snakemake's own."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from pathlib import Path


def print_summary(results: str) -> None:
    summary = Path(results, "summary.txt")
    if summary.exists():
        print("\n" + summary.read_text(encoding="utf-8"), file=sys.stderr)


def print_errors(log_folders: Iterable[str], since: float) -> None:
    """Repeat the messages of this run's failed jobs, which have scrolled away by now."""
    for log in sorted(log for folder in log_folders for log in Path(folder).rglob("*.log")):
        if log.stat().st_mtime >= since:
            _, marker, message = log.read_text("utf-8", "replace").partition("Error: ")
            if marker:
                print(f"\n{log}:\n{marker}{message}", file=sys.stderr)

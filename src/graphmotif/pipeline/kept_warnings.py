"""Keeping a job's warnings beside its outputs, so that they last as long as those are used."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from graphmotif.records import load, save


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

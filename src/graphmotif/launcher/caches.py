"""Keeping caches in the working folder where the home folder cannot be written."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path

import platformdirs

FALLBACK = Path(".snakemake/cache")


def move_unwritable_caches() -> None:
    """Snakemake cannot start without its cache, and each job would compile the kernels anew."""
    fallback = FALLBACK.resolve()
    if not all(
        _is_writable(platformdirs.user_cache_path(app)) for app in ("snakemake", "graphmotif")
    ):
        os.environ["XDG_CACHE_HOME"] = str(fallback)
        os.environ.setdefault("MPLCONFIGDIR", str(fallback / "matplotlib"))


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True

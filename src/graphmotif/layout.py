"""Where the files that ship with the package are."""

from __future__ import annotations

from pathlib import Path


def shipped(relative: str) -> Path:
    """A path such as `workflow/Snakefile`: inside an installed wheel, or else in the checkout."""
    package = Path(__file__).resolve().parent
    root = package / "shipped"
    return (root if root.is_dir() else package.parents[1]) / relative

"""Checking the name of a format that a user gives instead of letting it be recognised."""

from __future__ import annotations

from collections.abc import Collection

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.cells import column_key


def chosen_format(given: str | None, known: Collection[str], path: StrPath) -> str | None:
    """The known spelling of `given`, or None if the content is to decide."""
    if not given or column_key(given) == "auto":
        return None
    for name in known:
        if column_key(name) == column_key(given):
            return name
    raise InputError(f"{given!r} is not one of auto, {', '.join(known)}", path)

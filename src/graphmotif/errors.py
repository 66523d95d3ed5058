"""The errors that users are expected to meet. The command line prints each as one message."""

from __future__ import annotations

from os import PathLike
from typing import Any


class GraphMotifError(Exception):
    """Base of every expected error."""


class InputError(GraphMotifError, ValueError):
    """A file or an argument cannot be used. The message starts with file and line, if known."""

    def __init__(
        self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        place = "" if path is None else f"{path}: " if line is None else f"{path}, line {line}: "
        super().__init__(place + cause)


class LimitError(InputError):
    """The input is beyond a stated limit and was refused before any work."""


class DownloadError(GraphMotifError):
    """A file could not be fetched, or is not what it claims to be."""


class ToolError(GraphMotifError):
    """An outside program is missing or failed."""


class SearchTimeout(GraphMotifError, TimeoutError):
    """Time ran out, so the answer is unknown. `best` is the best match so far, or None.

    From `find_cheapest`, no match costs less than `lower_bound`. Otherwise that is None.
    """

    def __init__(
        self,
        message: str = "the search ran out of time",
        best: Any = None,
        lower_bound: float | None = None,
    ) -> None:
        super().__init__(message)
        self.best, self.lower_bound = best, lower_bound


class VerificationError(GraphMotifError):
    """A solver's answer failed its check, or two solvers contradict each other."""

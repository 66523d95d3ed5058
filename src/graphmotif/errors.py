"""The errors that users are expected to meet. The command line prints each as one message."""

from __future__ import annotations

from os import PathLike
from typing import Any


class GraphMotifError(Exception):
    """The base of every expected error. Catch it to catch them all."""


class InputError(GraphMotifError, ValueError):
    """A file or an argument cannot be used. The message starts with file and line, if known.

    Args:
        cause: what is wrong.
        path: the file at fault, if there is one.
        line: the number of the line at fault in that file.
    """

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
    """Time ran out, so the answer is unknown.

    Args:
        message: what the error says.
        best, lower_bound: the attributes below.

    Attributes:
        best: the best match so far, or None.
        lower_bound: from `find_cheapest`, a cost that no match is below. Otherwise None.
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

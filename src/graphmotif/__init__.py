"""Find and count vertex-coloured subtrees: the Graph Motif problem."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from graphmotif.api.counting import (
        count_occurrences,
        count_subtrees,
        estimate_subtrees,
        occurrences,
    )
    from graphmotif.api.finding import exists, find
    from graphmotif.api.match import Match
    from graphmotif.errors import GraphMotifError, InputError, LimitError, SearchTimeout
    from graphmotif.readers.complexes.complex import Complex
    from graphmotif.readers.complexes.loading import read_complexes
    from graphmotif.readers.networks.loading import read_network
    from graphmotif.solvers.counting.estimate import Estimate

__version__ = "0.1.0"
__all__ = [
    "Complex",
    "Estimate",
    "GraphMotifError",
    "InputError",
    "LimitError",
    "Match",
    "SearchTimeout",
    "count_occurrences",
    "count_subtrees",
    "estimate_subtrees",
    "exists",
    "find",
    "occurrences",
    "read_complexes",
    "read_network",
]

# Searched in this order on first use, so that `graphmotif --help` never waits for Numba.
_MODULES = (
    "errors",
    "api.match",
    "readers.complexes.loading",
    "readers.networks.loading",
    "api.finding",
    "api.counting",
)


def __getattr__(name: str) -> Any:
    for module in _MODULES if name in __all__ else ():
        members = vars(import_module(f"graphmotif.{module}"))
        if name in members:
            return globals().setdefault(name, members[name])
    raise AttributeError(f"module 'graphmotif' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

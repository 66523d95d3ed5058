"""Find and count vertex-coloured subtrees: the Graph Motif problem."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from graphmotif.api.answers import Answer, Answers
    from graphmotif.api.cheapest import find_cheapest
    from graphmotif.api.counting import (
        count_occurrences,
        count_subtrees,
        estimate_subtrees,
        occurrences,
    )
    from graphmotif.api.finding import exists, find
    from graphmotif.api.match import Match
    from graphmotif.api.querying import query, query_by_name
    from graphmotif.errors import GraphMotifError, InputError, LimitError, SearchTimeout
    from graphmotif.readers.complexes.complex import Complex
    from graphmotif.readers.complexes.complex_formats import read_complexes
    from graphmotif.readers.networks.network_formats import read_network
    from graphmotif.results.result_tables import read_results
    from graphmotif.solvers.counting.counts import Estimate

__version__ = "0.1.0"
__all__ = [
    "Answer",
    "Answers",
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
    "find_cheapest",
    "occurrences",
    "query",
    "query_by_name",
    "read_complexes",
    "read_network",
    "read_results",
]

# Each is imported on first use, so that `graphmotif --help` never waits for Numba or pandas.
_NAMES_BY_MODULE = {
    "api.cheapest": ("find_cheapest",),
    "api.counting": ("count_occurrences", "count_subtrees", "estimate_subtrees", "occurrences"),
    "api.finding": ("exists", "find"),
    "api.match": ("Match",),
    "errors": ("GraphMotifError", "InputError", "LimitError", "SearchTimeout"),
    "api.answers": ("Answer", "Answers"),
    "api.querying": ("query", "query_by_name"),
    "readers.complexes.complex_formats": ("Complex", "read_complexes"),
    "readers.networks.network_formats": ("read_network",),
    "results.result_tables": ("read_results",),
    "solvers.counting.counts": ("Estimate",),
}


def __getattr__(name: str) -> Any:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return globals().setdefault(name, getattr(import_module(f"graphmotif.{module}"), name))
    raise AttributeError(f"module 'graphmotif' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

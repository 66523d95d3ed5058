"""The plain array bundles that kernels take."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# Casts inside kernels, where all integers are machine words and mypy should see no difference.
int64: Any = np.int64
uint64: Any = np.uint64


class Graph(NamedTuple):
    """A simple undirected graph. The arcs of u are `start[u]` to `start[u + 1]`."""

    start: Array  # int64
    heads: Array  # int32: where each arc leads, rising within a vertex
    weights: Array  # float64 for each arc; empty if the graph is unweighted

    @property
    def tails(self) -> Array:
        """Where each arc starts. Not for use inside kernels."""
        return np.repeat(np.arange(len(self.start) - 1, dtype=np.int32), np.diff(self.start))


class Palette(NamedTuple):
    """Colour lists and the motif. A colour has one slot for each time the motif lists it."""

    start: Array  # int64: the colours of u are `colors[start[u]:start[u + 1]]`
    colors: Array  # int32
    slot_start: Array  # int64: the slots of c are `slot_start[c]` to `slot_start[c + 1]`

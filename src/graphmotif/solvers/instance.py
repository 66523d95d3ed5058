"""The one instance type that every solver takes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from graphmotif.errors import InputError, LimitError
from graphmotif.solvers.kernel.graphs import build_graph, induce
from graphmotif.solvers.kernel.types import Array, Graph, Palette

MAX_VERTICES = 2**31 - 1
# Sums of real weights depend on their order; this relative slack lets 0.1 + 0.2 fit within 0.3.
WEIGHT_TOLERANCE = 1e-12


@dataclass(frozen=True)
class Instance:
    """A coloured graph on vertices 0 to n - 1, a motif over colours 0 to c - 1, and budgets.

    A match has `size` matched vertices less at most `deletions`, and at most `insertions` others,
    which together form at most `components` trees of total weight at most `max_weight`.
    """

    graph: Graph
    palette: Palette
    size: int
    insertions: int = 0
    deletions: int = 0
    components: int = 1
    weighted: bool = False
    max_weight: float | None = None

    def __post_init__(self) -> None:
        for name, least in (("size", 1), ("insertions", 0), ("deletions", 0), ("components", 1)):
            object.__setattr__(self, name, whole_number(name, getattr(self, name), least))
        if self.max_weight is not None:
            if not self.weighted:
                raise InputError("max_weight needs weight, the name of an edge attribute")
            if not isinstance(self.max_weight, Real) or not self.max_weight >= 0:
                raise InputError(f"max_weight must be a number from 0, not {self.max_weight!r}")

    @property
    def order(self) -> int:
        return len(self.graph.start) - 1

    @property
    def motif_size(self) -> int:
        return int(self.palette.slot_start[-1])

    @property
    def multiplicity(self) -> Array:
        return np.diff(self.palette.slot_start)

    @property
    def list_lengths(self) -> Array:
        """How many colours each vertex has."""
        return self.palette.start[1:] - self.palette.start[:-1]

    @property
    def arc_tails(self) -> Array:
        return self.graph.tails.astype(np.int64)

    @property
    def least_matched(self) -> int:
        return max(1, self.size - self.deletions)

    @property
    def weight_limit(self) -> float:
        return math.inf if self.max_weight is None else self.max_weight * (1 + WEIGHT_TOLERANCE)

    @property
    def is_colorful(self) -> bool:
        """No colour is listed twice in the motif, and no vertex has two colours."""
        distinct = self.motif_size == len(self.palette.slot_start) - 1
        return distinct and self.list_lengths.max(initial=0) <= 1

    @property
    def is_exact(self) -> bool:
        """The whole motif is wanted as one tree, without gaps or weights."""
        relaxed = self.insertions or self.deletions or self.components > 1 or self.weighted
        return self.size == self.motif_size and not relaxed

    def colors_of(self, vertex: int) -> list[int]:
        start = self.palette.start
        return list(self.palette.colors[start[vertex] : start[vertex + 1]].tolist())

    def neighbors_of(self, vertex: int) -> list[int]:
        start = self.graph.start
        return list(self.graph.heads[start[vertex] : start[vertex + 1]].tolist())

    def restrict(self, vertices: Array) -> Instance:
        """The same question on a rising list of vertices, which are renumbered by position."""
        if len(vertices) == self.order:
            return self
        graph, palette = induce(self.graph, self.palette, vertices)
        return replace(self, graph=graph, palette=palette)


def whole_number(name: str, value: object, least: int) -> int:
    if type(value) is not int and (isinstance(value, bool) or not isinstance(value, Integral)):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    if int(value) < least:
        raise InputError(f"{name} must be at least {least}, not {value}")
    return int(value)


def make_graph(
    order: int, edges: ArrayLike, weights: ArrayLike | None = None, stop: Array | None = None
) -> Graph:
    """Check an edge list over vertices 0 to order - 1 and turn it into a `Graph`."""
    if order > MAX_VERTICES:
        raise LimitError(f"a graph may have at most {MAX_VERTICES:,} vertices")
    pairs = np.asarray(edges)
    if pairs.size == 0:
        pairs = np.empty((0, 2), np.int32)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
        raise InputError("edges must be an integer array with two columns")
    if len(pairs) and not 0 <= pairs.min() <= pairs.max() < order:
        raise InputError(f"edges must join vertices numbered from 0 to {order - 1}")
    values = np.array([] if weights is None else weights, np.float64)
    if weights is not None and values.shape != (len(pairs),):
        raise InputError(f"{len(pairs)} edges need {len(pairs)} weights, not {values.size}")
    if not np.all(np.isfinite(values) & (values >= 0)):
        raise InputError("edge weights must be finite and not negative")
    stop = np.zeros(1, np.uint8) if stop is None else stop
    return build_graph(order, np.require(pairs, np.int32, ["C", "W"]), values, stop)


def arcs_from(graph: Graph, vertices: ArrayLike) -> Array:
    """The arcs that leave these vertices, one vertex after another."""
    tails = np.asarray(vertices)
    degrees = graph.start[tails + 1] - graph.start[tails]
    places = offsets(degrees)
    return np.asarray(np.arange(places[-1]) + np.repeat(graph.start[tails] - places[:-1], degrees))


def with_arcs(graph: Graph, is_kept: Array) -> Graph:
    """The same vertices with only some arcs. Both arcs of an edge must go or stay together."""
    weights = graph.weights[is_kept] if len(graph.weights) else graph.weights
    return Graph(offsets(is_kept)[graph.start], graph.heads[is_kept], weights)


def make_palette(color_lists: Sequence[Sequence[int]], multiplicity: ArrayLike) -> Palette:
    """Bundle each vertex's distinct colours with the number of times the motif lists each."""
    lengths = np.fromiter(map(len, color_lists), np.int64, len(color_lists))
    colors = np.fromiter(chain.from_iterable(color_lists), np.int32)
    return Palette(offsets(lengths), colors, offsets(multiplicity))


def offsets(lengths: ArrayLike) -> Array:
    """Where each run starts when runs of these lengths are laid end to end, and the end."""
    return np.concatenate(([0], np.cumsum(lengths, dtype=np.int64)))

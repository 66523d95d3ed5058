"""Translating between users' vertices and colours and the numbers that solvers work on."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, repeat
from numbers import Real
from typing import Any

import numpy as np

from graphmotif.api.match import Match
from graphmotif.errors import InputError
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance, make_graph, make_palette, offsets
from graphmotif.solvers.kernel.types import Array, Palette
from graphmotif.solvers.solution import Solution

VERTICES_PER_CHECK = 20_000  # translated between looks at the clock


@dataclass(frozen=True)
class Problem:
    instance: Instance
    vertices: Sequence[Hashable]
    colors: Sequence[Hashable]

    def decode(self, solution: Solution) -> Match:
        name = self.vertices
        missing = Counter(dict(enumerate(self.instance.multiplicity.tolist())))
        missing.subtract(solution.assignment.values())
        weight = solution.weight
        return Match(
            vertices=frozenset(name[vertex] for vertex in solution.vertices),
            edges=tuple((name[tail], name[head]) for tail, head in solution.edges),
            assignment={name[v]: self.colors[color] for v, color in solution.assignment.items()},
            inserted=frozenset(name[v] for v in solution.vertices if v not in solution.assignment),
            deleted=tuple(self.colors[color] for color in missing.elements()),
            weight=int(weight) if weight is not None and weight.is_integer() else weight,
        )


def encode(
    graph: Any,
    colors: Any,
    motif: Iterable[Hashable],
    control: Control,
    *,
    size: int | None = None,
    weight: Any = None,
    whole_graph: bool = False,
    **budgets: Any,
) -> Problem:
    """Uncoloured vertices of a networkx graph are left out unless they can matter."""
    copies = _count_motif(motif, colors)
    number = {color: position for position, color in enumerate(copies)}
    vertices: Sequence[Hashable]
    if isinstance(graph, np.ndarray):
        palette = _array_palette(graph, colors, number, list(copies.values()))
        vertices = range(len(palette.start) - 1)
        edges, weights = graph, weight
    else:
        _check_networkx(graph, colors)
        lists = {vertex: _numbers(value, number) for vertex, value in colors.items()}
        whole_graph = whole_graph or weight is not None or budgets.get("insertions", 0) != 0
        vertices = [vertex for vertex in graph if whole_graph or lists.get(vertex)]
        palette = make_palette([lists.get(v, ()) for v in vertices], list(copies.values()))
        edges, weights = _networkx_arrays(graph, vertices, weight, control)
    build = partial(make_graph, len(vertices), edges, weights, control.stop)
    arrays = control.call("reading the graph", 5 * edges.size, build)
    size = copies.total() if size is None else size
    instance = Instance(arrays, palette, size, weighted=weight is not None, **budgets)
    return Problem(instance, vertices, list(copies))


def _count_motif(motif: Iterable[Hashable], colors: Any) -> Counter[Hashable]:
    is_word = isinstance(motif, str) and len(motif) > 1 and isinstance(colors, Mapping)
    if is_word and any(_numbers(value, {motif: 0}) for value in colors.values()):
        raise InputError(f"motif must be a list of colours; for the one colour write [{motif!r}]")
    try:
        copies = +Counter(motif.tolist() if isinstance(motif, np.ndarray) else motif)
    except TypeError as error:
        raise InputError(f"motif must be a list of hashable colours: {error}") from None
    if not copies:
        raise InputError("the motif is empty")
    return copies


def _numbers(value: Any, number: Mapping[Any, int]) -> list[int]:
    """A tuple or frozenset is one colour if the motif has it, and otherwise a list of colours."""
    try:
        if not isinstance(value, list | set | np.ndarray) and value in number:
            return [number[value]]
        if isinstance(value, list | set | np.ndarray | tuple | frozenset):
            return sorted({number[color] for color in value if color in number})
    except TypeError:
        raise InputError(f"a colour must be hashable, unlike {value!r}") from None
    return []


def _array_palette(
    edges: Array, colors: Any, number: Mapping[Any, int], copies: list[int]
) -> Palette:
    if isinstance(colors, np.ndarray) and colors.ndim == 1 and colors.dtype.kind in "iuU":
        distinct, position = np.unique(colors, return_inverse=True)
        numbers = np.array([number.get(color, -1) for color in distinct.tolist()], np.int32)
        numbers = numbers[position]
        return Palette(offsets(numbers >= 0), numbers[numbers >= 0], offsets(copies))
    if isinstance(colors, Mapping):
        if not all(isinstance(vertex, int | np.integer) and vertex >= 0 for vertex in colors):
            raise InputError("with an array of edges, vertices are whole numbers from 0")
        order = 1 + int(max(max(colors, default=-1), edges.max(initial=0)))
        colors = [colors.get(vertex, []) for vertex in range(order)]
    return make_palette([_numbers(value, number) for value in colors], copies)


def _check_networkx(graph: Any, colors: Any) -> None:
    if not hasattr(graph, "adjacency"):
        raise InputError("graph must be a networkx.Graph or an integer array of edges")
    if graph.is_directed():
        raise InputError("the graph is directed; pass graph.to_undirected() to ignore directions")
    if not hasattr(colors, "items"):
        raise InputError("colors must map each vertex to a colour or a list of colours")


def _networkx_arrays(
    graph: Any, vertices: Sequence[Hashable], weight: Hashable | None, control: Control
) -> tuple[Array, list[float] | None]:
    index = {vertex: position for position, vertex in enumerate(vertices)}
    adjacency = dict(graph.adjacency())
    edges, weights = [np.empty((0, 2), np.int32)], []
    for first in range(0, len(vertices), VERTICES_PER_CHECK):
        control.check("reading the graph")
        part = vertices[first : first + VERTICES_PER_CHECK]
        rows = [adjacency[vertex] for vertex in part]
        heads = np.fromiter(map(index.get, chain.from_iterable(rows), repeat(-1)), np.int32)
        tails = np.repeat(np.arange(first, first + len(part), dtype=np.int32), list(map(len, rows)))
        edges.append(np.column_stack((tails, heads))[tails < heads])
        if weight is not None:
            weights += [
                _edge_weight(tail, head, data.values() if graph.is_multigraph() else [data], weight)
                for tail, row in zip(part, rows, strict=True)
                for head, data in row.items()
                if index[tail] < index[head]
            ]
    return np.concatenate(edges), None if weight is None else weights


def _edge_weight(
    tail: Hashable, head: Hashable, parallel: Iterable[Mapping[Any, Any]], weight: Hashable
) -> float:
    lightest = math.inf
    for data in parallel:
        value = data.get(weight)
        if not (isinstance(value, float | int | Real) and 0 <= float(value) < math.inf):
            cause = "is missing" if value is None else f"must be a number from 0, not {value!r}"
            raise InputError(f"edge {tail!r} - {head!r}: {weight!r} {cause}")
        lightest = min(lightest, float(value))
    return lightest

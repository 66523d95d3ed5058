"""The best assignment: reduce, branch and bound, and if that takes long, an integer programme."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from graphmotif.errors import VerificationError
from graphmotif.solvers.assignment.descent import descend
from graphmotif.solvers.assignment.options import EMPTY, Local, Options, localize, reduce_options
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import offsets
from graphmotif.solvers.kernel.types import Array, Graph

PATIENCE = 3_000_000  # steps of branch and bound for one group: about ten milliseconds

Lists = Sequence[Mapping[int, float]]  # for each position, the gain of each vertex that it may take


@dataclass(frozen=True)
class Assignment:
    vertex_of: dict[int, int]  # by position; empty positions are left out
    value: float
    is_proven: bool


def make_options(lists: Lists) -> Options:
    vertices = np.array([vertex for gains in lists for vertex in gains], np.int64)
    gains = np.array([gain for gains in lists for gain in gains.values()], np.float64)
    return Options(offsets([len(gains) for gains in lists]), vertices, gains)


def best_assignment(graph: Graph, lists: Lists, control: Control) -> Assignment:
    """A verified assignment. If time runs out, it is the best so far and is not proven."""
    number = np.full(len(graph.start) - 1, EMPTY, np.int32)
    local = localize(graph, make_options(lists), np.arange(len(lists)), number)
    reduce_options(local)
    settled = local.chosen[local.chosen != EMPTY]
    is_proven = descend(local, PATIENCE)
    best = _verified(graph, lists, local, local.chosen[local.chosen != EMPTY], is_proven)
    if is_proven or control.remaining <= 0:
        return best
    from graphmotif.solvers.assignment.programme import solve_programme  # SciPy is slow to import

    options, is_proven = solve_programme(local, control.remaining)
    other = _verified(graph, lists, local, np.concatenate((settled, options)), is_proven)
    return other if is_proven or other.value > best.value else best


def _verified(
    graph: Graph, lists: Lists, local: Local, options: Array, is_proven: bool
) -> Assignment:
    """Checks the choice, and adds up its value from the question alone."""
    vertices = local.original[local.options.vertex[options]].tolist()
    vertex_of = dict(sorted(zip(local.position[options].tolist(), vertices, strict=True)))
    is_listed = all(vertex in lists[position] for position, vertex in vertex_of.items())
    if not is_listed or len(set(vertex_of.values())) < len(options):
        raise VerificationError("an assignment uses a position or a vertex that it may not")
    value = sum(lists[position][vertex] for position, vertex in vertex_of.items())
    is_chosen = np.zeros(len(graph.start), bool)
    is_chosen[vertices] = True
    for vertex in vertices:
        arcs = slice(graph.start[vertex], graph.start[vertex + 1])
        value += graph.weights[arcs][is_chosen[graph.heads[arcs]]].sum() / 2
    return Assignment(vertex_of, float(value), is_proven)

"""The best assignment: reduce, branch and bound, and if that takes long, an integer programme."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from graphmotif.errors import VerificationError
from graphmotif.solvers.assignment.descent import (
    EMPTY,
    Local,
    Options,
    solve_each,
)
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
    problem = np.arange(len(lists)).reshape(1, len(lists))
    _, local, is_proven = solve_each(graph, make_options(lists), problem, PATIENCE)
    chosen = local.chosen[local.chosen != EMPTY]
    best = _verified(graph, lists, local, chosen, is_proven)
    if is_proven or control.remaining <= 0:
        return best

    settled = chosen[~local.is_open[chosen]]  # by the reduction
    options, is_proven = _solve_programme(local, control.remaining)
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


def _solve_programme(local: Local, seconds: float) -> tuple[Array, bool]:
    """The open options to choose in a reduced problem, and whether that is proven best."""
    # SciPy is slow to import, and branch and bound leaves few problems open.
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import coo_array

    options = np.flatnonzero(local.is_open)
    vertices, positions = local.options.vertex[options], local.position[options]
    values = (local.options.gain[options] + local.bonus[vertices]).tolist()
    # Variables are numbered: one for each option, and then one for each edge.
    of_vertex, of_position = defaultdict(list), defaultdict(list)
    for variable, (vertex, position) in enumerate(zip(vertices, positions, strict=True)):
        of_vertex[int(vertex)].append(variable)
        of_position[int(position)].append(variable)
    # Each constraint says: the first variables sum to at most the second, or to at most 1.
    rows: list[tuple[list[int], list[int]]] = [
        (variables, []) for variables in (*of_vertex.values(), *of_position.values())
    ]
    edge_variable: dict[tuple[int, int], int] = {}
    for vertex, uses in of_vertex.items():
        by_owners = defaultdict(list)
        for arc in range(local.graph.start[vertex], local.graph.start[vertex + 1]):
            head = int(local.graph.heads[arc])
            if head in of_vertex:
                edge = edge_variable.setdefault((min(vertex, head), max(vertex, head)), len(values))
                if edge == len(values):
                    values.append(local.graph.weights[arc])
                by_owners[frozenset(positions[of_vertex[head]].tolist())].append(edge)
        for owners, edges in by_owners.items():
            # Neighbours that one position alone can take exclude each other.
            rows += [(edges, uses)] if len(owners) == 1 else [([edge], uses) for edge in edges]

    entries = [
        (sign, row, variable)
        for row, sides in enumerate(rows)
        for sign, side in zip((1, -1), sides, strict=True)
        for variable in side
    ]
    signs, *places = zip(*entries, strict=True)
    matrix = coo_array((signs, places), shape=(len(rows), len(values)))
    result = milp(
        -np.array(values),
        constraints=LinearConstraint(matrix, ub=[0 if second else 1 for _, second in rows]),
        integrality=np.arange(len(values)) < len(options),
        bounds=(0, 1),
        options={"time_limit": max(0.0, seconds), "mip_rel_gap": 0},
    )
    chosen = options[:0] if result.x is None else options[result.x[: len(options)] > 0.5]
    return chosen, result.status == 0

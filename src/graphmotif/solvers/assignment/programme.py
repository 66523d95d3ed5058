"""The assignment as an integer programme, for the few that branch and bound does not settle."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array

from graphmotif.solvers.assignment.options import Local
from graphmotif.solvers.kernel.types import Array


def solve_programme(local: Local, seconds: float) -> tuple[Array, bool]:
    """The open options to choose in a reduced problem, and whether that is proven best."""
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

"""Counting the spanning trees of vertex sets by Kirchhoff's theorem."""

from __future__ import annotations

from functools import partial

import numpy as np

from graphmotif.solvers.control import Control
from graphmotif.solvers.counting.modular import recombine
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.types import Array, Graph


def set_work(size: int) -> int:
    return size**3 + 200


def spanning_trees(graph: Graph, vertex_sets: Array, control: Control) -> int:
    """The total over connected vertex sets, one in each row."""
    rows, size = vertex_sets.shape

    def residue(prime: int) -> int:
        run = partial(_add_determinants, graph, vertex_sets, prime)
        totals = control.spread(
            "counting", rows, set_work(size), run, lambda: np.zeros(1, np.int64)
        )
        return sum(int(total[0]) for total in totals)

    return recombine(rows * _most_trees(graph, vertex_sets), residue) if rows else 0


def _most_trees(graph: Graph, vertex_sets: Array) -> int:
    """Cayley's formula, or one choice of parent for each vertex but the root."""
    size = vertex_sets.shape[1]
    degree = int((graph.start[vertex_sets + 1] - graph.start[vertex_sets]).max())
    return int(min(size ** max(0, size - 2), degree ** (size - 1)))


@helper
def _are_adjacent(graph: Graph, tail: int, head: int) -> bool:
    low, high = graph.start[tail], graph.start[tail + 1]
    while low < high:
        middle = (low + high) >> 1
        if graph.heads[middle] == head:
            return True
        low, high = (middle + 1, high) if graph.heads[middle] < head else (low, middle)
    return False


@helper
def _determinant(matrix: Array, size: int, prime: int) -> int:
    """Of the leading size x size block. Rows are scaled, not divided, so one inverse is enough."""
    determinant = scale = 1
    for column in range(size):
        pivot = column
        while pivot < size and matrix[pivot, column] % prime == 0:
            pivot += 1
        if pivot == size:
            return 0
        for entry in range(column, size if pivot != column else 0):
            matrix[column, entry] += matrix[pivot, entry]
        lead = matrix[column, column] % prime
        determinant = determinant * lead % prime
        for row in range(column + 1, size):
            factor = matrix[row, column]
            if factor == 0:
                continue
            scale = scale * lead % prime
            for entry in range(column + 1, size):
                value = matrix[row, entry] * lead - matrix[column, entry] * factor
                matrix[row, entry] = value % prime
    exponent = prime - 2
    while exponent:
        if exponent & 1:
            determinant = determinant * scale % prime
        scale, exponent = scale * scale % prime, exponent >> 1
    return determinant


@kernel
def _add_determinants(
    graph: Graph, vertex_sets: Array, prime: int, total: Array, first: int, last: int
) -> None:
    size = vertex_sets.shape[1]
    laplacian = np.empty((size, size), np.int64)
    for members in vertex_sets[first:last]:
        laplacian[:] = 0
        edges = 0
        for row in range(size):
            for column in range(row):
                if _are_adjacent(graph, members[row], members[column]):
                    laplacian[row, column] = laplacian[column, row] = -1
                    laplacian[row, row] += 1
                    laplacian[column, column] += 1
                    edges += 1
        trees = 1 if edges == size - 1 else _determinant(laplacian, size - 1, prime)
        total[0] = (total[0] + trees) % prime

"""Reading a match off the sieve one vertex at a time, each step at half the cost of the last.

The vertices taken so far are contracted into one, which gets a label of its own. The forms of the
others are reduced modulo theirs, which leaves one label fewer for each vertex taken.
"""

from __future__ import annotations

import numpy as np

from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance, make_graph
from graphmotif.solvers.kernel.jit import kernel
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.sieve import trees
from graphmotif.solvers.sieve.field import multiply
from graphmotif.solvers.sieve.labels import LANE_BITS
from graphmotif.solvers.sieve.oracle import variables


def extend(question: Instance, root: int, control: Control) -> Array | None:
    """A match without gaps or weights through `root`, which must lie on one.

    None if so many neighbours lead nowhere that testing them in groups is the better way.
    """
    forms, keys = variables(question, control)
    forms = _modulo(forms[:, : question.size].copy(), root)
    tails, heads = question.arc_tails, question.graph.heads
    edges = np.column_stack((tails, heads))[tails < heads]
    taken, candidates = [root], question.neighbors_of(root)
    patience = 2.0  # for failures, in runs on the whole question
    while len(taken) < question.size:
        vertex = candidates.pop()
        if not forms[vertex].any():
            continue  # it is taken, or ruled out, or its colours are used up
        rest, merged = _modulo(forms, vertex), np.where(edges == vertex, root, edges)
        if rest.shape[1] == 0 or _completes(merged, rest, root, keys[0], control):
            forms, edges = rest, merged
            taken.append(vertex)
            candidates += question.neighbors_of(vertex)
            continue
        forms[vertex] = 0
        patience -= max(0.5 ** len(taken), 1 / 64)
        if patience < 0:
            return None
    return np.array(taken)


def _completes(edges: Array, rest: Array, root: int, key: int, control: Control) -> bool:
    order, labels = len(rest), rest.shape[1] + 1
    forms = np.zeros((order, max(LANE_BITS, labels)), np.uint64)
    forms[root, 0], forms[:, 1:labels] = 1, rest
    return bool(trees.centroid_values(make_graph(order, edges), forms, labels, key, control).any())


@kernel
def _modulo(forms: Array, vertex: int) -> Array:
    """One step of Gaussian elimination by the row of this vertex, without the pivot's column."""
    order, labels = forms.shape
    pivot = 0
    while forms[vertex, pivot] == 0:
        pivot += 1
    rest = np.empty((order, labels - 1), np.uint64)
    for row in range(order):
        for column in range(labels - 1):
            source = column + (column >= pivot)
            scaled = multiply(forms[row, source], forms[vertex, pivot])
            rest[row, column] = scaled ^ multiply(forms[vertex, source], forms[row, pivot])
    return rest

"""Deciding with the sieve, and finding the vertices of a match by asking it about subgraphs.

`extend` reads a match off the sieve one vertex at a time, each step at half the cost of the last.
The forms of all vertices are reduced modulo those of the vertices taken so far, which leaves one
label fewer for each. A single run of the sieve then tests every neighbour that could come next:
each gets a stand-in, a new vertex into which it and the taken ones are contracted. No arc leads to
a stand-in, so it can only be a root, and its value says whether that neighbour leads to a match.

The sieve sees a tree only from its centroid. That is enough, because a centroid that is contracted
with the top of its largest subtree is a centroid again.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance, arcs_from
from graphmotif.solvers.kernel.graphs import breadth_first
from graphmotif.solvers.kernel.jit import in_place_kernel
from graphmotif.solvers.kernel.types import Array, Graph
from graphmotif.solvers.reduce import useful_vertices
from graphmotif.solvers.sieve import oracle, trees
from graphmotif.solvers.sieve.field import multiply
from graphmotif.solvers.sieve.label_sums import LANE_BITS
from graphmotif.solvers.sieve.oracle import variables

CROWD = 16  # vertices for each one wanted, above which it pays to ask which lie on any match

SMALL_BATCH_ARCS = 50_000  # stand-ins may have this many arcs, or as many as the graph
MAX_BATCHES = 8  # for one step; the neighbours of a large hub are better tested in groups


def has_match(instance: Instance, control: Control) -> bool:
    """One run on the whole graph. Every match holds one of the least size, so that size decides."""
    if instance.least_matched > min(instance.motif_size, instance.order):
        return False
    weighted = instance.max_weight is not None
    question = replace(instance, size=instance.least_matched, deletions=0, weighted=weighted)
    oracle.check_limits(question)
    return oracle.optimum(question, control) is not None


def best_match(instance: Instance, control: Control) -> Array | None:
    """The vertices of a best match, or None."""
    largest = min(instance.size, instance.motif_size, instance.order)
    for matched in range(largest, instance.least_matched - 1, -1):
        question = replace(instance, size=matched, deletions=0)
        oracle.check_limits(question)
        if not oracle.is_plain(question):
            best = oracle.optimum(question, control)
            if best is None:
                continue
            max_weight = best[1] if question.weighted else None
            question = replace(question, insertions=best[0], max_weight=max_weight)
        for region in _regions(question):
            if (vertices := _witness(question.restrict(region), control)) is not None:
                return np.asarray(region[vertices])
    return None


def _regions(question: Instance) -> Iterator[Array]:
    """Growing balls, then the whole graph: where matches abound, a small ball holds one."""
    count = 2 * (question.size + question.insertions)
    while 3 * count <= question.order:  # so that all balls cost less than the whole
        if len(ball := _useful(question, np.sort(breadth_first(question.graph, count)[0]))):
            yield ball
        count *= 2
    yield np.arange(question.order)


def _witness(question: Instance, control: Control) -> Array | None:
    if not oracle.is_plain(question):
        return None if oracle.optimum(question, control) is None else _shrink(question, control)
    roots = oracle.centroids(question, control)
    if len(roots) == 0:
        return None
    vertices = extend(question, int(roots[0]), control)
    return _shrink(question, control) if vertices is None else vertices


def _useful(question: Instance, vertices: Array) -> Array:
    return np.asarray(vertices[useful_vertices(question.restrict(vertices))])


def _shrink(question: Instance, control: Control) -> Array:
    """Group testing: drop a batch of vertices if a match survives, or else split the batch."""
    wanted, vertices = question.size + question.insertions, np.arange(question.order)
    if len(vertices) > CROWD * wanted:
        vertices = oracle.support(question, control)
    batches = np.array_split(vertices, 2)
    while batches and len(vertices) > wanted:
        batch = np.intersect1d(batches.pop(), vertices, assume_unique=True)
        if len(batch) == 0:
            continue
        rest = _useful(question, np.setdiff1d(vertices, batch, assume_unique=True))
        if len(rest) and oracle.optimum(question.restrict(rest), control) is not None:
            vertices = rest
        elif len(batch) > 1:
            batches += np.array_split(batch, 2)
    return vertices


def extend(question: Instance, centroid: int, control: Control) -> Array | None:
    """A match without gaps or weights, from one of the vertices that `oracle.centroids` names.

    None if so many neighbours lead nowhere that dropping them in groups is the better way.
    """
    near = _within(question.graph, centroid, trees.largest_child(question.size))
    question = question.restrict(near)
    forms, keys = variables(question, control)
    taken = [int(np.searchsorted(near, centroid))]
    for labels in range(question.size - 1, 0, -1):
        reduced = np.zeros((question.order, max(LANE_BITS, labels)), np.uint64)
        _eliminate(forms, taken[-1], labels, reduced)
        forms = reduced
        vertex = _next_vertex(question.graph, forms, labels, np.array(taken), keys[0], control)
        if vertex is None:
            return None
        taken.append(vertex)
    return np.asarray(near[taken])


def _next_vertex(
    graph: Graph, forms: Array, labels: int, taken: Array, key: int, control: Control
) -> int | None:
    """A neighbour of the taken vertices that lies on a match with them."""
    border = _neighbors(graph, taken)
    border = border[forms[border].any(axis=1)]  # the others are taken, or their colours used up
    arcs = np.cumsum(len(border) + np.diff(graph.start)[border])
    batch_numbers = arcs // max(SMALL_BATCH_ARCS, len(graph.heads))
    for number in np.unique(batch_numbers)[:MAX_BATCHES]:
        batch = border[batch_numbers == number]
        extended = _with_stand_ins(graph, border, batch)
        values = trees.centroid_values(
            extended, np.concatenate((forms, forms[batch])), labels, key, control
        )
        if len(leading_to_match := batch[values[len(forms) :] != 0]):
            return int(leading_to_match[0])
    return None


def _with_stand_ins(graph: Graph, border: Array, batch: Array) -> Graph:
    """Add a vertex for each of the batch, with arcs to its neighbours and to the whole border."""
    order, degrees = len(graph.start) - 1, np.diff(graph.start)[batch]
    heads = graph.heads[arcs_from(graph, batch)]
    tails = np.repeat(np.arange(len(batch)), degrees)
    is_new = ~np.isin(heads, border)  # an arc listed twice would cancel
    to_border = np.add.outer(order * np.arange(len(batch)), border).ravel()
    arcs = np.sort(np.concatenate((to_border, (order * tails + heads)[is_new])))
    ends = np.searchsorted(arcs, order * np.arange(1, len(batch) + 1))
    return Graph(
        np.concatenate((graph.start, len(graph.heads) + ends)),
        np.concatenate((graph.heads, arcs % order), dtype=np.int32),
        np.empty(0),
    )


def _within(graph: Graph, vertex: int, distance: int) -> Array:
    """The vertices at most this far from one, in rising order."""
    reached, newest = np.zeros(len(graph.start) - 1, np.bool_), np.array([vertex])
    reached[vertex] = True
    for _ in range(distance):
        newest = _neighbors(graph, newest)
        newest = newest[~reached[newest]]
        reached[newest] = True
    return np.flatnonzero(reached)


def _neighbors(graph: Graph, vertices: Array) -> Array:
    """The vertices next to any of these, in rising order."""
    is_neighbor = np.zeros(len(graph.start) - 1, np.bool_)
    is_neighbor[graph.heads[arcs_from(graph, vertices)]] = True
    return np.flatnonzero(is_neighbor)


@in_place_kernel
def _eliminate(forms: Array, vertex: int, labels: int, out: Array) -> None:
    """One step of Gaussian elimination by this vertex's row. It leaves `labels` columns."""
    pivot = 0
    while forms[vertex, pivot] == 0:
        pivot += 1
    for row in range(len(forms)):
        for column in range(labels):
            source = column + (column >= pivot)
            scaled = multiply(forms[row, source], forms[vertex, pivot])
            out[row, column] = scaled ^ multiply(forms[vertex, source], forms[row, pivot])

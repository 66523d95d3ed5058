"""Deciding with the sieve, and finding the vertices of a match by asking it about subgraphs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.graphs import breadth_first
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.reduce import useful_vertices
from graphmotif.solvers.sieve import contraction, oracle

CROWD = 16  # vertices for each one wanted, above which it pays to ask which lie on any match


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
    vertices = contraction.extend(question, int(roots[0]), control)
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

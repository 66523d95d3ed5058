"""Deciding with the sieve, and finding the vertices of a match by asking it about subgraphs."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.graphs import breadth_first
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.reduce import useful_vertices
from graphmotif.solvers.sieve import oracle

GROWTH = 3  # between the sizes of the subgraphs tried, so all of them cost half the whole at most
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
        vertices = _region_with_match(question, control)
        if vertices is not None:
            return _shrink(question, vertices, control)
    return None


def _holding(question: Instance, vertices: Array, control: Control) -> Array | None:
    """Those of the vertices that could be of use, if they hold a match."""
    vertices = vertices[useful_vertices(question.restrict(vertices))]
    if len(vertices) and oracle.optimum(question.restrict(vertices), control) is not None:
        return vertices
    return None


def _region_with_match(question: Instance, control: Control) -> Array | None:
    """Try growing balls and then the whole graph: where matches abound, a small ball holds one."""
    count = GROWTH * (question.size + question.insertions)
    queue = breadth_first(question.graph, 0)[0]
    while GROWTH * count <= question.order:
        vertices = _holding(question, np.sort(queue[:count]), control)
        if vertices is not None:
            return vertices
        count *= GROWTH
    return None if oracle.optimum(question, control) is None else np.arange(question.order)


def _shrink(question: Instance, vertices: Array, control: Control) -> Array:
    """Group testing: drop a batch of vertices if a match survives, or else split the batch."""
    wanted = question.size + question.insertions
    if len(vertices) > CROWD * wanted:
        vertices = vertices[oracle.support(question.restrict(vertices), control)]
    batches = np.array_split(vertices, 2)
    while batches and len(vertices) > wanted:
        batch = np.intersect1d(batches.pop(), vertices, assume_unique=True)
        if len(batch) == 0:
            continue
        rest = _holding(question, np.setdiff1d(vertices, batch, assume_unique=True), control)
        if rest is not None:
            vertices = rest
        elif len(batch) > 1:
            batches += np.array_split(batch, 2)
    return vertices

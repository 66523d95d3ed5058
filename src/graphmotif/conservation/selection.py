"""Choosing the proteins that the evidence supports best, and the next best complexes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from graphmotif.conservation.model import Model
from graphmotif.instances.coloring import Query
from graphmotif.instances.reasons import FEWEST_PROTEINS
from graphmotif.matches.naming import joined_parts
from graphmotif.solvers.assignment.solve import best_assignment
from graphmotif.solvers.control import Control

# In an alternative, a protein of an earlier match gains only this, whatever its hit.
SHARED_GAIN = 0.001

ColorOf = dict[int, int]  # by vertex


def best_selection(model: Model, query: Query, control: Control) -> tuple[ColorOf, bool]:
    """The vertices with the most gain from their hits and edges, and whether that is proven."""
    found = best_assignment(model.rewards, model.candidates(query), control)
    return _colors(query, found.vertex_of), found.is_proven


def alternative_selections(
    model: Model, query: Query, best: ColorOf, control: Control
) -> Iterator[tuple[ColorOf, bool]]:
    """Paralogous complexes, each built around proteins that no earlier match has.

    An alternative may share subunits with earlier matches, but only its new proteins and their
    edges earn anything. Its parts of fewer than three proteins, or without a new one, are dropped.
    """
    candidates, graph = model.candidates(query, model.closeness), model.rewards
    is_used = np.zeros(len(model.degree), bool)
    is_used[list(best)] = True
    while any(not is_used[vertex] for gains in candidates for vertex in gains):
        lists = [
            {v: min(gain, SHARED_GAIN) if is_used[v] else gain for v, gain in gains.items()}
            for gains in candidates
        ]
        weights = graph.weights.copy()
        for vertex in np.flatnonzero(is_used):
            arcs = slice(graph.start[vertex], graph.start[vertex + 1])
            weights[arcs][is_used[graph.heads[arcs]]] = 0
        found = best_assignment(graph._replace(weights=weights), lists, control)
        color_of = _colors(query, found.vertex_of)
        parts = joined_parts(query.instance, color_of)
        kept = [
            v
            for part in parts
            if len(part) >= FEWEST_PROTEINS and not is_used[part].all()
            for v in part
        ]
        if not kept:
            return
        yield {vertex: color_of[vertex] for vertex in kept}, found.is_proven
        is_used[kept] = True


def _colors(query: Query, vertex_of: dict[int, int]) -> ColorOf:
    return {vertex: query.position_colors[position] for position, vertex in vertex_of.items()}

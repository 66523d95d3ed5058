"""Turning a solution of the programme into matches."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from graphmotif.solvers.cheapest.growth import grow_match
from graphmotif.solvers.cheapest.incumbent import Incumbent
from graphmotif.solvers.cheapest.linear.programme import Programme
from graphmotif.solvers.cheapest.question import Question
from graphmotif.solvers.kernel.types import Array

DISCOUNT = 0.7  # on what the programme uses in full


def round_solution(best: Incumbent, programme: Programme, values: Array) -> None:
    """Offer the vertices that are mostly used, and a match grown with a discount on those."""
    vertices = np.sort(programme.vertices)
    used, taken = values[programme.used[vertices]], values[programme.taken]
    best.offer(vertices[used > 0.5])
    if best.is_settled:
        return
    part = best.question.restrict(vertices)
    graph, share = part.instance.graph, 1 - DISCOUNT * used
    graph = graph._replace(weights=graph.weights * share[graph.heads])
    prices = part.prices._replace(
        match=part.prices.match * (1 - DISCOUNT * taken), insertion=part.prices.insertion * share
    )
    guided = Question(replace(part.instance, graph=graph), prices)
    seed = int(part.option_vertices[np.argmax(taken)])
    best.offer(vertices[grow_match(guided, seed, programme.control)])

"""Finding subunits that no homology reveals, by their place in the network."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.special import betainc

from graphmotif.conservation.model import Model
from graphmotif.solvers.instance import arcs_from

FEWEST_EDGES = 3  # to matched proteins
LARGEST_CHANCE = 1e-4  # that a protein of its degree has as many
LEAST_INWARD_SHARE = 0.5  # of its edges, to the match or to proteins that touch the match twice
LEAST_CONFIDENCE = 0.95  # of its edges to the match, against the match's own edges


def further_subunits(
    model: Model, matched: Sequence[int], missing: int, max_degree: int | None
) -> list[int]:
    """The most surprising partners of a match: one, or one for each missing member.

    They are at most half as many as the matched proteins.
    """
    graph, order = model.confidences, len(model.degree)
    arcs = arcs_from(graph, matched)
    edges = np.bincount(graph.heads[arcs], minlength=order)
    weight = np.bincount(graph.heads[arcs], graph.weights[arcs], order)
    is_inward = edges >= 2
    is_inward[matched] = True
    own_edges, own_weight = edges[matched].sum(), weight[matched].sum()
    edges[matched] = 0

    # A subunit is tied to the match no less than its members are, and by edges as confident.
    partners = np.flatnonzero(
        (edges >= FEWEST_EDGES)
        & (weight * len(matched) >= own_weight)
        & (weight * own_edges >= LEAST_CONFIDENCE * own_weight * edges)
    )
    if max_degree is not None:
        partners = partners[model.degree[partners] <= max_degree]
    inside, strength = weight[partners], model.strength[partners]
    share_of_network = model.strength[matched].sum() / model.strength.sum()
    chance = betainc(inside, strength - inside + 1, share_of_network)  # the binomial's upper tail

    def is_at_home(vertex: int) -> bool:
        own = slice(graph.start[vertex], graph.start[vertex + 1])
        inward = graph.weights[own][is_inward[graph.heads[own]]].sum()
        return bool(inward >= LEAST_INWARD_SHARE * model.strength[vertex])

    ranked = partners[np.argsort(chance, kind="stable")][
        : np.count_nonzero(chance <= LARGEST_CHANCE)
    ]
    room = max(1, min(missing, len(matched) // 2))
    return list(filter(is_at_home, ranked.tolist()))[:room]

"""The best match of each complex with its evidence, and the test of that match against chance.

`search` chooses the proteins that the evidence supports best, adds subunits that only the network
reveals, and looks for the next best complexes. The functions before it apply it to many.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from itertools import islice
from typing import Any

import numpy as np
from scipy.special import betainc

from graphmotif.conservation.chance import RandomQueries
from graphmotif.conservation.model import Model, Paired, Pairing
from graphmotif.conservation.rewiring import rewired_p_values
from graphmotif.conservation.scoring import weigh, with_evidence, with_statuses
from graphmotif.conservation.verdicts import conclude
from graphmotif.homology import deep
from graphmotif.instances.batch import Batch
from graphmotif.instances.coloring import EVIDENCE, Policy, Query
from graphmotif.instances.protein_matches import best_match, joined_parts, name_proteins
from graphmotif.instances.reasons import FEWEST_PROTEINS, MEMBER_DISTANT
from graphmotif.instances.screening import screen
from graphmotif.readers.complexes.complex import Complex
from graphmotif.records import (
    Case,
    Conservation,
    ConservationCase,
    ProteinMatch,
    Search,
    Significance,
    load,
)
from graphmotif.solvers.assignment.assigning import best_assignment
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import arcs_from
from graphmotif.solvers.warmup import ASSIGNMENT, WEIGHTS, warm_up

# The keys of the config's `conservation` section, with the run's `seed` and `memory_mb`.
Settings = Mapping[str, Any]
ColorOf = dict[int, int]  # by vertex

OUT_OF_TIME = "time ran out; a match with more evidence may exist"

# In an alternative, a protein of an earlier match gains only this, whatever its hit.
SHARED_GAIN = 0.001

# For a subunit that no homology reveals.
FEWEST_EDGES = 3  # to matched proteins
LARGEST_CHANCE = 1e-4  # that a protein of its degree has as many
LEAST_INWARD_SHARE = 0.5  # of its edges, to the match or to proteins that touch the match twice
LEAST_CONFIDENCE = 0.95  # of its edges to the match, against the match's own edges


def match_batch(batch: Batch, settings: Settings) -> list[ConservationCase]:
    model = Model(batch.pair)
    _prepare_search(model, settings)

    def find(case: Case) -> Search:
        return search(model, batch.query(case), settings)

    seconds = settings["timeout"] + settings["tie_break_timeout"]
    searches = batch.search_each(find, seconds, settings["memory_mb"])
    return [ConservationCase(case, found) for case, found in searches.items()]


def significance_batch(batch: Batch, settings: Settings) -> list[ConservationCase]:
    """The batch's cases, with a p-value added to each that has a match."""
    cases = load(batch.files["matches"], list[ConservationCase])
    matches = {one.case: one.search.match for one in cases if one.search.match}
    tested = [(batch.query(case), match) for case, match in matches.items()]
    results: Sequence[Significance | None]
    if settings["model"] == "rewiring":
        results = rewired_p_values(tested, settings["draws"], settings["timeout"], settings["seed"])
    else:
        chance = RandomQueries(
            Model(batch.pair), settings["draws"], settings["seed"], settings["objective"]
        )
        results = [chance.test(query, match) for query, match in tested]
    result_of = dict(zip(matches, results, strict=True))
    return [replace(one, significance=result_of.get(one.case)) for one in cases]


def analyse(model: Model, complexes: Sequence[Complex], settings: Settings) -> Conservation:
    """All steps in one process. The workflow takes the same ones, in jobs of their own."""
    pair, policy, test = model.pair, Policy.of(settings), settings["significance"]
    chance = RandomQueries(model, test["draws"], settings["seed"], settings["objective"])
    _prepare_search(model, settings)
    screenings, cases = [screen(pair, one, policy) for one in complexes], []
    for complex_, screening in zip(complexes, screenings, strict=True):
        if screening.feasible:
            found = search(model, query := pair.query(complex_, policy), settings)
            significance = chance.test(query, found.match) if found.match else None
            cases.append(ConservationCase(screening.case, found, significance))
    cases = conclude(screenings, cases, settings["max_q_value"], settings["min_score"])
    return Conservation(screenings, cases)


def _prepare_search(model: Model, settings: Settings) -> None:
    """Compile and import here, and not on the clock of a complex."""
    warm_up([ASSIGNMENT])
    if settings["objective"] != EVIDENCE:
        warm_up(["auto", WEIGHTS] if len(model.pair.graph.weights) else ["auto"])
    elif model.pair.members.sequences:
        deep.warm_up()
    if settings["objective"] != EVIDENCE or model.pair.has_proteomes:
        import_module("scipy.optimize")


def search(model: Model, query: Query, settings: Settings) -> Search:
    if settings["objective"] == EVIDENCE:
        return _most_evidence(model, query, settings)
    found = _fewest_gaps(model, query, settings)
    return replace(found, match=found.match and with_evidence(model, query, found.match))


def _most_evidence(model: Model, query: Query, settings: Settings) -> Search:
    control = Control(settings["timeout"])
    best, is_proven = best_selection(model, query, control)
    no_match = Search("none", MEMBER_DISTANT) if is_proven else Search("timeout")
    if not best:
        return no_match

    pairing = Pairing(model, query)
    # A table of hits says too little about a pair to overrule the search.
    pairs = pairing.settle(best) if model.pair.has_proteomes else pairing.weigh(best)
    best = {one.vertex: one.color for one in pairs if not one.is_shared}
    if not best:
        return no_match

    def described(color_of: ColorOf, pairs: Sequence[Paired] = ()) -> ProteinMatch:
        added = []
        if weigh(model, query, color_of, pairs).score >= settings["min_score"]:
            missing = query.instance.size - (len(pairs) or len(color_of))
            added = further_subunits(model, list(color_of), missing, settings["max_added_degree"])
        match = name_proteins(model.pair, query, {**color_of, **dict.fromkeys(added)})
        match = with_evidence(model, query, match, pairs)
        return with_statuses(model, query, match, pairs) if pairs else match

    # Alternatives share the time that is left, and never take more than a tie-break may.
    later = Control(max(0, min(control.remaining, settings["tie_break_timeout"])))
    others = islice(_alternative_selections(model, query, best, later), settings["alternatives"])
    alternatives = [
        Search("found" if proven else "unproven", match=described(other))
        for other, proven in others
    ]
    detail = "" if is_proven else OUT_OF_TIME
    return Search(
        "found" if is_proven else "unproven", detail, described(best, pairs), alternatives
    )


def best_selection(model: Model, query: Query, control: Control) -> tuple[ColorOf, bool]:
    """The vertices with the most gain from their hits and edges, and whether that is proven."""
    found = best_assignment(model.rewards, model.candidates(query), control)
    return _colors(query, found.vertex_of), found.is_proven


def _alternative_selections(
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
        arcs = arcs_from(graph, np.flatnonzero(is_used))
        weights[arcs[is_used[graph.heads[arcs]]]] = 0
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
    if not len(partners):
        return []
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


def _fewest_gaps(model: Model, query: Query, settings: Settings) -> Search:
    """A hub may stand for a member. If it is inserted instead, we search again without it."""
    limits = settings["timeout"], settings["tie_break_timeout"], settings["seed"]
    if settings["max_added_degree"] is None:
        return best_match(model.pair, query, *limits)
    is_hub = model.degree > settings["max_added_degree"]
    barred = np.flatnonzero(is_hub & (query.instance.list_lengths == 0)).tolist()
    while True:
        found = best_match(model.pair, query.without(barred), *limits)
        nodes = found.match.nodes if found.match else []
        inserted = [model.pair.position[n.protein] for n in nodes if n.protein and not n.member]
        if not is_hub[inserted].any():
            return found
        barred += [vertex for vertex in inserted if is_hub[vertex]]

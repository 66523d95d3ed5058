"""The best match of each complex with its evidence, and the test of that match against chance."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from itertools import islice
from typing import Any

import numpy as np

from graphmotif.conservation.chance import RandomQueries
from graphmotif.conservation.model import Model
from graphmotif.conservation.pairing import Paired, Pairing
from graphmotif.conservation.rewired_null import rewired_p_values
from graphmotif.conservation.scoring import weigh, with_evidence, with_statuses
from graphmotif.conservation.selection import ColorOf, alternative_selections, best_selection
from graphmotif.conservation.subunits import further_subunits
from graphmotif.conservation.verdicts import conclude
from graphmotif.homology import deep
from graphmotif.instances.batch import Batch
from graphmotif.instances.coloring import EVIDENCE, Policy, Query
from graphmotif.instances.reasons import MEMBER_DISTANT
from graphmotif.instances.screening import screen
from graphmotif.matches.fewest_gaps import best_match
from graphmotif.matches.naming import name_proteins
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
from graphmotif.solvers.control import Control
from graphmotif.solvers.warmup import ASSIGNMENT, WEIGHTS, warm_up

# The keys of the config's `conservation` section, with the run's `seed` and `memory_mb`.
Settings = Mapping[str, Any]
OUT_OF_TIME = "time ran out; a match with more evidence may exist"


def match_batch(batch: Batch, settings: Settings) -> list[ConservationCase]:
    model = Model(batch.pair)
    prepare_search(model, settings)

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
    prepare_search(model, settings)
    screenings, cases = [screen(pair, one, policy) for one in complexes], []
    for complex_, screening in zip(complexes, screenings, strict=True):
        if screening.feasible:
            found = search(model, query := pair.query(complex_, policy), settings)
            significance = chance.test(query, found.match) if found.match else None
            cases.append(ConservationCase(screening.case, found, significance))
    cases = conclude(screenings, cases, settings["max_q_value"], settings["min_score"])
    return Conservation(screenings, cases)


def prepare_search(model: Model, settings: Settings) -> None:
    """Compile and import here, and not on the clock of a complex."""
    warm_up([ASSIGNMENT])
    if settings["objective"] != EVIDENCE:
        warm_up(["auto", WEIGHTS] if len(model.pair.graph.weights) else ["auto"])
    elif model.pair.members.sequences:
        deep.warm_up()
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
    others = islice(alternative_selections(model, query, best, later), settings["alternatives"])
    alternatives = [
        Search("found" if proven else "unproven", match=described(other))
        for other, proven in others
    ]
    detail = "" if is_proven else OUT_OF_TIME
    return Search(
        "found" if is_proven else "unproven", detail, described(best, pairs), alternatives
    )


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

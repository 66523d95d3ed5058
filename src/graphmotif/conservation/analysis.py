"""Finding the best approximate match of each complex of a batch."""

from __future__ import annotations

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from graphmotif.batches.batch import Batch
from graphmotif.matches.fewest_gaps import best_match
from graphmotif.records import Case, ConservationCase, Search
from graphmotif.solvers.warmup import WEIGHTS, warm_up


def match_batch(batch: Batch, settings: Mapping[str, Any]) -> list[ConservationCase]:
    warm_up(["auto", WEIGHTS] if len(batch.pair.graph.weights) else ["auto"])
    import_module("scipy.optimize")  # here, and not on the clock of a complex
    limits = settings["timeout"], settings["tie_break_timeout"]

    def find(case: Case) -> Search:
        return best_match(batch.pair, batch.query(case), *limits, settings["seed"])

    searches = batch.search_each(find, sum(limits), settings["memory_mb"])
    return [ConservationCase(case, search) for case, search in searches.items()]

"""Finding the best approximate match of each complex of a batch."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from functools import partial
from importlib import import_module
from typing import Any

from graphmotif.experiment.batches import Batch, Record
from graphmotif.experiment.isolation import Outcome, isolated
from graphmotif.experiment.matches import best_match
from graphmotif.experiment.warmup import WEIGHTS, warm_up

logger = logging.getLogger(__name__)


def match_batch(batch: Batch, settings: Mapping[str, Any]) -> list[Record]:
    warm_up(["auto", WEIGHTS] if len(batch.pair.graph.weights) else ["auto"])
    import_module("scipy.optimize")  # here, and not on the clock of a complex
    limits = settings["timeout"], settings["tie_break_timeout"]

    def run(record: Record) -> Outcome:
        return best_match(batch.pair, batch.query(record), *limits, settings["seed"])

    tasks = [partial(run, record) for record in batch.records]
    outcomes = isolated(tasks, sum(limits), settings["memory_mb"])
    for record, outcome in zip(batch.records, outcomes, strict=True):
        record |= outcome
        logger.info("%s: %s", record["complex"], record["status"])
    return batch.records

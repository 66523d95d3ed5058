"""Finding the best approximate match of each complex of a batch."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from functools import partial
from importlib import import_module
from typing import Any

from graphmotif.experiment.batches import batch_queries
from graphmotif.experiment.isolation import isolated
from graphmotif.experiment.matches import best_match
from graphmotif.experiment.warmup import WEIGHTS, warm_up
from graphmotif.files import StrPath, write_json
from graphmotif.instances.coloring import Pair, Policy

logger = logging.getLogger(__name__)


def match_batch(
    files: Mapping[str, Any],
    policy: Policy,
    span: tuple[int, int],
    settings: Mapping[str, Any],
    out: StrPath,
) -> None:
    pair = Pair.load(files)
    warm_up(["auto", WEIGHTS] if len(pair.graph.weights) else ["auto"])
    import_module("scipy.optimize")  # once here, rather than in every child process
    limits = settings["timeout"], settings["tie_break_timeout"]
    records = []
    for identity, query in batch_queries(pair, files, policy, *span):
        work = partial(best_match, pair, query, *limits, settings["seed"])
        records.append(identity | isolated(work, sum(limits), settings["memory_mb"]))
        logger.info("%s: %s", identity["complex"], records[-1]["status"])
    write_json(out, records, compact=True)

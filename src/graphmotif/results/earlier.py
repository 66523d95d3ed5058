"""Moving aside the tables that an earlier run wrote and this one does not."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from pathlib import Path

from graphmotif.homology.aligners import ALIGNERS

EARLIER = "earlier"
logger = logging.getLogger(__name__)


def move_aside(results: Path, switched_off: Iterable[str], hit_tables: Iterable[str]) -> None:
    """`switched_off` are the outputs of analyses that did not run; `hit_tables` are in use."""
    in_use = {Path(table).resolve() for table in hit_tables}
    outdated = [path for path in map(Path, switched_off) if path.parent == results] + [
        table
        for aligner in ALIGNERS
        for table in (results / "hits" / aligner).glob("*.tsv")
        if table.resolve() not in in_use
    ]
    for path in filter(Path.exists, outdated):
        target = results / EARLIER / path.relative_to(results)
        target.parent.mkdir(parents=True, exist_ok=True)
        path.replace(target)
        logger.info("%s is no result of this run, and was moved to %s", path, target)

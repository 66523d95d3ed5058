"""Cytoscape's simple interaction format: a source, a relation, and one or more targets."""

from __future__ import annotations

import re

from graphmotif.readers.cells import is_number
from graphmotif.readers.networks.builder import (
    MISSING_PARTNER,
    NO_SCORE,
    NOT_PHYSICAL,
    NetworkBuilder,
)
from graphmotif.readers.table import Table

RELATION = re.compile(r"pp|pd|pr|pm|mp|rc|cr|gl|gi|ppi|interacts?([-_ ]with)?|binds", re.IGNORECASE)
GENETIC = re.compile(r"gl|gi|.*genetic.*", re.IGNORECASE)


def is_sif(table: Table) -> bool:
    """In SIF the second column holds a few words that are never partners."""
    rows = [cells for cells in table.head if len(cells) > 2]
    if not rows:
        return False
    if table.has_extension(".sif") or 2 * sum(bool(RELATION.fullmatch(r[1])) for r in rows) > len(
        table.head
    ):
        return True
    sources, relations, targets = ({cells[column] for cells in rows} for column in range(3))
    return (
        relations.isdisjoint(sources | targets)
        and len(relations) < len(targets)
        and not any(map(is_number, targets))
        and not sources.isdisjoint(targets)
    )


def read_sif(table: Table, builder: NetworkBuilder) -> None:
    """Each target counts as one row of the report."""
    builder.note_no_organism()
    table.skip_titles(ragged=True)
    for line, cells in table:
        if len(cells) == 1:
            table.report.drop(MISSING_PARTNER)
        elif len(cells) == 2:
            raise table.error("a SIF row needs a source, a relation and a target", line)
        elif builder.filters.physical_only and GENETIC.fullmatch(cells[1]):
            table.report.drop(NOT_PHYSICAL, len(cells) - 2)
        else:
            for target in cells[2:]:
                builder.add(cells[0], target, NO_SCORE, line)

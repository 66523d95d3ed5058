"""The evidence behind STRING's links: scoring them by some of its channels, or warning of all."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from graphmotif.errors import InputError
from graphmotif.readers.networks import edge_list
from graphmotif.readers.networks.builder import Channels, NetworkBuilder
from graphmotif.readers.networks.edge_rows import EdgeColumns
from graphmotif.readers.networks.evidence import (
    ALL,
    EXPERIMENTS,
    SPECIES,
    note_evidence,
    warn_of_circularity,
)
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import Table

if TYPE_CHECKING:
    from numpy.typing import NDArray

SCALE = 1000
MINIMUM = 150  # It publishes no lower score.
PRIOR = 0.041  # the chance that two random proteins interact, which each channel includes
# The channels of each choice. Only `full` files have them apart from the transferred evidence.
CHANNELS = {
    EXPERIMENTS: ("experiments",),
    SPECIES: (
        *("experiments", "database", "textmining"),
        *("neighborhood", "fusion", "cooccurence", "coexpression"),  # of functional links only
    ),
}
FULL_FILE = "STRING's protein.physical.links.full file"
# Of what was exported from STRING's site or its Cytoscape app, or converted since.
EXPORTED_SCORE = re.compile(r"combined[_ ]?score|stringdb", re.IGNORECASE)


def comes_from_string(names: str, proteins: Sequence[str]) -> bool:
    """For a file of another format. `names` is its header, or the text of a graph file."""
    prefixed = sum(bool(re.match(r"\d{3,}\.[A-Za-z]", protein)) for protein in proteins)
    return bool(EXPORTED_SCORE.search(names)) or prefixed == len(proteins)


def use_all_channels(report: ReadReport, evidence: str | None) -> None:
    """Warn of what the combined score includes. Raises InputError if less was asked for."""
    if evidence in CHANNELS:
        raise InputError(
            f"does not keep STRING's transferred evidence apart, as the evidence {evidence!r} "
            f"needs; use {FULL_FILE} with its header, or the source string",
            report.path,
        )
    note_evidence(report, ALL)
    warn_of_circularity(
        report,
        "STRING's links include transferred evidence, which it copies from other species by "
        "orthology, and curated complexes",
        f", with the source string or {FULL_FILE}",
    )


def use_channels(table: Table, builder: NetworkBuilder, given: EdgeColumns | None) -> EdgeColumns:
    """Have the builder score rows by the chosen evidence, and return the columns to hand it."""
    evidence, keys = str(builder.filters.evidence), table.keys
    if not {"experiments", "experimentstransferred"} <= set(keys):
        use_all_channels(table.report, evidence)
    if given and given.score is not None and keys[given.score] != "combinedscore":
        raise table.error("the evidence decides the score; name only the partners in columns")
    columns = given or edge_list.guess_columns(table)
    channels = [keys.index(name) for name in CHANNELS[evidence] if name in keys]
    builder.channels = Channels(len(channels), partial(_combined, table))
    # What was noted of the guessed score no longer holds.
    table.report.notes = [
        note for note in table.report.notes if not re.search("as score|no scores", note)
    ]
    table.report.note(f"scores are those of {', '.join(table.header[c] for c in channels)}")
    note_evidence(table.report, evidence)
    if evidence == SPECIES:
        warn_of_circularity(
            table.report, "STRING's channel database is made from curated complexes"
        )
    return columns._replace(relations=(*columns.relations, *channels))


def _combined(
    table: Table, channels: Sequence[Sequence[str]], lines: Sequence[int | None]
) -> NDArray[np.float64]:
    """STRING's own rule: channels are independent, and the prior counts once. NaN if too weak.

    A link below STRING's minimum is in the file only thanks to the evidence that was left out.
    """
    doubt = np.full(len(lines), 1 - PRIOR)
    for cells in channels:
        doubt *= (1 - np.maximum(_channel(table, cells, lines) / SCALE, PRIOR)) / (1 - PRIOR)
    scores = np.round(SCALE * (1 - doubt))
    return np.where(scores >= MINIMUM, scores / SCALE, np.nan)


def _channel(
    table: Table, cells: Sequence[str], lines: Sequence[int | None]
) -> NDArray[np.float64]:
    values = {}
    for text in dict.fromkeys(cells):  # There are few, so each is checked once.
        if not re.fullmatch(r"(\d{1,3}|1000)([.,]0)?", text):
            cause = f"expected a channel's score from 0 to {SCALE}, found {text[:60]!r}"
            raise table.error(cause, lines[cells.index(text)])
        values[text] = float(text.replace(",", "."))
    return np.fromiter(map(values.__getitem__, cells), dtype=np.float64)

"""Reading STRING's links, scored by some of its channels of evidence, or by all with a warning."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from graphmotif.errors import InputError
from graphmotif.readers.identifiers import TAXON_PREFIX
from graphmotif.readers.networks import edge_list
from graphmotif.readers.networks.edge_list import EdgeColumns, read_rows
from graphmotif.readers.networks.link_kinds import (
    ALL,
    EXPERIMENTS,
    SPECIES,
    note_evidence,
    warn_of_circularity,
)
from graphmotif.readers.networks.network_builder import Channels, NetworkBuilder
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.table import Table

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


def is_string(table: Table) -> bool:
    """STRING's own files have whole scores up to 1000, and its header or taxon prefixes."""
    if table.header:
        column, rows, usual_minimum = table.column("combinedscore"), table.head, 2
    else:
        rows = [cells for cells in table.head if TAXON_PREFIX.fullmatch(cells[0])]
        column, usual_minimum = max(table.usual_width - 1, 2), MINIMUM
    if column is None or 2 * len(rows) < len(table.head):
        return False
    texts = [cells[column].removesuffix(".0") for cells in rows if len(cells) > column]
    whole = [int(text) for text in texts if re.fullmatch(r"\d{1,3}|1000", text)]
    return 2 * len(whole) > len(texts) and max(whole) >= usual_minimum


def read_string(table: Table, builder: NetworkBuilder, columns: EdgeColumns | None = None) -> None:
    if builder.filters.evidence in CHANNELS:
        columns = _use_channels(table, builder, columns)
    else:
        use_all_channels(table.report, builder.filters.evidence)
    if columns is None and not table.header and table.usual_width > 2:
        table.skip_titles()
        columns = EdgeColumns(0, 1, table.usual_width - 1)
        edge_list.note_columns(table, columns)
    columns = columns or edge_list.guess_columns(table)
    filters = builder.filters
    if filters.min_score is not None and filters.min_score > 1:
        builder.filters = replace(filters, min_score=filters.min_score / SCALE)
    # The prefixes are taxa, which an unfamiliar name cannot be compared with.
    if filters.organism and filters.organism.taxon:
        builder.proteins.taxon_in_identifiers = True
    else:
        builder.note_no_organism()
    if filters.physical_only and "physical" not in table.file_name.lower():
        table.report.note(
            "STRING's rows do not say which links are physical; only its protein.physical.links "
            "files leave out functional associations"
        )
    read_rows(table, builder, columns, SCALE)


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


def _use_channels(table: Table, builder: NetworkBuilder, given: EdgeColumns | None) -> EdgeColumns:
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

"""Protein groups of mass spectrometry, such as `P1;P2`: one member that either protein can be."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, islice

from graphmotif.readers.complexes.layouts import CELL_GAP, Entry
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import HEAD_LINES, Table

WORD = re.compile(r"[^\s,;]+(?:; ?[^\s,;]+)*")
GROUP_COLUMN = ".*(proteingroup|majorityprotein).*"
MIN_SINGLES = 1 / 3  # of the members; otherwise each cell may hold a part of a list


def with_protein_groups(entries: Iterator[Entry], table: Table) -> Iterator[Entry]:
    """Write groups as alternatives, if the file has something else than `;` between members."""
    head = list(islice(entries, HEAD_LINES))
    has_groups = _has_groups(head, table)
    for entry in chain(head, entries):
        if has_groups and ";" in entry.members and "[" not in entry.members:
            members = WORD.sub(lambda word: _bracketed(word[0], table.report), entry.members)
            yield entry._replace(members=members)
        else:
            yield entry


def _has_groups(entries: list[Entry], table: Table) -> bool:
    cells_of: dict[str, list[str]] = defaultdict(list)
    for entry in entries:
        cells_of[entry.id] += entry.members.split(CELL_GAP)
    lists = [WORD.findall(" ".join(cells)) for cells in cells_of.values()]
    by_other_marks = sum(len(words) > 1 for words in lists)
    by_semicolons = sum(len(words) == 1 and ";" in words[0] for words in lists)
    singles = [";" not in word for words in lists for word in words]
    if by_other_marks <= by_semicolons or all(singles):
        return False
    within_cells = sum(any(len(WORD.findall(c)) > 1 for c in cells) for cells in cells_of.values())
    if (
        within_cells == by_other_marks
        or sum(singles) >= MIN_SINGLES * len(singles)
        or table.column(GROUP_COLUMN) is not None
    ):
        return True
    table.report.warn(
        "each name between semicolons was read as a member; if they are protein groups, call "
        "their column `protein group`"
    )
    return False


def _bracketed(word: str, report: ReadReport) -> str:
    if ";" not in word:
        return word
    if not any("protein groups" in warning for warning in report.warnings):
        report.warn(
            f"names with semicolons between them, such as {word[:60]}, were read as protein "
            "groups: one member that any of them can be. If each is a member, separate all alike"
        )
    return f"[{word}]"

"""Protein groups of mass spectrometry, such as `P1;P2`: one member that either protein can be."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, islice

from graphmotif.readers.complexes.layouts import CELL_GAP, Entry
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import HEAD_LINES

WORD = re.compile(r"[^\s,;]+(?:; ?[^\s,;]+)*")
MIN_SINGLES = 1 / 3  # of the members; otherwise each row holds a part of a list


def with_protein_groups(entries: Iterator[Entry], report: ReadReport) -> Iterator[Entry]:
    """Write groups as alternatives, if the file has something else than `;` between members."""
    head = list(islice(entries, HEAD_LINES))
    has_groups = _separates_members_otherwise(head)
    for entry in chain(head, entries):
        if has_groups and ";" in entry.members and "[" not in entry.members:
            yield entry._replace(
                members=WORD.sub(lambda w: _bracketed(w[0], report), entry.members)
            )
        else:
            yield entry


def _separates_members_otherwise(entries: list[Entry]) -> bool:
    by_complex = defaultdict(list)
    for entry in entries:
        by_complex[entry.id].append(entry.members)
    lists = [WORD.findall(CELL_GAP.join(rows)) for rows in by_complex.values()]
    by_other_marks = sum(len(words) > 1 for words in lists)
    by_semicolons = sum(len(words) == 1 and ";" in words[0] for words in lists)
    singles = [";" not in word for words in lists for word in words]
    return by_other_marks > by_semicolons and sum(singles) >= MIN_SINGLES * len(singles)


def _bracketed(word: str, report: ReadReport) -> str:
    if ";" not in word:
        return word
    if not any("protein groups" in warning for warning in report.warnings):
        report.warn(
            f"names with semicolons between them, such as {word[:60]}, were read as protein "
            "groups: one member that any of them can be. If each is a member, separate all alike"
        )
    return f"[{word}]"

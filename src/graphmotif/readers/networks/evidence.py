"""Which evidence an interaction must have, and telling the user what a network rests on.

An edge that was copied from another species by orthology, or made from a curated complex, assumes
what a verdict on conservation is meant to test.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from graphmotif.errors import InputError
from graphmotif.readers.report import ReadReport

EXPERIMENTS, SPECIES, ALL = "experiments", "species", "all"
# Each choice in words, for reports and the methods paragraph.
EVIDENCE = {
    EXPERIMENTS: "experiments in this species",
    SPECIES: "all evidence from this species, and none transferred from others",
    ALL: "all evidence, including any transferred from other species",
}
LACKS_EVIDENCE = "not the chosen kind of evidence"  # a reason for dropping a row
_NOTE = "interactions rest on "


def chosen_evidence(given: str | None) -> str | None:
    """Raises InputError unless it is None or one of `EVIDENCE`."""
    choice = given and given.strip().lower()
    if choice and choice not in EVIDENCE:
        raise InputError(f"the evidence {given!r} is unknown; use {', '.join(EVIDENCE)}")
    return choice or None


def note_evidence(report: ReadReport, evidence: str) -> None:
    report.note(_NOTE + EVIDENCE[evidence])


def evidence_used(read: Mapping[str, Any]) -> str | None:
    """The words in `EVIDENCE` for a report's `as_dict()`. None if the file does not tell."""
    return next((n.removeprefix(_NOTE) for n in read["notes"] if n.startswith(_NOTE)), None)


def warn_of_circularity(report: ReadReport, cause: str, how: str = "") -> None:
    report.warn(
        f"{cause}, so a verdict of conservation may assume what it tests. To use experiments in "
        f"this species only, set evidence to experiments{how}"
    )

"""The result of a query."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from graphmotif.files import StrPath, write_text
from graphmotif.records import ConservationCase, Members, Screening, plain
from graphmotif.results import conservation_tables
from graphmotif.results.findings import Finding
from graphmotif.results.frames import make_frame
from graphmotif.results.graphml_export import write_graphml
from graphmotif.results.methods import Run
from graphmotif.results.page import render_page
from graphmotif.results.plain_text import describe_finding

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Answer:
    """Whether one complex is conserved in one network. Print it to see all of it."""

    verdict: str
    why: str  # the reason for the verdict, as a sentence
    status: str  # found, unproven, none or timeout
    score: float | None
    p_value: float | None
    _case: ConservationCase = field(repr=False)
    _screening: Screening = field(repr=False)
    _finding: Finding = field(repr=False)
    _members: Members = field(repr=False)
    _run: Run = field(repr=False)

    @property
    def proteins(self) -> pd.DataFrame:
        """The best match, as in conservation.tsv. Without one, each member's `note` says why."""
        return make_frame(
            "conservation", conservation_tables.member_rows(self._finding, self.status)
        )

    @property
    def subunits(self) -> str | None:
        """How many of the subunits the species has: all, most, few or none. None if unknown."""
        return self._finding.subunits

    @property
    def alternatives(self) -> pd.DataFrame:
        """The next best matches, as in conservation_alternatives.tsv."""
        return conservation_tables.alternative_frame([self._case])

    def as_dict(self) -> dict[str, Any]:
        """What `graphmotif query --json` prints."""
        search = self._case.search
        alternatives = [{"status": s.status, **plain(s.match)} for s in search.alternatives]
        return {
            **vars(self._case.case),
            "reason": self._screening.reason,
            "status": search.status,
            "detail": search.detail,
            **search.counts(),
            **(plain(search.match) or {"members": plain(self._finding.members)}),
            "verdict": self.verdict,
            **conservation_tables.subunit_cells(self._finding),
            "why": self.why,
            "score": self.score,
            "p_value": self.p_value,
            "alternatives": alternatives,
        }

    def save_html(self, path: StrPath) -> None:
        write_text(path, render_page(self._run, [self._finding], [self._members]))

    def save_graphml(self, path: StrPath) -> None:
        write_graphml(path, [(self._case.case, self._case.search)])

    def __str__(self) -> str:
        reason = self._screening.reason or self._case.search.detail
        return describe_finding(self._finding, reason, self._members.hub_degree)

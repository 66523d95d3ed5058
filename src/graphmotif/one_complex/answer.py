"""The result of a query: an `Answer` for each species, and `Answers` for several.

What needs pandas is imported when it is used, as a remembered answer is printed without it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from graphmotif.files import StrPath, write_text
from graphmotif.readers.identifiers import alternatives_in
from graphmotif.records import ConservationCase, Members, Screening, plain
from graphmotif.results.findings import Finding
from graphmotif.results.graphml_export import write_graphml
from graphmotif.results.methods import Run
from graphmotif.results.plain_text import describe_across_species, describe_finding, subunit_table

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
        from graphmotif.results import conservation_tables
        from graphmotif.results.result_tables import make_frame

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
        from graphmotif.results import conservation_tables

        return conservation_tables.alternative_frame([self._case])

    def as_dict(self) -> dict[str, Any]:
        """What `graphmotif query --json` prints."""
        from graphmotif.results import conservation_tables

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
        """Write the answer as a page that needs no other file."""
        _save_page(path, [self])

    def save_graphml(self, path: StrPath) -> None:
        """Write the best match for Cytoscape."""
        write_graphml(path, [(self._case.case, self._case.search)])

    def __str__(self) -> str:
        reason = self._screening.reason or self._case.search.detail
        text = describe_finding(self._finding, reason, self._members.hub_degree)
        return "\n".join([text, *(f"Note: {note}." for note in self._notes())])

    def _notes(self) -> list[str]:
        """A subunit whose protein was excluded reads like one that has none."""
        excluded = ", ".join(self._run.config["conservation"]["exclude"])
        return [f"excluded from every match: {excluded}"] if excluded else []


class Answers(Mapping[str, Answer]):
    """One complex in several species: the `Answer` of each, by its name. Print it for a table.

    `notes` say which entry of a database was taken for the complex, and under what licence.
    """

    def __init__(self, answers: Sequence[Answer], notes: Sequence[str] = ()) -> None:
        self._answers = {one._case.case.network: one for one in answers}
        self.notes = [*notes, *answers[0]._notes()]

    def __getitem__(self, species: str) -> Answer:
        return self._answers[species]

    def __iter__(self) -> Iterator[str]:
        return iter(self._answers)

    def __len__(self) -> int:
        return len(self._answers)

    @property
    def table(self) -> pd.DataFrame:
        """A row for each subunit and a column for each species, as they are printed."""
        import pandas as pd

        header, *rows = subunit_table(*self._about())
        return pd.DataFrame(rows, columns=header)

    @property
    def proteins(self) -> pd.DataFrame:
        """The `proteins` of all answers, whose column `network` names the species."""
        import pandas as pd

        return pd.concat([one.proteins for one in self.values()], ignore_index=True)

    def as_dict(self) -> dict[str, Any]:
        """What `graphmotif query --json` prints with `--in`."""
        return {"notes": self.notes, "answers": {key: one.as_dict() for key, one in self.items()}}

    def save_html(self, path: StrPath) -> None:
        """Write all answers as one page that needs no other file."""
        _save_page(path, list(self.values()))

    def save_graphml(self, path: StrPath) -> None:
        """Write the best match of each species for Cytoscape."""
        write_graphml(path, [(one._case.case, one._case.search) for one in self.values()])

    def __repr__(self) -> str:
        return describe_across_species(*self._about(), self.notes)

    def _about(self) -> tuple[list[Finding], dict[str, str]]:
        """The findings, and the label of each member."""
        first = next(iter(self.values()))
        (proteome,), (members,) = (
            first._run.species_proteomes.values(),
            first._members.of_complex.values(),
        )

        def label(member: str) -> str:
            mains = {
                name: proteome.main_isoform.get(name, name) for name in alternatives_in(member)
            }
            genes = (proteome.gene_names.get(main, name) for name, main in mains.items())
            return first._members.nodes[member].member_gene or "/".join(genes)

        return [one._finding for one in self.values()], {one: label(one) for one in members}


def _save_page(path: StrPath, answers: Sequence[Answer]) -> None:
    from graphmotif.results.page import render_page

    runs = [one._run for one in answers]
    run = replace(
        runs[0],
        networks=[name for one in runs for name in one.networks],
        inputs=list({record.text: record for one in runs for record in one.inputs}.values()),
        aligners=list(dict.fromkeys(version for one in runs for version in one.aligners)),
        warnings=list(dict.fromkeys(warning for one in runs for warning in one.warnings)),
        searches=[search for one in runs for search in one.searches],
        target_proteomes={k: v for one in runs for k, v in one.target_proteomes.items()},
    )
    findings, members = [one._finding for one in answers], [one._members for one in answers]
    write_text(path, render_page(run, findings, members))

"""The result of a query: an `Answer` for each species, and `Answers` for several.

What needs pandas is imported when it is used, as a remembered answer is printed without it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from graphmotif.files import StrPath, write_text
from graphmotif.readers.complexes.complex import proteins_in
from graphmotif.readers.identifiers import alternatives_in
from graphmotif.readers.inputs import Input
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.readers.read_report import ReadReport, describe
from graphmotif.records import ConservationCase, InputRecord, Members, Screening, Search, plain
from graphmotif.results.findings import Finding, conservation_findings
from graphmotif.results.graphml_export import write_graphml
from graphmotif.results.methods import Run
from graphmotif.results.plain_text import describe_across_species, describe_finding, subunit_table

if TYPE_CHECKING:
    import pandas as pd

    from graphmotif.conservation.one_complex import Worked
    from graphmotif.conservation.query_inputs import Question
    from graphmotif.readers.complexes.complex import Complex


@dataclass(frozen=True)
class Answer:
    """Whether one complex is conserved in one network. Print it to see all of it.

    It comes from `query`, or from the `Answers` of `query_by_name`.

    Attributes:
        verdict: "conserved", "partly conserved", "homologues without network support",
            "too few homologues" or "not tested".
        why: The reason for the verdict, as a sentence.
        status: How the search ended: "found", "none", "unproven" if time ran out and a better
            match may exist, or "timeout" if it ran out without a match.
        score: From 0 to 1, how much the best match looks like a curated complex. None without
            a match.
        p_value: How often a random query does as well in this network. None if the match was
            not tested.
    """

    verdict: str
    why: str
    status: str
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
        """The answer as plain data.

        Returns:
            What `graphmotif query --json` prints, as dicts, lists, texts and numbers.
        """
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
        """Write the answer as a page that needs no other file.

        Args:
            path: The HTML file to write. One that exists is replaced.

        Raises:
            OSError: The file cannot be written.
        """
        _save_page(path, [self])

    def save_graphml(self, path: StrPath) -> None:
        """Write the best match for Cytoscape.

        Args:
            path: The GraphML file to write. One that exists is replaced.

        Raises:
            OSError: The file cannot be written.
        """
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

    It comes from `query_by_name`, and is read like a dict whose keys are the species.

    Attributes:
        notes: Which entry of a database was taken for the complex and under what licence, and
            which proteins were excluded.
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
        """All answers as plain data.

        Returns:
            What `graphmotif query --json` prints with `--in`: the "notes", and under "answers"
            each species' `Answer.as_dict`, by its name.
        """
        return {"notes": self.notes, "answers": {key: one.as_dict() for key, one in self.items()}}

    def save_html(self, path: StrPath) -> None:
        """Write all answers as one page that needs no other file.

        Args:
            path: The HTML file to write. One that exists is replaced.

        Raises:
            OSError: The file cannot be written.
        """
        _save_page(path, list(self.values()))

    def save_graphml(self, path: StrPath) -> None:
        """Write the best match of each species for Cytoscape.

        Args:
            path: The GraphML file to write. One that exists is replaced.

        Raises:
            OSError: The file cannot be written.
        """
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


@dataclass(frozen=True)
class Outcome:
    """All that working on a question gave, in a form that can be stored."""

    case: ConservationCase
    screening: Screening
    finding: Finding
    members: Members
    run: Run
    reports: list[ReadReport]
    warnings: list[str]  # other than those of the reports

    @property
    def is_final(self) -> bool:
        """Or else more time might change it."""
        searches = [self.case.search, *self.case.search.alternatives]
        return all(one.status in ("found", "none") for one in searches)

    def as_answer(self) -> Answer:
        finding, search = self.finding, self.case.search
        score = search.match.evidence.score if search.match and search.match.evidence else None
        public = finding.verdict, finding.why, search.status, score, finding.p_value
        return Answer(*public, self.case, self.screening, finding, self.members, self.run)


def outcome_of(question: Question, own: Input[Complex], worked: Worked) -> Outcome:
    analysis, members, host = worked.analysis, worked.members, worked.host
    config = question.config | {"name": own.data.name}
    (screening,) = analysis.screenings
    (finding,) = conservation_findings(analysis, [members], config["conservation"])
    case = next(iter(analysis.cases), ConservationCase(screening.case, Search("none")))

    matches = [search.match.nodes for search in finding.matches.values() if search.match]
    nodes = [node for some in [finding.members, *matches] for node in some]
    shown = [protein for node in nodes for protein in (node.protein, node.runner_up) if protein]
    reports = [report for some in worked.reads.values() for report in some]
    of_files = [f"{one.path}: {text}" for one in reports for text in one.warnings]
    run = Run(
        config,
        [host.proteins.name],
        [_record(title, some, question.origins) for title, some in worked.reads.items()],
        worked.aligners,
        warnings=worked.warnings + of_files,
        is_workflow=False,
        searches=worked.searches,
        species_proteomes={own.proteins.name: _slimmed(own.proteome, proteins_in([own.data]))},
        target_proteomes={host.proteins.name: _slimmed(host.proteome, shown)},
    )
    return Outcome(case, screening, finding, members, run, reports, worked.warnings)


def _slimmed(proteome: Proteome, shown: Iterable[str]) -> Proteome:
    """To be stored with an answer. The page counts all proteins, but reads only those it shows."""
    mains = {proteome.main_isoform.get(one, one) for one in shown}
    return replace(
        proteome,
        sequences={key: one if key in mains else "" for key, one in proteome.sequences.items()},
        gene_names={key: one for key, one in proteome.gene_names.items() if key in mains},
    )


def _record(title: str, reports: Sequence[ReadReport], origins: dict[str, Any]) -> InputRecord:
    files = {report.path: origins.get(report.path, {}) for report in reports}
    return InputRecord(describe(title, reports), [one.as_dict() for one in reports], files)

"""The account that each reader gives of what it read, kept and dropped."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from graphmotif.errors import InputError

# What the reports on one input stand under.
NETWORK_TITLE, COMPLEXES_TITLE = "Network {}", "Complexes of {}"
PROTEOME_TITLE = "Proteome {}, without a network"
MEMBERS_TITLE = "The members"


class NoRowsError(InputError):
    """A file was understood, and none of its rows was kept."""

    def __init__(self, what: str, remarks: str, path: str) -> None:
        super().__init__(f"holds no {what}{remarks}", path)
        self.what = what


@dataclass(frozen=True)
class Coverage:
    """How many of the proteins that `source` names have a sequence."""

    source: str
    proteins: int
    found: int
    matched_by: dict[str, int]
    missing_examples: list[str]

    @property
    def share(self) -> float:
        return self.found / self.proteins if self.proteins else 1.0

    def describe(self) -> str:
        return (
            f"{self.found:,} of {self.proteins:,} proteins of {self.source} "
            f"have a sequence ({self.share:.1%})"
        )


@dataclass
class ReadReport:
    """Each data row is either kept or dropped for a reason. Headers and comments do not count.

    Where cells hold lists, so is each identifier in them, as `kept_members` or `dropped_members`.
    `notes` name what was guessed or changed. `warnings` are for what a user must not miss.
    """

    path: str
    format: str = ""
    kept: int = 0
    dropped: Counter[str] = field(default_factory=Counter)
    dropped_members: Counter[str] = field(default_factory=Counter)
    totals: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    coverage: Coverage | None = None
    warnings: list[str] = field(default_factory=list)
    kept_members: int = 0

    @property
    def rows_read(self) -> int:
        return self.kept + self.dropped.total()

    @property
    def members_read(self) -> int:
        return self.kept_members + self.dropped_members.total()

    def drop(self, reason: str, rows: int = 1) -> None:
        if rows:
            self.dropped[reason] += rows

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def require_rows(self, what: str, advice: str = "") -> None:
        """Raise NoRowsError, with the reasons, if no row was kept."""
        if not self.kept:
            why = f" (dropped: {_listing(self.dropped)})" if self.dropped else ""
            raise NoRowsError(what, why + advice, self.path)

    def describe(self) -> str:
        lines = [f"{self.format}, {self.rows_read:,} rows read, {self.kept:,} kept"]
        if self.totals:
            lines.append(_listing(self.totals))
        lines += [f"dropped {rows:,}: {reason}" for reason, rows in self.dropped.most_common()]
        if self.members_read:
            lines.append(f"{self.members_read:,} identifiers read, {self.kept_members:,} kept")
        if self.dropped_members:
            lines.append(f"identifiers dropped: {_listing(self.dropped_members)}")
        if self.coverage:
            lines.append(self.coverage.describe())
            if self.coverage.matched_by:
                lines.append(f"matched by: {_listing(self.coverage.matched_by)}")
            if self.coverage.missing_examples:
                lines.append(f"without one, e.g.: {', '.join(self.coverage.missing_examples)}")
        lines += [f"note: {note}" for note in self.notes]
        lines += [f"warning: {warning}" for warning in self.warnings]
        return f"{self.path}: " + "\n  ".join(lines)

    def as_dict(self) -> dict[str, Any]:
        return {
            "path": self.path,
            "format": self.format,
            "rows_read": self.rows_read,
            "kept": self.kept,
            "dropped": dict(self.dropped),
            "kept_members": self.kept_members,
            "dropped_members": dict(self.dropped_members),
            "totals": dict(self.totals),
            "notes": list(self.notes),
            "warnings": list(self.warnings),
            "coverage": self.coverage and asdict(self.coverage) | {"share": self.coverage.share},
        }


def describe(title: str, reports: Iterable[ReadReport]) -> str:
    return "\n".join([title, *(report.describe() for report in reports)]) + "\n"


def log_notes(report: ReadReport) -> None:
    """For readers that return no report."""
    _log(report, [*report.notes, *report.warnings])


def log_warnings(report: ReadReport) -> None:
    """For the public functions, whose callers may never look at the report."""
    _log(report, report.warnings)


def _log(report: ReadReport, texts: list[str]) -> None:
    import logging  # slow to import

    for text in texts:
        logging.getLogger(__name__).warning("%s: %s", report.path, text)


def _listing(counts: Mapping[str, int]) -> str:
    return "; ".join(f"{name}: {count:,}" for name, count in counts.items())

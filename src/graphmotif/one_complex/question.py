"""What is asked of one complex in one species, with all that the answer depends on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from graphmotif.config.conservation_settings import budget, with_implied_settings
from graphmotif.config.schema import nearest, validated
from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.read_report import ReadReport
from graphmotif.records import ConservationCase, Members, Screening
from graphmotif.results.findings import Finding
from graphmotif.results.methods import Run

RUN_KEYS = ("aligner", "evalue", "min_coverage", "seed")
CONSERVATION_KEYS = (
    *("objective", "insertions", "deletions", "coloring", "timeout"),
    *("max_q_value", "min_score", "exclude", "max_added_degree"),
)
Names = Sequence[str] | StrPath  # or one text with commas, or the path of a file that lists them


@dataclass(frozen=True)
class Side:
    """The species of the complex, or the one that is asked about."""

    name: str
    files: dict[str, str]  # by role: sequences, and perhaps data and mapping
    options: dict[str, Any] = field(default_factory=dict)  # for reading the data


@dataclass(frozen=True)
class Wanted:
    """The complex is the `entry` of the species' data, else the `members`, else its whole FASTA."""

    species: Side
    entry: str | None
    members: Path | Sequence[str] | None
    name: str | None  # for the complex, in place of its own
    min_coverage: float  # the share of an entry's members that must have a sequence


@dataclass(frozen=True)
class Question:
    wanted: Wanted
    host: Side
    config: dict[str, Any]
    hits: str | None = None
    hit_columns: str | None = None
    # Whether a name to exclude that the host lacks may be meant for another host.
    shares_exclusions: bool = False
    origins: dict[str, dict[str, Any]] = field(default_factory=dict)  # of downloaded files, by path

    @property
    def paths(self) -> list[str]:
        """Of every file that is read."""
        members = self.wanted.members
        paths = [*self.wanted.species.files.values(), *self.host.files.values(), self.hits]
        return [*filter(None, paths), *([str(members)] if isinstance(members, Path) else [])]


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


def query_config(settings: Mapping[str, Any], top: int) -> dict[str, Any]:
    """The settings as a run's config, which checks them and fills in the same defaults."""
    for key in settings.keys() - {*RUN_KEYS, *CONSERVATION_KEYS}:
        meant = nearest(key, [*RUN_KEYS, *CONSERVATION_KEYS, "members", "top", "threads"])
        raise TypeError(f"query() has no argument {key!r}; did you mean {meant!r}?")
    if top < 1:
        raise InputError(f"top must be at least 1, not {top}")
    chosen = {key: value for key, value in settings.items() if value is not None}
    section = {key: chosen.pop(key) for key in CONSERVATION_KEYS if key in chosen}
    section |= {"enabled": True, "min_size": 1, "alternatives": top - 1}
    if not isinstance(section.get("exclude", ""), str):
        section["exclude"] = list(section["exclude"])
    timeout = section.pop("timeout", 60)  # a query may ask for 0, which a config may not
    given = chosen | {"name": "query", "species": "", "networks": "", "conservation": section}
    config = validated(given, "config", None)
    config["conservation"] = with_implied_settings(config, given)
    config["conservation"] |= {"timeout": timeout, "tie_break_timeout": timeout}
    for key in ("insertions", "deletions"):
        budget(config["conservation"][key], 1)
    return config

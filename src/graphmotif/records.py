"""The records that pass from one stage to the next. Each is declared here and nowhere else.

A `Case` is one complex in one network. Screening gives every case a `Screening`. The feasible ones
then get a `TimedCase` from the experiment, and a `ConservationCase` from the conservation analysis.
Between jobs, lists of records are stored as JSON and checked against these types when loaded.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypeVar

import msgspec

from graphmotif.files import StrPath, write_bytes

Record = TypeVar("Record")

# Only "found" and "none" are answers. "unproven" is a match that may not be the best one.
Status = Literal["found", "unproven", "none", "timeout", "error"]
Role = Literal["matched", "inserted", "missing"]
ANSWERS = ("found", "none")
CLEAR_EVALUE = 1e-3


@dataclass(frozen=True)
class Case:
    species: str
    network: str
    complex: str
    name: str
    size: int

    @property
    def pair(self) -> tuple[str, str]:
        return self.species, self.network


@dataclass(frozen=True)
class Screening:
    """What colouring and pruning left of the network for one case."""

    case: Case
    colored: int  # vertices with a colour of the complex
    after_pruning: int  # vertices that the solvers get
    reason: str  # why the case is infeasible, or ""

    @property
    def feasible(self) -> bool:
        return not self.reason


@dataclass(frozen=True)
class Homologue:
    """A protein that resembles a member. The defaults stand for what a table of hits cannot say."""

    query: str
    subject: str
    evalue: float | None  # None for an orthologue from a table
    bitscore: float
    back_share: float = 1.0  # the pair's bit score over the protein's best in the member's species
    length: int = 400  # of the member
    length_ratio: float = 0.85  # the shorter over the longer
    composition_gap: float = 0.5  # between their shares of residues; about 1 if they are unrelated

    @property
    def is_clear(self) -> bool:
        """Whether the sequences alone show that the two are related."""
        return self.evalue is None or self.evalue <= CLEAR_EVALUE


@dataclass(frozen=True)
class Homologues:
    """What matches by evidence are made from, for one species and one network."""

    pairs: list[Homologue]
    outside: dict[str, str | None]  # the gene names of the subjects that the network lacks
    has_proteomes: bool = True  # both were searched; or else the pairs are a user's table
    unsearched: list[str] = field(default_factory=list)  # members left out of that table's search
    aligners: list[str] = field(default_factory=list)  # their versions
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Searched:
    """How `Homologues` were found. Their file loads quickly as this."""

    has_proteomes: bool
    aligners: list[str]


@dataclass(frozen=True)
class Node:
    """A member with the protein that stands for it, a protein alone, or a member alone."""

    role: Role
    member: str | None = None
    member_gene: str | None = None
    protein: str | None = None
    gene: str | None = None
    evalue: float | None = None
    bitscore: float | None = None
    # The conservation analysis fills in the rest.
    rank: int | None = None  # of the hit among the member's hits
    reciprocal: bool | None = None
    edges: int | None = None  # within the match
    degree: int | None = None
    part: int | None = None  # connected parts of the match are numbered, largest first
    runner_up: str | None = None  # the member's best other hit
    runner_up_gene: str | None = None
    runner_up_bitscore: float | None = None
    note: str | None = None  # why a member is missing
    # Only the best match by evidence has these.
    member_status: str | None = None
    probability: float | None = None  # that the protein is the member's orthologue
    member_protein: str | None = None  # the member or, of a set of alternatives, the one paired

    @property
    def label(self) -> str:
        return self.gene or self.protein or self.member_gene or self.member or ""


def matched_proteins(nodes: Iterable[Node]) -> frozenset[str | None]:
    """Fewer than the matched members where some of those share a protein."""
    return frozenset(node.protein for node in nodes if node.role == "matched")


@dataclass(frozen=True)
class Members:
    """The members of one species' complexes, and what homology says of each in one network."""

    species: str
    network: str
    of_complex: dict[str, list[str]]
    nodes: dict[str, Node]  # each as missing, with its best hit as the runner-up or else a note
    hub_degree: int  # a protein of the network with as many partners is a hub
    has_network: bool = True
    synonyms: dict[str, list[str]] = field(default_factory=dict)  # of the complexes that have any


@dataclass(frozen=True)
class Evidence:
    """A match's score, and the measures of its matched proteins that make it."""

    score: float
    reciprocal_share: float  # of the members, matched by a reciprocal best hit
    cohesion: float  # the share of the proteins' edges that stay among them
    edges: float  # among them, each counted by its confidence
    expected_edges: float
    # The share of the members that are matched, where those that are homologous count as one.
    family_share: float | None = None
    is_module: bool = False  # most kinds of subunit are missing, however many proteins are there


@dataclass(frozen=True)
class ProteinMatch:
    nodes: list[Node]  # matched first, missing last
    edges: list[tuple[int, int, bool]]  # two positions in `nodes`, and whether in the match's tree
    evidence: Evidence | None = None

    def count(self, role: Role) -> int:
        return sum(node.role == role for node in self.nodes)


@dataclass(frozen=True)
class Search:
    """How the search for a case's best match ended."""

    status: Status
    detail: str = ""
    match: ProteinMatch | None = None
    alternatives: list[Search] = field(default_factory=list)

    def counts(self) -> dict[str, int]:
        """The number of nodes in each role; nothing without a match."""
        roles: tuple[Role, ...] = ("matched", "inserted", "missing")
        return {role: self.match.count(role) for role in roles} if self.match else {}


@dataclass(frozen=True)
class SolverRun:
    status: Status
    detail: str = ""
    seconds: float | None = None
    count: int | None = None  # of subtrees, from the solvers that count


@dataclass(frozen=True)
class TimedCase:
    case: Case
    host: str
    processor: str
    runs: dict[str, SolverRun]  # by solver
    search: Search  # not timed: it names the proteins of one match

    @property
    def status(self) -> Status:
        """A solver may settle what the search for proteins could not."""
        answers = (run.status for run in self.runs.values() if run.status in ANSWERS)
        return next(answers, self.search.status)


@dataclass(frozen=True)
class Significance:
    p_value: float
    null_model: str
    # Only rewired networks give the rest.
    null_timeouts: int | None = None
    observed: int | None = None  # occurrences, for a match without gaps
    expected: float | None = None


@dataclass(frozen=True)
class ConservationCase:
    case: Case
    search: Search
    significance: Significance | None = None
    # These are set once the p-values of all cases are known.
    q_value: float | None = None
    verdict: str | None = None


@dataclass(frozen=True)
class Experiment:
    """Everything that the paper's experiment found."""

    screenings: list[Screening]
    cases: list[TimedCase]


@dataclass(frozen=True)
class Conservation:
    """Everything that the conservation analysis found."""

    screenings: list[Screening]
    cases: list[ConservationCase]


@dataclass(frozen=True)
class InputRecord:
    """How a network, a species' complexes or a supplied hit table was read."""

    text: str = ""
    reads: list[dict[str, Any]] = field(default_factory=list)  # one for each file
    files: dict[str, dict[str, Any]] = field(default_factory=dict)  # checksum and origin by path
    unsearched: list[str] = field(default_factory=list)  # members left out of a hit table's search

    @property
    def title(self) -> str:
        return self.text.partition("\n")[0]


@dataclass(frozen=True)
class LostPair:
    """A species and a network, by name, that a run left out because one of their sources failed."""

    species: str
    network: str
    cause: str


def save(path: StrPath, records: object) -> None:
    write_bytes(path, msgspec.json.encode(records))


def load(path: StrPath, kind: type[Record]) -> Record:
    return msgspec.json.decode(Path(path).read_bytes(), type=kind)


def load_all(paths: Iterable[StrPath], kind: type[list[Record]]) -> list[Record]:
    return [record for path in paths for record in load(path, kind)]


def plain(record: object) -> Any:
    """A record as dicts and lists, for JSON output and table rows."""
    return msgspec.to_builtins(record)

"""Asking whether one complex is conserved: in a network from files, or in species by name.

Names and files become a `Question` for each species. Its answer is looked up in `memory.py`, or
else worked out by `conservation/one_complex.py`, whose imports are slow.
"""

from __future__ import annotations

import logging
import os
import sys
import time
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphmotif.api.answers import Answer, Answers, Outcome, outcome_of
from graphmotif.api.memory import content_of, find_remembered_complex, remembered
from graphmotif.config.by_name import (
    Cache,
    Row,
    Species,
    distinct,
    network_row,
    several,
    species_row,
)
from graphmotif.config.schema import validated
from graphmotif.conservation.query_inputs import (
    Names,
    Question,
    Side,
    Wanted,
    query_config,
    read_complex,
)
from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.read_report import ReadReport
from graphmotif.sources.databases import NETWORK_SOURCES, DownloadSettings
from graphmotif.sources.stored import download_record

if TYPE_CHECKING:
    from graphmotif.readers.complexes.complex import Complex
    from graphmotif.readers.inputs import Input

LAYOUT_OPTIONS = ("format", "columns", "sheet", "organism")  # A database's files have their own.
SECONDS_BETWEEN_SHARES = 3

OnRead = Callable[[Sequence[ReadReport]], None]
Progress = Callable[[str, float | None], None]  # an activity, and the share done if that is known
logger = logging.getLogger(__name__)


def query(
    network: StrPath | None,
    network_fasta: StrPath,
    fasta: StrPath,
    members: Names | None = None,
    *,
    top: int = 3,
    name: str | None = None,
    mapping: StrPath | None = None,
    members_mapping: StrPath | None = None,
    hits: StrPath | None = None,
    hit_columns: str | None = None,
    network_options: Mapping[str, Any] | None = None,
    threads: int | None = None,
    on_read: OnRead | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Answer:
    """Is this complex conserved in that network?

    Args:
        network: The network's file. With None, the answer has the subunits and no claim about
            interactions.
        network_fasta: The sequences of the network's species.
        fasta: The members' sequences or, with `members`, those of their whole species.
        members: Gene names or accessions, or the path of a file that lists them.
        top: The most matches to give.
        name: What to call the complex.
        mapping: A table that links the network's identifiers to its FASTA's.
        members_mapping: The same for the members' names.
        hits: A table of orthologues, whose pairs are trusted while the search fills in the other
            members; or one of hits, which takes the place of the search.
        hit_columns: Its columns, if they are not recognised.
        network_options: Arguments of `read_network`, such as `min_score`.
        threads: For the aligner; by default all cores.
        on_read: Called with the report on each file, before the search. By default their
            warnings are logged.
        progress: Called with each step, and with the share done or None.
        **settings: Keys of the config, with its defaults: `aligner`, `evalue`, `min_coverage` and
            `seed`; and from its section `conservation`, `objective`, `insertions`, `deletions`,
            `coloring`, `timeout`, `max_q_value`, `min_score`, `exclude` and `max_added_degree`.

    Returns:
        The answer, which is remembered. A timeout is not raised: its `status` is then "timeout"
        or "unproven".

    Raises:
        InputError: A file or a setting is unusable, or a member is not in the FASTA.
        ToolError: The aligner is missing or failed.
        TypeError: A keyword is none of these.
    """
    config = query_config(settings, top)
    species = Side(Path(fasta).name, _given(sequences=fasta, mapping=members_mapping))
    wanted = Wanted(species, None, _plain(members), name, config["min_coverage"])
    files = _given(data=network, sequences=network_fasta, mapping=mapping)
    host = Side(Path(network or network_fasta).name, files, dict(network_options or {}))
    question = Question(wanted, host, config, str(hits) if hits else None, hit_columns)
    return _Asker(threads, on_read, progress).answer(question)


def query_by_name(
    complex: StrPath | None = None,
    *,
    of: Species,
    hosts: Species | list[Species],
    members: Names | None = None,
    top: int = 3,
    name: str | None = None,
    mapping: StrPath | None = None,
    members_mapping: StrPath | None = None,
    hits: StrPath | None = None,
    hit_columns: str | None = None,
    network_options: Mapping[str, Any] | None = None,
    downloads: Mapping[str, Any] | None = None,
    threads: int | None = None,
    on_read: OnRead | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Answers:
    """Is this complex of one species conserved in those others?

    What is not given as a file is downloaded, once, into the user's cache.

    Args:
        complex: A name, synonym or accession in Complex Portal or CORUM; or a file of members.
        of: Its species: a model organism's name or an NCBI taxon. A source, a FASTA or a file of
            complexes may join it or take its place, as in "human,corum" or ("my.tsv", "my.fasta").
        hosts: A list of the species to look in, or one. Each is given in the same way, with a
            network in place of complexes. The source "none" asks for the subunits alone.
        members: In place of `complex`: gene names or accessions, or a file that lists them.
        top: The most matches to give for each host.
        name: What to call the complex.
        mapping: A table that links the network's identifiers to its FASTA's. For one host only.
        members_mapping: The same for the members' names.
        hits: A table of orthologues or hits, as for `query`. For one host only.
        hit_columns: Its columns, if they are not recognised.
        network_options: Arguments of `read_network`, such as `min_score` or `evidence`.
        downloads: As the config's section of that name, such as `{"mirror": ...}`.
        threads: For the aligner; by default all cores.
        on_read: Called with the reports on your own files, before the search. By default their
            warnings are logged, as those of downloaded files always are.
        progress: Called with each step, and with the share done or None. By default the steps are
            printed on standard error, as downloads always are.
        **settings: Keys of the config, as for `query`.

    Returns:
        The `Answer` of each host, by its name.

    Raises:
        InputError: As for `query`; or an organism is not known, or no single complex has the name.
            The error then lists the complexes that may be meant, and has them as `choices`.
        DownloadError: A file could not be fetched.
        ToolError: The aligner is missing or failed.
        TypeError: A keyword is none of these.
    """
    config, options = query_config(settings, top), dict(network_options or {})
    cache = Cache(settings=_download_settings(downloads))
    evidence = options.pop("evidence", None)
    species = species_row(of)
    rows = distinct(network_row(one, evidence=evidence) for one in several(hosts))
    if not rows:
        raise InputError("name a species to look in")
    if len(rows) > 1 and (mapping or hits):
        raise InputError("a mapping or a table of hits belongs to one species; ask for each alone")
    if complex is not None and members is not None:
        raise InputError("give the complex or its members, not both")
    if complex is not None and isinstance(_plain(str(complex)), Path):
        complex, members = None, complex
    if complex is None and members is None and "source" in species:
        raise InputError("give the name of a complex, or its members")
    to_fetch = [row for row in rows if not cache.has_network(row)]

    # The complex goes first, so that a slip in its name is met before any long download.
    entry = None if complex is None else cache.complex(str(complex), of, find_remembered_complex)
    data = entry.path if entry else None
    files = _given(data=data, sequences=cache.proteome(of), mapping=members_mapping)
    own = Side(species["name"], files, entry.options if entry else {})
    accession = entry.complex.id if entry else None
    wanted = Wanted(own, accession, _plain(members), name, config["min_coverage"])
    asker = _Asker(threads, on_read, progress or PrintedProgress())
    if to_fetch:
        asker.read_complex(wanted)  # and so is a slip among its members

    table = str(hits) if hits else None
    is_shared = len(rows) > 1 and bool(config["conservation"]["exclude"])
    questions = [
        Question(wanted, _host(cache, row, mapping, options), config, table, hit_columns, is_shared)
        for row in rows
    ]
    answers = [asker.answer(_with_origins(one, cache.folder)) for one in questions]
    return Answers(answers, entry.report.notes if entry else [])


class PrintedProgress:
    """A line on standard error for each step, and now and then for the share of a long one."""

    def __init__(self) -> None:
        self._activity, self._time = "", 0.0

    def __call__(self, activity: str, done: float | None) -> None:
        is_due = time.monotonic() - self._time >= SECONDS_BETWEEN_SHARES
        if activity != self._activity or (is_due and done != 1):
            self._activity, self._time = activity, time.monotonic()
            print(activity + (f": {done:.0%}" if done else ""), file=sys.stderr, flush=True)


class _Asker:
    """Answers questions on one complex, which it reads once at most.

    It says each thing once, although the answers of several species share it.
    """

    def __init__(
        self, threads: int | None, on_read: OnRead | None, progress: Progress | None
    ) -> None:
        self._threads, self._on_read, self._progress = threads, on_read, progress
        self._complex: Input[Complex] | None = None
        self._told: set[str] = set()

    def answer(self, question: Question) -> Answer:
        work = partial(self._work_out, question)
        found = remembered(question, question.paths, Outcome, work, lambda one: one.is_final)
        self._tell_reports(question.origins, found.reports)
        self._warn(found.warnings)
        return found.as_answer()

    def read_complex(self, wanted: Wanted) -> Input[Complex]:
        if self._complex is None:
            self._tell_step(wanted.species, "reading")
            self._complex = read_complex(wanted)
        return self._complex

    def _work_out(self, question: Question) -> Outcome:
        own = self.read_complex(question.wanted)
        from graphmotif.conservation.one_complex import work_out

        progress = partial(self._tell_step, question.host)
        on_read = partial(self._tell_reports, question.origins)
        return outcome_of(question, own, work_out(question, own, self._threads, progress, on_read))

    def _tell_step(self, side: Side, activity: str, done: float | None = None) -> None:
        if self._progress:
            self._progress(f"{side.name}: {activity}", done)

    def _tell_reports(self, downloaded: Container[str], reports: Iterable[ReadReport]) -> None:
        """Only the user's own files go to `on_read`. Of the others, the warnings are logged."""
        fresh = [one for one in reports if one.describe() not in self._told]
        self._told.update(one.describe() for one in fresh)
        logged = [one for one in fresh if not self._on_read or one.path in downloaded]
        self._warn(f"{one.path}: {text}" for one in logged for text in one.warnings)
        if self._on_read and (own := [one for one in fresh if one not in logged]):
            self._on_read(own)

    def _warn(self, texts: Iterable[str]) -> None:
        for text in texts:
            if text not in self._told:
                self._told.add(text)
                logger.warning("%s", text)


def _host(cache: Cache, row: Row, mapping: StrPath | None, options: Mapping[str, Any]) -> Side:
    dataset = cache.network(row)
    if row["source"] in NETWORK_SOURCES:
        options = {key: value for key, value in options.items() if key not in LAYOUT_OPTIONS}
    files = dataset.files | _given(mapping=mapping)
    return Side(dataset.name, files, dataset.options | dict(options))


def _with_origins(question: Question, folder: Path) -> Question:
    """A file that the user put in the place of a download has none."""
    records = {p: download_record(p) for p in question.paths if Path(p).is_relative_to(folder)}
    origins = {path: one for path, one in records.items() if one.get("sha256") == content_of(path)}
    return replace(question, origins=origins)


def _download_settings(section: Mapping[str, Any] | None) -> DownloadSettings:
    given = {"name": "query", "species": "", "networks": "", "downloads": dict(section or {})}
    return DownloadSettings(**validated(given, "config", None)["downloads"])


def _given(**files: StrPath | None) -> dict[str, str]:
    return {role: str(path) for role, path in files.items() if path}


def _plain(members: Names | None) -> Path | Sequence[str] | None:
    """A file as a Path, and names as texts, whatever they were given as."""
    if isinstance(members, os.PathLike):
        return Path(members)
    if isinstance(members, str):
        # Path.is_file would raise for a list of names that is too long to be a path.
        return Path(members) if os.path.isfile(members) else [members]  # noqa: PTH113
    return None if members is None else list(map(str, members))

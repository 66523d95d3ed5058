"""An organism's name in place of files: its sources, the user's cache of them, and a study.

What `--of` and `--in` say becomes a row such as the sheets hold, so it leads to the same files as
in a workflow.
"""

from __future__ import annotations

import fcntl
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import platformdirs

from graphmotif.config.datasets import NO_NETWORK, Dataset, resolve_row
from graphmotif.config.settings import DEFAULT_CONFIG
from graphmotif.errors import DownloadError, InputError
from graphmotif.files import StrPath, write_text
from graphmotif.readers.complexes.complex_search import (
    Found,
    NoSingleComplex,
    accession_source,
    find_complex,
)
from graphmotif.readers.networks.link_kinds import EXPERIMENTS, chosen_evidence
from graphmotif.readers.organisms import find_organism, known_organism
from graphmotif.readers.proteins.fasta import is_fasta
from graphmotif.readers.tables.decoding import is_workbook, read_start
from graphmotif.sources.databases import (
    COMPLEX_SOURCES,
    DOWNLOADS,
    LICENCES,
    NETWORK_SOURCES,
    DownloadSettings,
    Remote,
)
from graphmotif.sources.stored import check_pins, releases_in_use
from graphmotif.tsv import write_tsv

# STRING has the experiments of IntAct, BioGRID and others in one small file for each species.
NETWORK_SOURCE = "string"
COMPLEX_SOURCE = "complexportal"  # It has all model organisms, and no limit on its use.

# A species is given by its parts: an organism, a source, a FASTA, and a file of its interactions or
# complexes. What is left out is downloaded for the organism. A text may hold several, with commas.
Part = StrPath | int
Species = Part | tuple[Part, ...]
Row = dict[str, Any]

PATH_COLUMNS = ("source", "sequences")
SHEETS = {"species": "config/species.tsv", "networks": "config/networks.tsv"}
STUDY_CONFIG = """\
# Which complexes of {of} are conserved in {hosts}?
# `graphmotif run` downloads what the sheets name. The download addresses were never tried live.
# README.md in this folder explains every key and column.

name: study                    # results go to results/<name>/
species: {species}    # whose complexes to look for
networks: {networks}  # where to look; each species meets every network but its own

# Exact matches, by the fastest solver alone. Without this line all solvers are timed.
solvers: [auto]

conservation:
  enabled: true
"""


def network_row(species: Species, source: str = NETWORK_SOURCE, evidence: str | None = None) -> Row:
    """A row of the networks sheet. Raises InputError for what is not known.

    `source` serves an organism that comes without one. A database gives its experiments, unless
    `evidence` says otherwise.
    """
    row = {"source": NO_NETWORK} | _row(species, source, (*NETWORK_SOURCES, NO_NETWORK))
    is_database = row["source"] in NETWORK_SOURCES
    if "taxon" in row and not is_database:
        row.setdefault("sequences", "uniprot")
    chosen = chosen_evidence(evidence) or (EXPERIMENTS if is_database else None)
    return row | ({"evidence": chosen} if chosen else {})


def species_row(species: Species, source: str = COMPLEX_SOURCE) -> Row:
    """A row of the species sheet, without a source for a lone FASTA. Raises InputError."""
    row = _row(species, source, COMPLEX_SOURCES)
    # CORUM's own sequences include other mammals', which would be rivals of this species' own.
    return row | ({"sequences": "uniprot"} if "taxon" in row and "sequences" not in row else {})


def several(species: Species | list[Species]) -> list[Species]:
    """A list holds several species, whereas a tuple holds the parts of one."""
    return species if isinstance(species, list) else [species]


def distinct(rows: Iterable[Row]) -> list[Row]:
    """An organism that is named twice, perhaps once by its number, counts once."""
    by_name: dict[str, Row] = {}
    for row in rows:
        if "taxon" not in row and by_name.get(row["name"], row) != row:  # files of two folders
            row = row | {"name": _main_file(row)}
        if (first := by_name.setdefault(row["name"], row)) == row:
            continue
        if first.get("taxon") == row.get("taxon"):
            raise InputError(f"{row['name']} is given twice, with different parts; give one")
        raise InputError(
            f"the taxa {first.get('taxon')} and {row.get('taxon')} are both {row['name']}; give one"
        )
    return list(by_name.values())


def write_study(
    folder: StrPath,
    of: Species | list[Species],
    hosts: Species | list[Species],
    *,
    complex_source: str = COMPLEX_SOURCE,
    network_source: str = NETWORK_SOURCE,
    evidence: str | None = None,
) -> list[Path]:
    """Write a study of the complexes `of` some organisms in the networks of the `hosts`.

    Each is a model organism's name, an NCBI taxon, or parts as `network_row` and `species_row` take
    them. Returns the paths of config/config.yaml and its two sheets, which are all that
    `graphmotif run` needs in `folder`. Nothing is downloaded.

    Raises InputError, before anything is written, for an unknown organism, a source that has
    nothing for it, a study without a pair of two species, or a file that is in the way.
    """
    rows = {
        "species": distinct(species_row(one, complex_source) for one in several(of)),
        "networks": distinct(network_row(one, network_source, evidence) for one in several(hosts)),
    }
    for kind, sheet in rows.items():
        for row in sheet:
            if "source" not in row:
                raise InputError("has only sequences; add a file of complexes", row["sequences"])
            files = resolve_row(kind, row, {"data_dir": "."}, DownloadSettings()).files.values()
            # The study runs in its own folder, from which the user's paths would lead elsewhere.
            row |= {
                key: str(Path(cell).absolute())
                for key, cell in row.items()
                if key in PATH_COLUMNS and cell in files
            }
    species, networks = ([row["name"] for row in sheet] for sheet in rows.values())
    if not any(one != other for one in species for other in networks):
        raise InputError(
            "a study needs an organism whose complexes to look for, and another one to look in"
        )
    config, sheets = Path(folder, DEFAULT_CONFIG), {k: Path(folder, p) for k, p in SHEETS.items()}
    paths = [config, *sheets.values()]
    if taken := [str(path) for path in paths if path.exists()]:
        raise InputError(f"{' and '.join(taken)} would be overwritten; choose another folder")
    try:
        for kind, sheet in rows.items():
            _write_sheet(sheets[kind], sheet)
        write_text(
            config, STUDY_CONFIG.format(of=", ".join(species), hosts=", ".join(networks), **SHEETS)
        )
    except OSError as error:
        for path in filter(Path.is_file, paths):  # so that the next try finds nothing in its way
            path.unlink()
        raise InputError(f"cannot be written: {error.strerror}", folder) from None
    return paths


def _row(species: Species, default_source: str, sources: tuple[str, ...]) -> Row:
    row: Row = {}
    for part in _parts(species):
        column, value = _cell(part, sources)
        if column in row:
            kinds = {"taxon": "organisms", "sequences": "FASTA files", "source": "sources or files"}
            raise InputError(
                f"{row[column]} and {value} are two {kinds[column]} for one species. Commas join "
                "the parts of one species; give each species by itself"
            )
        row[column] = value
    if "taxon" not in row:
        if row.get("source") in (*NETWORK_SOURCES, *COMPLEX_SOURCES):
            raise InputError(f"{row['source']} needs an organism, as in human,{row['source']}")
        if "sequences" not in row:
            raise InputError(
                f"{row.get('source', 'a species')} needs a FASTA or an organism beside it, as in "
                "my.tsv,my.fasta or yeast,my.tsv"
            )
        return {"name": Path(_main_file(row)).name} | row
    if default_source.lower() not in sources:
        raise InputError(f"the source {default_source!r} is unknown here; use {', '.join(sources)}")
    organism = known_organism(row.pop("taxon"))
    name = organism.model.name if organism.model else f"taxon {organism.taxon}"
    taxon = organism.taxon_in("uniprot")
    return {"name": name, "taxon": taxon, "source": default_source.lower()} | row


def _main_file(row: Row) -> str:
    has_data = row.get("source", NO_NETWORK) != NO_NETWORK
    return str(row["source" if has_data else "sequences"])


def _parts(species: Species) -> Sequence[Part]:
    if isinstance(species, tuple | list):
        return species
    if isinstance(species, str) and not os.path.isfile(species):  # noqa: PTH113 - never raises
        return [part.strip() for part in species.split(",") if part.strip()]
    return [species]


def _cell(part: Part, sources: tuple[str, ...]) -> tuple[str, str]:
    """The column that a part fills, and with what. A name goes before a file that is called so."""
    text = str(part)
    is_path = isinstance(part, os.PathLike) or "/" in text
    if not is_path and text.lower() in sources:
        return "source", text.lower()
    if not is_path and (organism := find_organism(text)) and organism.taxon:
        return "taxon", text
    path = Path(text).expanduser()
    if os.path.isfile(path):  # noqa: PTH113
        has_sequences = not is_workbook(path) and is_fasta(read_start(path))
        # Or else the sheets would take a file called "string" for the database.
        return "sequences" if has_sequences else "source", str(
            path if path.suffix else path.absolute()
        )
    if is_path or re.search(r"\w\.(tsv|csv|txt|fa\w*|gz|zip|xlsx|sif)$", text):
        raise InputError("is no file", text)
    if text.lower() in (*NETWORK_SOURCES, *COMPLEX_SOURCES):
        raise InputError(f"the source {text!r} is unknown here; use {', '.join(sources)}")
    return "taxon", str(known_organism(text).taxon)  # raises, with the names that are known


@dataclass(frozen=True)
class Entry(Found):
    """A complex, with the `path` of the file that lists it and the `options` for reading that."""

    path: Path
    options: dict[str, Any]


class Cache:
    """The files of organisms, each downloaded once. What is stored needs no network.

    An organism is a model organism's name or an NCBI taxon, and a user's files may stand for any of
    its parts. The `files` and `options` of a `Dataset` are what `read_network_input` takes, and
    `download_record` tells where a file came from. Downloads show their progress on standard error.

    Every method raises InputError for an unknown organism or source, and DownloadError.
    """

    def __init__(
        self, folder: StrPath | None = None, settings: DownloadSettings | None = None
    ) -> None:
        """`folder` is laid out like a project's resources/downloads, and may be one."""
        self.folder = Path(folder or platformdirs.user_cache_path("graphmotif") / "downloads")
        settings = settings or DownloadSettings()
        releases = releases_in_use(self.folder, settings.checksums) | dict(settings.releases)
        self.settings = replace(settings, releases=releases)
        check_pins(self.folder, settings.checksums)

    def network(self, row: Row) -> Dataset:
        """The interactions of a `network_row`, with the proteome under the same identifiers."""
        dataset = self._resolve("networks", row)
        files = {role: str(self._file(dataset, role)) for role in dataset.files}
        return replace(dataset, files=files)

    def has_network(self, row: Row) -> bool:
        """Whether `network` would download nothing."""
        remotes = self._resolve("networks", row).remotes
        return all((self.folder / one.path).is_file() for one in remotes)

    def proteome(self, species: Species) -> Path:
        """Its FASTA from UniProt, with the accessions that complexes list and with gene names."""
        alone = species_row(species) | {"source": NO_NETWORK}
        return self._file(self._resolve("networks", alone), "sequences")

    def complex(
        self, name: str, species: Species, find: Callable[..., Found] = find_complex
    ) -> Entry:
        """One complex, by `find`. Its members are in the `proteome`, which is not fetched.

        Without a source or a file among the parts of `species`, CORUM is asked for a mammal if
        Complex Portal has no such name. Raises NoSingleComplex, which lists the choices of both.
        """
        portal, corum = (species_row(species, source) for source in COMPLEX_SOURCES)
        if "source" not in portal:
            raise InputError(
                f"has only sequences, so {name!r} cannot be looked up. Add an organism or a file "
                f"of complexes, as in human,{portal['name']}; or name the members",
                portal["sequences"],
            )
        model = known_organism(portal["taxon"]).model if "taxon" in portal else None
        source = accession_source(name)
        try:
            return self._find(name, corum if source == "corum" else portal, find)
        except NoSingleComplex as error:
            if source or portal == corum or error.is_ambiguous or not (model and model.is_mammal):
                raise
            miss = error
        try:
            return self._find(name, corum, find)
        except NoSingleComplex as error:
            choices = [*miss.choices, *error.choices]
            raise NoSingleComplex(f"{miss}\n{error}", choices, error.is_ambiguous) from None
        except DownloadError as error:
            raise NoSingleComplex(
                f"{miss}\nCORUM was not searched: {error}", miss.choices, False
            ) from None

    def _find(self, name: str, row: Row, find: Callable[..., Found]) -> Entry:
        dataset = self._resolve("species", row)
        path = self._file(dataset, "data")
        found = find(path, name, **dataset.options)
        if row["source"] == "corum":
            found.report.note(f"CORUM's licence is {LICENCES['corum']}")
        return Entry(found.complex, found.report, path, dataset.options)

    def _resolve(self, kind: str, row: Row) -> Dataset:
        return resolve_row(kind, row, {"data_dir": "."}, self.settings)

    def _file(self, dataset: Dataset, role: str) -> Path:
        for remote in dataset.remotes:
            if dataset.files[role] == f"{DOWNLOADS}/{remote.path}":
                if not (target := self.folder / remote.path).is_file():
                    self._download(remote, target)
                return target
        return Path(dataset.files[role])

    def _download(self, remote: Remote, target: Path) -> None:
        from graphmotif.sources.download import download

        with _alone(target):
            if not target.is_file():
                download(remote, target, self.settings)


@contextmanager
def _alone(target: Path) -> Iterator[None]:
    """Wait for any other process that is fetching `target`, as both would write the same part."""
    with ExitStack() as stack:
        # Some file systems have no locks, and `download` reports a folder that cannot be written.
        with suppress(OSError):
            target.parent.mkdir(parents=True, exist_ok=True)
            lock = stack.enter_context(target.with_name(f".{target.name}.lock").open("w"))
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _write_sheet(path: Path, rows: Sequence[Row]) -> None:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    write_tsv(path, columns, [[row.get(column) for column in columns] for row in rows])

"""An organism's name in place of files: which sources serve it, and the user's cache of them.

A name becomes a row such as the sheets hold, so it leads to the same files as in a workflow.
"""

from __future__ import annotations

import fcntl
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import platformdirs

from graphmotif.config.datasets import Dataset, resolve_row
from graphmotif.errors import DownloadError, InputError
from graphmotif.files import StrPath
from graphmotif.readers.complexes.finding import (
    Found,
    NoSingleComplex,
    accession_source,
    find_complex,
)
from graphmotif.readers.networks.evidence import EXPERIMENTS, chosen_evidence
from graphmotif.readers.organisms import known_organism
from graphmotif.sources.databases import (
    COMPLEX_SOURCES,
    DOWNLOADS,
    LICENCES,
    NETWORK_SOURCES,
    DownloadSettings,
    Remote,
)
from graphmotif.sources.stored import check_pins, releases_in_use

# STRING has the experiments of IntAct, BioGRID and others in one small file for each species.
NETWORK_SOURCE = "string"
COMPLEX_SOURCE = "complexportal"  # It has all model organisms, and no limit on its use.


def network_row(
    organism: str | int, source: str = NETWORK_SOURCE, evidence: str = EXPERIMENTS
) -> dict[str, Any]:
    """A row of the networks sheet. Raises InputError for what is not known."""
    chosen = chosen_evidence(evidence) or EXPERIMENTS
    return _row(organism, source, NETWORK_SOURCES) | {"evidence": chosen}


def species_row(organism: str | int, source: str = COMPLEX_SOURCE) -> dict[str, Any]:
    """A row of the species sheet. Raises InputError for what is not known."""
    # CORUM's own sequences include other mammals', which would be rivals of this species' own.
    return _row(organism, source, COMPLEX_SOURCES) | {"sequences": "uniprot"}


def _row(given: str | int, source: str, known: tuple[str, ...]) -> dict[str, Any]:
    if source.lower() not in known:
        raise InputError(f"the source {source!r} is unknown here; use {', '.join(known)}")
    organism = known_organism(given)
    name = organism.model.name if organism.model else f"taxon {organism.taxon}"
    return {"name": name, "taxon": organism.taxon_in("uniprot"), "source": source.lower()}


class Cache:
    """The files of organisms, each downloaded once. What is stored needs no network.

    An organism is a model organism's name or an NCBI taxon. The `files` and `options` of a
    `Dataset` are what `read_network_input` and `read_complexes_input` take, and `download_record`
    tells where a file came from. Downloads show their progress on standard error.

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

    def network(
        self, organism: str | int, *, source: str = NETWORK_SOURCE, evidence: str = EXPERIMENTS
    ) -> Dataset:
        """Its physical interactions, with the whole proteome under the same identifiers."""
        return self._fetched(self._resolve("networks", network_row(organism, source, evidence)))

    def proteome(self, organism: str | int) -> Path:
        """Its FASTA from UniProt, with the accessions that complexes list and with gene names."""
        dataset = self._resolve("species", species_row(organism))
        return self._file(dataset, "sequences")

    def complexes(self, organism: str | int, *, source: str = COMPLEX_SOURCE) -> Dataset:
        """All of its complexes, with the `proteome` as their sequences."""
        return self._fetched(self._resolve("species", species_row(organism, source)))

    def complex(self, name: str, organism: str | int, *, source: str | None = None) -> Found:
        """One complex, by `find_complex`. Its members are in the `proteome`, which is not fetched.

        Without a `source`, CORUM is asked for a mammal if Complex Portal has no such name.
        Raises NoSingleComplex, which lists the choices of both.
        """
        model = known_organism(organism).model
        first = source or accession_source(name)
        try:
            return self._find(name, organism, first or COMPLEX_SOURCE)
        except NoSingleComplex as error:
            if first or error.is_ambiguous or not (model and model.is_mammal):
                raise
            miss = error
        try:
            return self._find(name, organism, "corum")
        except NoSingleComplex as error:
            choices = [*miss.choices, *error.choices]
            raise NoSingleComplex(f"{miss}\n{error}", choices, error.is_ambiguous) from None
        except DownloadError as error:
            raise NoSingleComplex(
                f"{miss}\nCORUM was not searched: {error}", miss.choices, False
            ) from None

    def _find(self, name: str, organism: str | int, source: str) -> Found:
        dataset = self._resolve("species", species_row(organism, source))
        found = find_complex(self._file(dataset, "data"), name, **dataset.options)
        if source.lower() == "corum":
            found.report.note(f"CORUM's licence is {LICENCES['corum']}")
        return found

    def _resolve(self, kind: str, row: dict[str, Any]) -> Dataset:
        return resolve_row(kind, row, {}, self.settings)

    def _fetched(self, dataset: Dataset) -> Dataset:
        return replace(
            dataset, files={role: str(self._file(dataset, role)) for role in dataset.files}
        )

    def _file(self, dataset: Dataset, role: str) -> Path:
        path = dataset.files[role].removeprefix(f"{DOWNLOADS}/")
        target = self.folder / path
        if not target.is_file():
            self._download(next(one for one in dataset.remotes if one.path == path), target)
        return target

    def _download(self, remote: Remote, target: Path) -> None:
        from graphmotif.sources.download import download  # requests is slow to import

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

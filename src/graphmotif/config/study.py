"""Writing the config and sheets of a study of all complexes, from the names of its organisms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from graphmotif.config.by_name import COMPLEX_SOURCE, NETWORK_SOURCE, network_row, species_row
from graphmotif.config.datasets import resolve_row
from graphmotif.config.yaml_files import DEFAULT_CONFIG
from graphmotif.errors import InputError
from graphmotif.files import StrPath, write_text
from graphmotif.readers.networks.evidence import EXPERIMENTS
from graphmotif.sources.databases import DownloadSettings
from graphmotif.tsv import write_tsv

SHEETS = {"species": "config/species.tsv", "networks": "config/networks.tsv"}
CONFIG = """\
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
Organisms = Sequence[str | int] | str | int


def write_study(
    folder: StrPath,
    of: Organisms,
    hosts: Organisms,
    *,
    complex_source: str = COMPLEX_SOURCE,
    network_source: str = NETWORK_SOURCE,
    evidence: str = EXPERIMENTS,
) -> list[Path]:
    """Write a study of the complexes `of` some organisms in the networks of the `hosts`.

    Organisms are model organisms' names or NCBI taxa. Returns the paths of config/config.yaml and
    its two sheets, which are all that `graphmotif run` needs in `folder`. Nothing is downloaded.

    Raises InputError, before anything is written, for an unknown organism, a source that has
    nothing for it, a study without a pair of two species, or a file that is in the way.
    """
    rows = {
        "species": _distinct(species_row(one, complex_source) for one in _several(of)),
        "networks": _distinct(
            network_row(one, network_source, evidence) for one in _several(hosts)
        ),
    }
    for kind, sheet in rows.items():
        for row in sheet:
            resolve_row(kind, row, {}, DownloadSettings())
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
            write_tsv(sheets[kind], list(sheet[0]), [list(row.values()) for row in sheet])
        write_text(
            config, CONFIG.format(of=", ".join(species), hosts=", ".join(networks), **SHEETS)
        )
    except OSError as error:
        for path in filter(Path.is_file, paths):  # so that the next try finds nothing in its way
            path.unlink()
        raise InputError(f"cannot be written: {error.strerror}", folder) from None
    return paths


def _several(organisms: Organisms) -> Sequence[str | int]:
    return [organisms] if isinstance(organisms, str | int) else organisms


def _distinct(rows: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """An organism that is named twice, perhaps once by its number, counts once."""
    by_name: dict[str, dict[str, Any]] = {}
    for row in rows:
        if (first := by_name.setdefault(row["name"], row)) != row:
            raise InputError(
                f"the taxa {first['taxon']} and {row['taxon']} are both {row['name']}; give one"
            )
    return list(by_name.values())

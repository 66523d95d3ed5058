"""Writing the config and sheets of a study of all complexes, from the names of its organisms."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from graphmotif.config.by_name import (
    COMPLEX_SOURCE,
    NETWORK_SOURCE,
    Row,
    Species,
    distinct,
    network_row,
    several,
    species_row,
)
from graphmotif.config.datasets import resolve_row
from graphmotif.config.yaml_files import DEFAULT_CONFIG
from graphmotif.errors import InputError
from graphmotif.files import StrPath, write_text
from graphmotif.sources.databases import DownloadSettings
from graphmotif.tsv import write_tsv

PATH_COLUMNS = ("source", "sequences")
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
            config, CONFIG.format(of=", ".join(species), hosts=", ".join(networks), **SHEETS)
        )
    except OSError as error:
        for path in filter(Path.is_file, paths):  # so that the next try finds nothing in its way
            path.unlink()
        raise InputError(f"cannot be written: {error.strerror}", folder) from None
    return paths


def _write_sheet(path: Path, rows: Sequence[Row]) -> None:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    write_tsv(path, columns, [[row.get(column) for column in columns] for row in rows])

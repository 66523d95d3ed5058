"""What the download folder already holds. Nothing here fetches or removes a file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from graphmotif.errors import InputError
from graphmotif.files import StrPath, read_json
from graphmotif.sources.checksums import checksum
from graphmotif.sources.databases import DEFAULT_RELEASES

# What earlier versions of graphmotif fetched when no release was named, oldest first.
FORMER_DEFAULTS = {"string": ["12.0"]}


def releases_in_use(folder: StrPath, pinned_paths: Iterable[str]) -> dict[str, str]:
    """The release that a project stays with if it names none, so that no upgrade changes its data.

    Of a source's present and former defaults, it is the one for which a checksum is pinned, or
    else the one that was downloaded first.
    """
    pinned = {tuple(path.split("/")[:2]) for path in pinned_paths}
    in_use = {}
    for source, former in FORMER_DEFAULTS.items():
        defaults = [*former, DEFAULT_RELEASES[source]]
        dates = {
            release: min(download_record(file).get("date", "") for file in files)
            for release in defaults
            if (files := list(Path(folder, source, release).glob("*.gz")))
        }
        with_pin = [release for release in defaults if (source, release) in pinned]
        if candidates := with_pin or sorted(dates, key=dates.__getitem__):
            in_use[source] = candidates[0]
    return in_use


def check_pins(folder: StrPath, pins: Mapping[str, str]) -> None:
    """Raises InputError if a stored file is not the pinned one. `download` checks new files."""
    for path, pinned in pins.items():
        file = Path(folder, path)
        if file.is_file() and (actual := checksum(file)) != pinned.lower():
            raise InputError(
                f"its SHA-256 is {actual}, not the pinned {pinned}. The file is kept: correct the "
                "checksum, or move the file away to have it downloaded again",
                file,
            )


def download_record(path: StrPath) -> dict[str, Any]:
    """What was noted when the file was fetched; nothing for one that a user put there."""
    try:
        return dict(read_json(f"{path}.json"))
    except (OSError, ValueError):
        return {}

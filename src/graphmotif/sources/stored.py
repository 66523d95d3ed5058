"""What is on disk already: releases, records and checksums. Nothing here fetches or removes."""

from __future__ import annotations

import hashlib
import os
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from graphmotif.errors import InputError
from graphmotif.files import StrPath, read_json, sha256_of, write_json
from graphmotif.sources.databases import DEFAULT_RELEASES

# What earlier versions of graphmotif fetched when no release was named, oldest first.
FORMER_DEFAULTS = {"string": ["12.0"]}

CHECKSUM_CACHE = Path(".snakemake/checksums")
# Some file systems keep times to 2 s, so a file this fresh could change again without a trace.
SETTLING_SECONDS = 2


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


def checksum(path: StrPath, cache: Path = CHECKSUM_CACHE) -> str:
    """A file's SHA-256, remembered so that an unchanged file is read only once.

    The time of its last change of status tells whether it was touched. Unlike its date, `mv`,
    `rsync -a` and unzip cannot set that back.
    """
    file = Path(path).resolve()
    status = file.stat()
    state = [status.st_size, status.st_ino, status.st_mtime_ns, status.st_ctime_ns]
    entry = cache / f"{hashlib.sha256(os.fsencode(file)).hexdigest()[:32]}.json"
    with suppress(OSError, ValueError):
        known_state, known = read_json(entry)
        if known_state == state:
            return str(known)
    has_settled = time.time() - status.st_ctime >= SETTLING_SECONDS
    sha256 = sha256_of(file)
    if has_settled:
        with suppress(OSError):  # a folder that cannot be written costs only time
            write_json(entry, [state, sha256])
    return sha256

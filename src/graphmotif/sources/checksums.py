"""The SHA-256 of input files, remembered so that an unchanged file is read only once."""

from __future__ import annotations

import hashlib
import os
import time
from contextlib import suppress
from pathlib import Path

from graphmotif.files import StrPath, read_json, sha256_of, write_json

CACHE = Path(".snakemake/checksums")
# Some file systems keep times to 2 s, so a file this fresh could change again without a trace.
SETTLING_SECONDS = 2


def checksum(path: StrPath, cache: Path = CACHE) -> str:
    """The time of a file's last change of status tells whether it was touched. Unlike its date,
    `mv`, `rsync -a` and unzip cannot set that back.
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

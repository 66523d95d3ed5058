"""Writing files so that a half-written one is never taken for a result."""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import uuid
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

StrPath = str | os.PathLike[str]


@contextmanager
def atomic_path(path: StrPath) -> Iterator[Path]:
    """Yield a scratch path beside `path`; it takes the place of `path` if the block succeeds.

    It may be made a file or, where nothing is at `path` yet, a folder.
    """
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        yield scratch
        move_into_place(scratch, target)
    finally:
        _remove(scratch)


def move_into_place(finished: Path, target: Path) -> None:
    # Network file systems may report a full disk only when the data is flushed.
    if finished.is_file():
        with finished.open("rb") as handle:
            os.fsync(handle.fileno())
    finished.replace(target)


def keep_only(folder: Path, stems: Container[str]) -> None:
    """Remove all else that is in `folder`, which need not exist."""
    for path in folder.glob("*"):
        if path.stem not in stems:
            _remove(path)


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def write_bytes(path: StrPath, content: bytes) -> None:
    with atomic_path(path) as scratch:
        scratch.write_bytes(content)


def write_text(path: StrPath, text: str) -> None:
    write_bytes(path, text.encode("utf-8"))


def write_json(path: StrPath, value: Any, *, compact: bool = False) -> None:
    write_text(path, json.dumps(value, ensure_ascii=False, indent=None if compact else 1) + "\n")


def write_fasta(path: StrPath, records: Iterable[tuple[str, str]]) -> None:
    """Write each header, whose first word is the identifier, with its sequence on one line."""
    # Imported here because most jobs and commands write no FASTA.
    from Bio.Seq import Seq
    from Bio.SeqIO import write
    from Bio.SeqRecord import SeqRecord

    entries = (
        SeqRecord(Seq(letters), header.split()[0], description=header)
        for header, letters in records
    )
    with atomic_path(path) as scratch:
        write(entries, scratch, "fasta-2line")


def read_json(path: StrPath) -> Any:
    return json.loads(Path(path).read_text(encoding="utf-8"))


def sha256_of(path: StrPath) -> str:
    with Path(path).open("rb") as handle:
        return hashlib.file_digest(handle, "sha256").hexdigest()

"""Opening a file as bytes, whether it is plain, gzip or zip. Its content decides, not its name."""

from __future__ import annotations

import gzip
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.limits import check_size

GZIP = b"\x1f\x8b"
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as .xlsx or .tsv",
    b"%PDF": "a PDF document, not a data file",
    b"\xfd7zXZ": "an xz archive; unpack it first",
    b"BZh9": "a bzip2 archive; unpack it first",
    b"7z\xbc\xaf": "a 7z archive; unpack it first",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive; unpack it first",
    b"version https://git-lfs": "a Git LFS pointer; run `git lfs pull` to get the data",
}
# Folders, hidden files, documentation, and IntAct's list of pairs that do not interact.
NOT_DATA = re.compile(r"/$|(^|/)(\.|__MACOSX|readme|licen[cs]e)|_negative\.txt$", re.IGNORECASE)


@contextmanager
def open_bytes(
    path: StrPath, max_bytes: int, member: str | None = None
) -> Iterator[tuple[Any, BinaryIO]]:
    """Yield the unpacked stream and the file under it. Damage in them becomes an InputError."""
    with _explaining_failures(path), ExitStack() as stack:
        file = stack.enter_context(Path(path).open("rb"))
        stream: Any = file
        packed = unpacked = Path(path).stat().st_size
        if stream.peek(4).startswith(ZIP):
            archive = stack.enter_context(zipfile.ZipFile(stream))
            entry = archive.getinfo(member or _only_member(path))
            if entry.flag_bits & 1:
                raise InputError("is protected by a password; unpack it first", path)
            unpacked = entry.file_size
            stream = stack.enter_context(archive.open(entry))
        check_size(path, unpacked, packed, max_bytes)
        for _ in range(2):  # Some servers compress a .gz file once more.
            if stream.peek(2).startswith(GZIP):
                stream = stack.enter_context(gzip.open(stream))
        for signature, description in UNREADABLE.items():
            if stream.peek(len(signature)).startswith(signature):
                raise InputError(f"is {description}", path)
        yield stream, file


def zip_sizes(path: StrPath) -> dict[str, int]:
    """The unpacked size of each member; empty if the file is no zip archive."""
    with _explaining_failures(path), Path(path).open("rb") as stream:
        if not stream.read(4).startswith(ZIP):
            return {}
        with zipfile.ZipFile(stream) as archive:
            return {entry.filename: entry.file_size for entry in archive.infolist()}


def is_workbook(path: StrPath) -> bool:
    return "xl/workbook.xml" in zip_sizes(path)


def data_members(path: StrPath) -> list[str]:
    return [name for name in zip_sizes(path) if not NOT_DATA.search(name)]


def _only_member(path: StrPath) -> str:
    members = data_members(path)
    if len(members) != 1:
        shown = f" ({', '.join(members[:5])})" if members else ""
        raise InputError(
            f"is a zip archive of {len(members)} data files{shown}; unpack the one you need", path
        )
    return members[0]


@contextmanager
def _explaining_failures(path: StrPath) -> Iterator[None]:
    try:
        # A pipe would lose the bytes that are read to recognise the format.
        if Path(path).exists() and not Path(path).is_file():
            raise InputError("is a folder, pipe or device; give the path of a file", path)
        yield
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile) as error:
        raise InputError(
            f"is a truncated or damaged archive ({error}); download or copy it again", path
        ) from error
    except NotImplementedError as error:
        raise InputError(f"cannot be unpacked here ({error}); unpack it first", path) from error
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", path) from error

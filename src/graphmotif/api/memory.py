"""Remembering answers, so that a question that is asked again needs no reading and no search.

An answer is stored under a digest of the question, of its files' content, of this package's source
and of the programs that it uses. Whatever cannot be stored or read back is simply worked out again.
"""

from __future__ import annotations

import hashlib
import os
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from graphmotif.files import StrPath, write_bytes
from graphmotif.homology.network_hits import default_stores
from graphmotif.readers.complexes.complex import Complex
from graphmotif.readers.complexes.complex_search import Found, NoSingleComplex, find_complex
from graphmotif.sources.stored import checksum

ALIGNER_PROGRAMS = ("diamond", "blastp")
LIBRARIES = ("numpy", "scipy", "numba", "biopython", "pyhmmer")
Record = TypeVar("Record")


def remembered(
    question: object,
    paths: Iterable[StrPath],
    kind: type[Record],
    work: Callable[[], Record],
    is_final: Callable[[Record], bool] = lambda _: True,
) -> Record:
    """What `work` gives for this `question` on these files. It is stored if it `is_final`."""
    files = list(map(Path, paths))
    if not all(map(Path.is_file, files)):  # A pipe can be read only once.
        return work()
    contents = list(map(content_of, files))
    key = hashlib.sha256(repr((question, contents, _code(), _aligners())).encode()).hexdigest()
    stored = _folder() / f"{key[:32]}.msgpack"
    with suppress(OSError, msgspec.DecodeError):
        # Of the types in the records, only Counter is unknown to msgspec.
        return msgspec.msgpack.decode(stored.read_bytes(), type=kind, dec_hook=lambda t, x: t(x))
    record = work()
    if is_final(record):
        with suppress(OSError, UnicodeError):
            write_bytes(stored, msgspec.msgpack.encode(record))
    return record


def content_of(path: StrPath) -> str:
    """The file's SHA-256. It is read again only once it has been touched."""
    return checksum(path, _folder() / "checksums")


@dataclass(frozen=True)
class _Lookup:
    """A miss is remembered too, as a name in CORUM is first looked for in Complex Portal."""

    found: Found | None = None
    message: str = ""
    choices: list[Complex] = field(default_factory=list)
    is_ambiguous: bool = False


def find_remembered_complex(path: StrPath, name: str, **options: Any) -> Found:
    """As `find_complex`."""

    def look_up() -> _Lookup:
        try:
            return _Lookup(find_complex(path, name, **options))
        except NoSingleComplex as miss:
            return _Lookup(None, str(miss), miss.choices, miss.is_ambiguous)

    lookup = remembered((os.fspath(path), name, options), [path], _Lookup, look_up)
    if lookup.found is None:
        raise NoSingleComplex(lookup.message, lookup.choices, lookup.is_ambiguous)
    return lookup.found


def _folder() -> Path:
    """Beside the stored hits: in a project's resources, or else in the user's cache."""
    return default_stores().with_name("answers")


@cache
def _code() -> list[str]:
    """The source stands for the version, which does not change between two releases."""
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(source.read_bytes())
    return [digest.hexdigest(), *map(metadata.version, LIBRARIES)]


def _aligners() -> list[tuple[str, int, int]]:
    """Their files tell an upgrade faster than they could be asked."""
    programs = map(Path, filter(None, map(shutil.which, ALIGNER_PROGRAMS)))
    return [(one.name, one.stat().st_size, one.stat().st_mtime_ns) for one in programs]

"""Checking that a download is whole and looks like its format. The readers do the parsing.

An archived release of CORUM is first cut down to its table of all complexes. It is a zip of several
tables in several formats, some of which are zips themselves.
"""

from __future__ import annotations

import gzip
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from graphmotif.errors import DownloadError
from graphmotif.files import atomic_path
from graphmotif.sources.retrying import PassingFault

_SAMPLE_BYTES = 1 << 16
_GZIP_START = b"\x1f\x8b"
_ZIP_START = b"PK\x03\x04"

# What the first line of each format holds.
_FIRST_LINES = {
    "string-links": rb"protein1 protein2 .*combined_score",
    "string-info": rb"preferred_name",
    "tab3": rb"BioGRID Interaction ID\t",
    "mitab": rb"ID\(s\) interactor A\t",
    "complextab": rb"Complex ac\t",
    "corum": rb"subunits[ _(]+uniprot.id",
    "fasta": rb"^>",
    "any": rb"",
}
_WEB_PAGE = re.compile(
    rb"\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body|meta|script)\b",
    re.IGNORECASE | re.DOTALL,
)
_ERROR_REPLY = re.compile(
    rb"""\s*( \{\s*"(error|detail|messages?|url)"\s*:
            | (<\?xml[^>]*>\s*)?<error>
            | (\d{3}:?\ )?(not\ found|internal\ server\ error|service\ unavailable)\s*$ )""",
    re.IGNORECASE | re.VERBOSE,
)
# UniProt appends this to whatever it has already sent under status 200.
_ERROR_AT_END = b"Error encountered when streaming data"

MAX_UNPACKED_BYTES = 1 << 30
# The preferred first. allComplexesCore and humanComplexes are only parts of the release.
_ENDINGS = (".txt", ".csv", ".txt.zip", ".csv.zip", ".zip")
_NOT_A_TABLE = re.compile(r"/$|(^|/)(\.|__MACOSX|readme|licen[cs]e)", re.IGNORECASE)


def check_file(path: Path, name: str, format: str) -> None:
    """Check the file at `path`, which is to be called `name`.

    Raises PassingFault if fetching it again may help, and DownloadError otherwise.
    """
    with _explaining_damage():
        if _is_zip(path):
            _check_zip(path, format)
            return
        is_gzip = _starts_with(path, _GZIP_START)
        with gzip.open(path) if is_gzip else path.open("rb") as handle:
            head, tail = _both_ends(handle)
    check_text(head, tail, format)
    if name.endswith((".gz", ".zip", ".xlsx")) and not is_gzip:
        raise DownloadError(
            f"the reply is not the archive that {name} should be; check the address"
        )


def check_text(head: bytes, tail: bytes, format: str) -> None:
    """Check uncompressed content by its two ends. Raises as `check_file` does."""
    head = head.removeprefix(b"\xef\xbb\xbf")
    if not head.strip():
        raise PassingFault("the reply is empty")
    if _WEB_PAGE.match(head):
        raise DownloadError(
            "the reply is a web page, not data; the file may have moved or need a login, "
            "so check the address in a browser"
        )
    if _ERROR_REPLY.match(head) or _ERROR_AT_END in tail:
        raise PassingFault("the server sent an error message in place of data")
    if not _starts_like(head, format):
        raise DownloadError(
            f"the reply is not in {format} format, as it starts with "
            f"{head[:40].decode(errors='replace')!r}; check the release and the mirror"
        )


def unpack_release(path: Path) -> str | None:
    """Replace a release by its table of all complexes, and return the name that this had.

    A plain table, or a zip of just one, is left as it is, as the readers open those.
    Raises as `check_file` does.
    """
    if not _is_zip(path):
        return None
    with _explaining_damage(), ExitStack() as stack:
        archive = stack.enter_context(zipfile.ZipFile(path))
        tables = _tables(archive)
        if len(tables) == 1 and not _is_nested(tables[0]):
            return None
        member = _all_complexes(archive)
        if _is_nested(member):
            inner = stack.enter_context(archive.open(member))
            archive = stack.enter_context(zipfile.ZipFile(inner))
            member = _all_complexes(archive)
        with atomic_path(path) as scratch, scratch.open("wb") as output:
            shutil.copyfileobj(stack.enter_context(archive.open(member)), output)
    return member


def _is_zip(path: Path) -> bool:
    return _starts_with(path, _ZIP_START)


@contextmanager
def _explaining_damage() -> Iterator[None]:
    """Turns the errors of unpacking into those of `check_file`."""
    try:
        yield
    except (EOFError, gzip.BadGzipFile, zipfile.BadZipFile, zlib.error):
        raise PassingFault("the archive is truncated or damaged") from None
    except RuntimeError:
        raise DownloadError(
            "the archive is encrypted or packed by an unsupported method; "
            "unpack it yourself and give its path"
        ) from None


def _starts_with(path: Path, signature: bytes) -> bool:
    with path.open("rb") as handle:
        return handle.read(len(signature)) == signature


def _starts_like(head: bytes, format: str) -> bool:
    return re.search(_FIRST_LINES[format], head.partition(b"\n")[0], re.IGNORECASE) is not None


def _both_ends(handle: IO[bytes] | gzip.GzipFile) -> tuple[bytes, bytes]:
    """Reading to the end is also what makes gzip and zip verify their checksums."""
    head = tail = handle.read(_SAMPLE_BYTES)
    while chunk := handle.read(_SAMPLE_BYTES):
        tail = tail[-len(_ERROR_AT_END) :] + chunk
    return head, tail


def _check_zip(path: Path, format: str) -> None:
    heads = []
    with zipfile.ZipFile(path) as archive:
        for member in archive.infolist():
            with archive.open(member) as handle:
                heads.append(_both_ends(handle)[0])
    if not any(_starts_like(head, format) for head in heads):
        raise DownloadError(
            f"the archive holds no file in {format} format; check the release and the mirror"
        )


def _tables(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if not _NOT_A_TABLE.search(name)]


def _is_nested(name: str) -> bool:
    return name.lower().endswith(".zip")


def _all_complexes(archive: zipfile.ZipFile) -> str:
    tables = _tables(archive)
    fitting = (
        name for end in _ENDINGS for name in tables if name.lower().endswith(f"allcomplexes{end}")
    )
    if (member := next(fitting, None)) is None:
        raise DownloadError(
            f"the archive holds no allComplexes table, only {', '.join(tables[:10]) or 'notes'}; "
            "unpack the one you need and give its path"
        )
    if archive.getinfo(member).file_size > MAX_UNPACKED_BYTES:
        raise DownloadError(f"{member} is too large to be CORUM; check the release and the mirror")
    return member

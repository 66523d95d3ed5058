"""The one place that unpacks a file and decodes its text.

Content decides, not the name: gzip and zip, byte-order marks, UTF-16, code pages and line ends.
"""

from __future__ import annotations

import codecs
import gzip
import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Generator, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from graphmotif.errors import InputError, LimitError
from graphmotif.files import StrPath
from graphmotif.readers.read_report import ReadReport, log_notes
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.limits import check_size

BLOCK_CHARACTERS = 1 << 18
HTML = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype html|html|head|body|title|h1|meta|error)\b",
    re.IGNORECASE,
)
# Bytes that are not UTF-8 arrive as the surrogates U+DC80 to U+DCFF.
STRAY_BYTE = re.compile("[\udc80-\udcff]")
NON_ASCII_RUN = re.compile("[^\x00-\x7f]{3,}")
# Unassigned in Windows-1252 or all but unused there, yet common in Japanese text.
NOT_WESTERN = re.compile("[\udc81-\udc83\udc8d\udc8f\udc90\udc9d]")
# Invisible marks, left by joining files or copying from web pages.
INVISIBLE = re.compile("[\ufeff\u200b]")
# Digits, letters and the decimal point as East Asian keyboards type them.
FULL_WIDTH = re.compile("[\uff0e\uff10-\uff19\uff21-\uff3a\uff41-\uff5a]+")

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


def read_text(path: StrPath) -> str:
    """The whole of a small file, with `\\n` line ends. An assumed encoding is logged."""
    report = ReadReport(str(path))
    text = "".join(read_blocks(report, limits.SETTINGS_BYTES))
    log_notes(report)
    return text


def read_lines(
    report: ReadReport, max_bytes: int, member: str | None = None
) -> Generator[str, None, None]:
    """Yield each line of `report.path` without its line end."""
    for block in read_blocks(report, max_bytes, member):
        yield from block.removesuffix("\n").split("\n")


def read_start(path: StrPath, member: str | None = None) -> str:
    """The first characters of a file, roughly decoded, to recognise its format by."""
    with _open_bytes(path, limits.NETWORK_BYTES, member) as (stream, _):
        start: bytes = stream.read(1 << 16)
    return start.decode(_encoding_of(start), errors="replace").replace("\r", "\n")


def read_blocks(
    report: ReadReport, max_bytes: int, member: str | None = None
) -> Generator[str, None, None]:
    """Yield the text of `report.path` in blocks of whole lines."""
    path = report.path
    with _open_bytes(path, max_bytes, member) as (stream, file):
        unpacked, line = 0, 1
        encoding = _encoding_of(stream.peek(4))
        errors = "surrogateescape" if encoding == "utf-8-sig" else "strict"
        with io.TextIOWrapper(stream, encoding, errors) as text:
            while block := _next_block(text, path, line):
                if not unpacked and HTML.match(block):
                    raise InputError(
                        "is a web page (HTML), not data; the download probably failed or the "
                        "address has moved",
                        path,
                    )
                unpacked += len(block)
                # Comparing with the bytes read so far stops a decompression bomb early.
                limits.check_size(path, unpacked, file.tell(), max_bytes)
                yield _cleaned(block, report, line)
                line += block.count("\n")


def normalised(text: str) -> str:
    """One spelling for text that looks the same, such as accents as macOS stores them."""
    text = FULL_WIDTH.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return unicodedata.normalize("NFC", INVISIBLE.sub("", text).replace("\xa0", " "))


def is_workbook(path: StrPath) -> bool:
    return "xl/workbook.xml" in zip_sizes(path)


def data_members(path: StrPath) -> list[str]:
    return [name for name in zip_sizes(path) if not NOT_DATA.search(name)]


def zip_sizes(path: StrPath) -> dict[str, int]:
    """The unpacked size of each member; empty if the file is no zip archive."""
    with _explaining_failures(path), Path(path).open("rb") as stream:
        if not stream.read(4).startswith(ZIP):
            return {}
        with zipfile.ZipFile(stream) as archive:
            return {entry.filename: entry.file_size for entry in archive.infolist()}


def _encoding_of(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    zeros = [byte == 0 for byte in start[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    if zeros == [True, False, True, False]:
        return "utf-16-be"
    return "utf-8-sig"


def _next_block(text: io.TextIOWrapper, path: str, line: int) -> str:
    try:
        block = text.read(BLOCK_CHARACTERS)
        rest_of_line = text.readline(limits.LINE_CHARACTERS)
    except UnicodeError as error:
        raise InputError(
            f"is truncated or damaged {text.encoding} text; save it again as UTF-8", path
        ) from error
    if len(rest_of_line) == limits.LINE_CHARACTERS:
        raise LimitError(
            f"the line is longer than the limit of {limits.LINE_CHARACTERS:,} characters",
            path,
            line + block.count("\n"),
        )
    return block + rest_of_line


def _cleaned(block: str, report: ReadReport, first_line: int) -> str:
    def line_at(position: int) -> int:
        return first_line + block.count("\n", 0, position)

    if "\0" in block:
        raise InputError(
            "holds a NUL byte, so it is binary or damaged; text, gzip, zip and xlsx are read",
            report.path,
            line_at(block.index("\0")),
        )
    if block.isascii():
        return block
    if STRAY_BYTE.search(block):
        # Western text has lone accents; other scripts give runs, and their page cannot be told.
        runs = (run for run in NON_ASCII_RUN.finditer(block) if STRAY_BYTE.search(run[0]))
        if foreign := NOT_WESTERN.search(block) or next(runs, None):
            raise InputError(
                "the encoding is neither UTF-8 nor Windows-1252, and other code pages cannot be "
                "told apart; save the file as UTF-8",
                report.path,
                line_at(foreign.start()),
            )
        report.note("bytes that are not UTF-8 were read in the encoding Windows-1252")
        block = STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252"), block)
    return normalised(block)


@contextmanager
def _open_bytes(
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

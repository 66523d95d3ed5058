"""The one place that decodes text: byte-order marks, UTF-16, code pages and line ends."""

from __future__ import annotations

import codecs
import io
import re
import unicodedata
from collections.abc import Generator

from graphmotif.errors import InputError, LimitError
from graphmotif.files import StrPath
from graphmotif.readers import limits
from graphmotif.readers.archives import open_bytes
from graphmotif.readers.report import ReadReport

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


def read_text(path: StrPath) -> str:
    """The whole of a small file, with `\\n` line ends. An assumed encoding is logged."""
    report = ReadReport(str(path))
    text = "".join(read_blocks(report, limits.SETTINGS_BYTES))
    log_notes(report)
    return text


def log_notes(report: ReadReport) -> None:
    """For readers that return no report."""
    _log(report, [*report.notes, *report.warnings])


def log_warnings(report: ReadReport) -> None:
    """For the public functions, whose callers may never look at the report."""
    _log(report, report.warnings)


def _log(report: ReadReport, texts: list[str]) -> None:
    import logging  # slow to import

    for text in texts:
        logging.getLogger(__name__).warning("%s: %s", report.path, text)


def read_lines(
    report: ReadReport, max_bytes: int, member: str | None = None
) -> Generator[str, None, None]:
    """Yield each line of `report.path` without its line end."""
    for block in read_blocks(report, max_bytes, member):
        yield from block.removesuffix("\n").split("\n")


def read_start(path: StrPath, member: str | None = None) -> str:
    """The first characters of a file, roughly decoded, to recognise its format by."""
    with open_bytes(path, limits.NETWORK_BYTES, member) as (stream, _):
        start: bytes = stream.read(1 << 16)
    return start.decode(_encoding_of(start), errors="replace").replace("\r", "\n")


def read_blocks(
    report: ReadReport, max_bytes: int, member: str | None = None
) -> Generator[str, None, None]:
    """Yield the text of `report.path` in blocks of whole lines."""
    path = report.path
    with open_bytes(path, max_bytes, member) as (stream, file):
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


def normalised(text: str) -> str:
    """One spelling for text that looks the same, such as accents as macOS stores them."""
    text = FULL_WIDTH.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return unicodedata.normalize("NFC", INVISIBLE.sub("", text).replace("\xa0", " "))

"""Fetching a Remote to a file that is whole, checked and recorded.

A file goes on from where an earlier attempt or process stopped. A UniProt search comes in pages.
"""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial as bind
from http import HTTPStatus
from pathlib import Path
from urllib.parse import urlsplit

import requests
from tqdm import tqdm

from graphmotif.errors import DownloadError
from graphmotif.files import StrPath, move_into_place, read_json, sha256_of, write_json
from graphmotif.sources.content import check_file, check_text, unpack_release
from graphmotif.sources.databases import (
    CURRENT,
    OWN_SOURCE,
    DownloadSettings,
    Remote,
    at_mirror,
    with_query,
    without_secrets,
)
from graphmotif.sources.replies import Absent, open_reply
from graphmotif.sources.retrying import PassingFault, with_retries

_CHUNK_BYTES = 1 << 16

RELEASE_HEADER = "x-uniprot-release"


def download(remote: Remote, target: StrPath, settings: DownloadSettings) -> None:
    """Fetch `remote` to `target`, and describe it in `<target>.json`.

    Raises DownloadError, leaving an existing `target` as it was. The bytes of a cut transfer
    stay in a hidden file beside `target`, and the next call goes on from them.
    """
    target = Path(target)
    is_own = remote.source == OWN_SOURCE
    mirror = None if is_own else settings.mirror
    url = at_mirror(remote.url, mirror) if mirror else remote.url
    partial = _PartialFile(target, url)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        headers, member = _fetch(remote, url, partial, settings)
        sha256 = _checked_sha256(remote, partial, settings)
        record = {
            "address": without_secrets(remote.url) if is_own else remote.url,
            "mirror": without_secrets(mirror) if mirror else None,
            "source": remote.source,
            "release": headers.get(RELEASE_HEADER, remote.release),
            "last_modified": headers.get("Last-Modified"),
            "sha256": sha256,
            "size": partial.size(),
            "licence": remote.licence,
            "date": datetime.now(UTC).isoformat(timespec="seconds"),
        }
        record |= {"member": member} if member else {}
        # The record goes first: after a kill, a stored file without one would stay without.
        write_json(f"{target}.json", record)
        move_into_place(partial.path, target)
        partial.discard()
    except DownloadError as error:
        advice = f". {remote.if_absent}" if isinstance(error, Absent) and remote.if_absent else ""
        raise DownloadError(f"{remote.path} from {without_secrets(url)}: {error}{advice}") from None
    except OSError as error:
        raise DownloadError(
            f"{target} could not be written ({error.strerror}); check disk space and permissions"
        ) from None


def _fetch(
    remote: Remote, url: str, partial: _PartialFile, settings: DownloadSettings
) -> tuple[Mapping[str, str], str | None]:
    """The reply's headers, and the name of the file if it was taken out of an archive."""
    if remote.source == "uniprot":
        try:
            return _fetch_search(url, remote.release, partial, settings), None
        except DownloadError:
            # A search is not resumed by a later call, as its cursors may have expired.
            partial.discard()
            raise

    def attempt() -> tuple[Mapping[str, str], str | None]:
        headers = _fetch_file(url, partial, settings)
        try:
            member = unpack_release(partial.path) if remote.source == "corum" else None
            check_file(partial.path, Path(remote.path).name, remote.format)
        except DownloadError:
            partial.discard()
            raise
        return headers, member

    return with_retries(attempt, settings)


def _checked_sha256(remote: Remote, partial: _PartialFile, settings: DownloadSettings) -> str:
    sha256 = sha256_of(partial.path)
    pinned = settings.checksums.get(remote.path, sha256).lower()
    if sha256 != pinned:
        partial.discard()
        raise DownloadError(
            f"its SHA-256 is {sha256}, not the pinned {pinned}; "
            "choose the release that was pinned, or update the checksum"
        )
    return sha256


class _PartialFile:
    """The bytes fetched so far, beside the target, and a note of which version they belong to."""

    def __init__(self, target: Path, url: str) -> None:
        self.path = target.with_name(f".{target.name}.part")
        self.label = target.name
        self._note = target.with_name(f".{target.name}.part.json")
        self._origin = hashlib.sha256(url.encode()).hexdigest()

    def resume_headers(self) -> dict[str, str]:
        """Ask for the rest, but only of the same version of the same address."""
        if not (self.path.exists() and self._note.exists()):
            return {}
        note = read_json(self._note)
        if note["origin"] != self._origin or not note["version"]:
            return {}
        return {"Range": f"bytes={self.size()}-", "If-Range": note["version"]}

    def restart(self, version: str | None) -> None:
        self.path.write_bytes(b"")
        write_json(self._note, {"origin": self._origin, "version": version})

    def size(self) -> int:
        return self.path.stat().st_size

    def discard(self) -> None:
        self.path.unlink(missing_ok=True)
        self._note.unlink(missing_ok=True)


def _fetch_file(url: str, partial: _PartialFile, settings: DownloadSettings) -> Mapping[str, str]:
    """Make one attempt at completing `partial`, and return the reply's headers."""
    resume = partial.resume_headers()
    # Ranges and checksums refer to the bytes as sent, so nothing is compressed or decoded.
    with open_reply(url, settings, {"Accept-Encoding": "identity", **resume}) as reply:
        if reply.status_code == HTTPStatus.OK:
            partial.restart(_version_of(reply))
            length = reply.headers.get("Content-Length", "")
        elif resume and _continues(reply, partial.size(), resume["If-Range"]):
            length = reply.headers["Content-Range"].rpartition("/")[2]
        else:
            partial.discard()
            if not resume:
                raise PassingFault("the server sent only a part of the file")
            return _fetch_file(url, partial, settings)
        total = int(length) if length.isdecimal() else None
        with (
            partial.path.open("ab") as output,
            _progress_bar(partial.label, "B", total, partial.size()) as bar,
        ):
            for chunk in reply.raw.stream(_CHUNK_BYTES, decode_content=False):
                bar.update(output.write(chunk))
    if total is not None and partial.size() < total:
        raise PassingFault("the transfer was cut")
    return reply.headers


def _progress_bar(label: str, unit: str, total: int | None, done: int = 0) -> tqdm:
    return tqdm(desc=label, unit=unit, unit_scale=True, total=total, initial=done, mininterval=1)


def _version_of(reply: requests.Response) -> str | None:
    """What If-Range accepts: a strong entity tag, or else a date."""
    tag = reply.headers.get("ETag")
    return tag if tag and not tag.startswith("W/") else reply.headers.get("Last-Modified")


def _continues(reply: requests.Response, offset: int, version: str) -> bool:
    # Some servers honour Range and ignore If-Range, so compare the version here as well.
    starts_right = reply.headers.get("Content-Range", "").startswith(f"bytes {offset}-")
    return starts_right and _version_of(reply) in (version, None)


@dataclass(frozen=True)
class _Page:
    fasta: bytes
    total: int
    release: str | None
    next_url: str | None


def _fetch_search(
    url: str, release: str, partial: _PartialFile, settings: DownloadSettings
) -> Mapping[str, str]:
    """Write all pages to `partial`, retrying each on its own, and return the release header."""
    first = page = with_retries(bind(_fetch_page, url, settings), settings)
    if release not in (CURRENT, first.release):
        raise DownloadError(
            f"UniProt serves only its current release, {first.release}, not {release}; "
            f"set its release to {CURRENT!r}, or give a FASTA file of your own"
        )
    received = 0
    with partial.path.open("wb") as output, _progress_bar(partial.label, "seq", first.total) as bar:
        while True:
            output.write(page.fasta)
            count = 1 + page.fasta.count(b"\n>")
            received += count
            bar.update(count)
            # The second test ends links that go round in a circle.
            if page.next_url is None or received >= first.total:
                break
            page = with_retries(bind(_fetch_page, page.next_url, settings), settings)
            if (page.release, page.total) != (first.release, first.total):
                raise DownloadError("UniProt changed its release during the download; run again")
    if received != first.total:
        raise DownloadError(
            f"UniProt announced {first.total} sequences but sent {received}; run again"
        )
    return {RELEASE_HEADER: first.release} if first.release else {}


def _fetch_page(url: str, settings: DownloadSettings) -> _Page:
    with open_reply(url, settings) as reply:
        fasta = reply.content
    total = reply.headers.get("x-total-results", "")
    if total == "0":
        raise Absent("UniProt has no sequences for this taxon; check its number")
    check_text(fasta, fasta, "fasta")
    if not total.isdecimal():
        raise DownloadError(
            "the reply lacks x-total-results, so it is not a UniProt search; "
            "a mirror must pass on queries and headers"
        )
    if not fasta.endswith(b"\n"):
        raise PassingFault("the transfer was cut")
    link = reply.links.get("next")
    # Only the cursor is taken from the link, so that paging never leaves a mirror.
    next_url = with_query(url, urlsplit(link["url"]).query) if link else None
    return _Page(fasta, int(total), reply.headers.get(RELEASE_HEADER), next_url)

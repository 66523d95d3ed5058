"""Streaming one file to disk, going on from where an earlier attempt or process stopped."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from http import HTTPStatus
from pathlib import Path

import requests
from tqdm import tqdm

from graphmotif.files import read_json, write_json
from graphmotif.sources.databases import DownloadSettings
from graphmotif.sources.replies import open_reply
from graphmotif.sources.retrying import PassingFault

_CHUNK_BYTES = 1 << 16


class PartialFile:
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


def fetch_file(url: str, partial: PartialFile, settings: DownloadSettings) -> Mapping[str, str]:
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
            return fetch_file(url, partial, settings)
        total = int(length) if length.isdecimal() else None
        with (
            partial.path.open("ab") as output,
            progress_bar(partial.label, "B", total, partial.size()) as bar,
        ):
            for chunk in reply.raw.stream(_CHUNK_BYTES, decode_content=False):
                bar.update(output.write(chunk))
    if total is not None and partial.size() < total:
        raise PassingFault("the transfer was cut")
    return reply.headers


def progress_bar(label: str, unit: str, total: int | None, done: int = 0) -> tqdm:
    return tqdm(desc=label, unit=unit, unit_scale=True, total=total, initial=done, mininterval=1)


def _version_of(reply: requests.Response) -> str | None:
    """What If-Range accepts: a strong entity tag, or else a date."""
    tag = reply.headers.get("ETag")
    return tag if tag and not tag.startswith("W/") else reply.headers.get("Last-Modified")


def _continues(reply: requests.Response, offset: int, version: str) -> bool:
    # Some servers honour Range and ignore If-Range, so compare the version here as well.
    starts_right = reply.headers.get("Content-Range", "").startswith(f"bytes {offset}-")
    return starts_right and _version_of(reply) in (version, None)

"""Fetching a Remote to a file that is whole, checked and recorded."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path

from graphmotif.errors import DownloadError
from graphmotif.files import StrPath, move_into_place, sha256_of, write_json
from graphmotif.sources.addresses import at_mirror, without_secrets
from graphmotif.sources.content import check_file
from graphmotif.sources.corum import unpack_release
from graphmotif.sources.databases import OWN_SOURCE, DownloadSettings, Remote
from graphmotif.sources.replies import Absent
from graphmotif.sources.resuming import PartialFile, fetch_file
from graphmotif.sources.retrying import with_retries
from graphmotif.sources.uniprot import RELEASE_HEADER, fetch_search


def download(remote: Remote, target: StrPath, settings: DownloadSettings) -> None:
    """Fetch `remote` to `target`, and describe it in `<target>.json`.

    Raises DownloadError, leaving an existing `target` as it was. The bytes of a cut transfer
    stay in a hidden file beside `target`, and the next call goes on from them.
    """
    target = Path(target)
    is_own = remote.source == OWN_SOURCE
    mirror = None if is_own else settings.mirror
    url = at_mirror(remote.url, mirror) if mirror else remote.url
    partial = PartialFile(target, url)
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
    remote: Remote, url: str, partial: PartialFile, settings: DownloadSettings
) -> tuple[Mapping[str, str], str | None]:
    """The reply's headers, and the name of the file if it was taken out of an archive."""
    if remote.source == "uniprot":
        try:
            return fetch_search(url, remote.release, partial, settings), None
        except DownloadError:
            # A search is not resumed by a later call, as its cursors may have expired.
            partial.discard()
            raise

    def attempt() -> tuple[Mapping[str, str], str | None]:
        headers = fetch_file(url, partial, settings)
        try:
            member = unpack_release(partial.path) if remote.source == "corum" else None
            check_file(partial.path, Path(remote.path).name, remote.format)
        except DownloadError:
            partial.discard()
            raise
        return headers, member

    return with_retries(attempt, settings)


def _checked_sha256(remote: Remote, partial: PartialFile, settings: DownloadSettings) -> str:
    sha256 = sha256_of(partial.path)
    pinned = settings.checksums.get(remote.path, sha256).lower()
    if sha256 != pinned:
        partial.discard()
        raise DownloadError(
            f"its SHA-256 is {sha256}, not the pinned {pinned}; "
            "choose the release that was pinned, or update the checksum"
        )
    return sha256

"""Fetching the result of a UniProt search, page by page."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial as bind
from urllib.parse import urlsplit

from graphmotif.errors import DownloadError
from graphmotif.sources.addresses import with_query
from graphmotif.sources.content import check_text
from graphmotif.sources.databases import CURRENT, DownloadSettings
from graphmotif.sources.replies import Absent, open_reply
from graphmotif.sources.resuming import PartialFile, progress_bar
from graphmotif.sources.retrying import PassingFault, with_retries

RELEASE_HEADER = "x-uniprot-release"


@dataclass(frozen=True)
class _Page:
    fasta: bytes
    total: int
    release: str | None
    next_url: str | None


def fetch_search(
    url: str, release: str, partial: PartialFile, settings: DownloadSettings
) -> Mapping[str, str]:
    """Write all pages to `partial`, retrying each on its own, and return the release header."""
    first = page = with_retries(bind(_fetch_page, url, settings), settings)
    if release not in (CURRENT, first.release):
        raise DownloadError(
            f"UniProt serves only its current release, {first.release}, not {release}; "
            f"set its release to {CURRENT!r}, or give a FASTA file of your own"
        )
    received = 0
    with partial.path.open("wb") as output, progress_bar(partial.label, "seq", first.total) as bar:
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

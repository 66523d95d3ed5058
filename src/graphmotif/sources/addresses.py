"""Checking web addresses, sending them to a mirror, and showing them without their secrets."""

from __future__ import annotations

from urllib.parse import SplitResult, urlsplit

from graphmotif.errors import InputError


def split_web_address(url: str) -> SplitResult:
    """Raises InputError unless `url` is http(s). A malformed one may hide a password anywhere,
    so the message does not repeat it."""
    try:
        parts = urlsplit(url)
        # Reading the port is what checks it.
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts
    except ValueError:
        pass
    raise InputError(
        "an address must have the form http(s)://host/path, "
        "with special characters in a password percent-encoded"
    )


def without_login(url: str) -> str:
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2], fragment="").geturl()


def without_secrets(url: str) -> str:
    """Drop the query too: shared links and signed addresses carry their token there."""
    return with_query(without_login(url), "")


def with_query(url: str, query: str) -> str:
    return urlsplit(url)._replace(query=query).geturl()


def at_mirror(url: str, mirror: str) -> str:
    return f"{mirror.rstrip('/')}/{url.partition('://')[2]}"

"""One HTTP request, with every failure turned into a short cause that holds no address."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http import HTTPStatus
from urllib.parse import urlsplit

import requests
import urllib3

from graphmotif.errors import DownloadError
from graphmotif.sources.certificates import VerifiedServers, verified_certificate
from graphmotif.sources.databases import DownloadSettings
from graphmotif.sources.retrying import PassingFault

_BUSY = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
_NOT_ALLOWED = (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN)
_ISSUER_MISSING = "unable to get local issuer certificate"  # OpenSSL's words


class Absent(DownloadError):
    """The server has no such file."""


@contextmanager
def open_reply(
    url: str, settings: DownloadSettings, headers: Mapping[str, str] | None = None
) -> Iterator[requests.Response]:
    """Yield a reply whose body is still to be read. Raises PassingFault or DownloadError.

    The libraries' own errors quote the address with its tokens, so they are not passed on.
    """
    settings.check_ca_bundle()
    try:
        with requests.Session() as session, _get(session, url, settings, headers or {}) as reply:
            _check_status(reply)
            yield reply
    except requests.exceptions.SSLError as error:
        if "CERTIFICATE_VERIFY_FAILED" not in str(error):
            raise PassingFault("no secure connection could be made") from None
        raise DownloadError(
            "the server's certificate could not be verified; "
            "set ca_bundle to a PEM file that holds its whole chain"
        ) from None
    except (requests.Timeout, urllib3.exceptions.TimeoutError):
        raise PassingFault(f"the server was silent for {settings.timeout_seconds:g} s") from None
    except requests.ConnectionError:
        raise PassingFault("the server could not be reached") from None
    except (
        requests.exceptions.ChunkedEncodingError,
        requests.exceptions.ContentDecodingError,
        urllib3.exceptions.HTTPError,
    ):
        raise PassingFault("the transfer was cut") from None
    except requests.RequestException as error:
        cause = f"the request failed ({type(error).__name__})"
        raise DownloadError(f"{cause}; check the address") from None


def _get(
    session: requests.Session, url: str, settings: DownloadSettings, headers: Mapping[str, str]
) -> requests.Response:
    """Ask once more for each server on the way whose certificate chain could be completed."""
    timeout, authorities = settings.timeout_seconds, _authorities(session, url, settings)
    headers = {"User-Agent": "graphmotif", **headers}
    verified: list[str] = []
    while True:
        try:
            return session.get(
                url, headers=headers, stream=True, timeout=timeout, verify=authorities
            )
        except requests.exceptions.SSLError as error:
            if _ISSUER_MISSING not in str(error) or error.request is None:
                raise
            server = urlsplit(str(error.request.url))  # after a redirect, it is not that of `url`
            host, port = str(server.hostname), server.port or 443
            found = verified_certificate(host, port, authorities, timeout)
            if not found or found in verified:
                raise
            verified.append(found)
            session.mount("https://", VerifiedServers(verified))


def _authorities(session: requests.Session, url: str, settings: DownloadSettings) -> str:
    """The path of ca_bundle, REQUESTS_CA_BUNDLE or certifi's roots.

    Without a path, requests before 2.32.5 loads no roots for an adapter with its own TLS settings.
    """
    chosen = session.merge_environment_settings(url, {}, None, settings.ca_bundle or True, None)
    path = chosen["verify"]
    return path if isinstance(path, str) else requests.utils.DEFAULT_CA_BUNDLE_PATH


def _check_status(reply: requests.Response) -> None:
    status = reply.status_code
    # A refused range is for the caller to mend, by starting again.
    refused_range = (
        status == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE and "Range" in reply.request.headers
    )
    if status in (HTTPStatus.OK, HTTPStatus.PARTIAL_CONTENT) or refused_range:
        return
    cause = f"the server answered {status} {reply.reason or ''}".strip()
    if status in _BUSY or status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        raise PassingFault(cause, reply.headers.get("Retry-After", ""))
    if status in _NOT_ALLOWED:
        raise DownloadError(f"{cause}; check the login, or download it yourself and give its path")
    kind = Absent if status == HTTPStatus.NOT_FOUND else DownloadError
    raise kind(f"{cause}; check the address, or that the source has the taxon and release")

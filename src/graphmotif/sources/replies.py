"""One HTTP request, with every failure turned into a short cause that holds no address."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http import HTTPStatus
from pathlib import Path

import requests
import urllib3

from graphmotif.errors import DownloadError
from graphmotif.sources.databases import DownloadSettings
from graphmotif.sources.retrying import PassingFault

_BUSY = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
_NOT_ALLOWED = (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN)


@contextmanager
def open_reply(
    url: str, settings: DownloadSettings, headers: Mapping[str, str] | None = None
) -> Iterator[requests.Response]:
    """Yield a reply whose body is still to be read. Raises PassingFault or DownloadError.

    The libraries' own errors quote the address with its tokens, so they are not passed on.
    """
    if settings.ca_bundle and not Path(settings.ca_bundle).exists():
        raise DownloadError(f"there is no file {settings.ca_bundle}; correct ca_bundle")
    try:
        with requests.get(
            url,
            headers={"User-Agent": "graphmotif", **(headers or {})},
            stream=True,
            timeout=settings.timeout_seconds,
            verify=settings.ca_bundle or True,
        ) as reply:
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
    raise DownloadError(f"{cause}; check the address, or that the source has the taxon and release")

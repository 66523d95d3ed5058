"""Completing the certificate chain of a server that sends only a part of it, as browsers do.

A certificate names the address of its issuer's certificate (Authority Information Access). Nothing
that is fetched from there is trusted, or even shown to OpenSSL, which would take a self-signed one
for an authority. It only serves to verify the server's own certificate against the authorities
that were trusted before. The next connection then accepts that one certificate as it is.
"""

from __future__ import annotations

import functools
import ipaddress
import ssl
import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import requests
import urllib3
from cryptography import x509
from cryptography.hazmat.primitives.serialization import pkcs7
from cryptography.x509 import verification
from cryptography.x509.oid import AuthorityInformationAccessOID
from requests.adapters import HTTPAdapter
from urllib3.util import create_urllib3_context

from graphmotif.sources.retrying import PassingFault

MAX_FETCHES = 5
MAX_CERTIFICATE_BYTES = 1 << 16


class VerifiedServers(HTTPAdapter):
    """Verifies servers as usual, and also accepts these servers' certificates, given as PEM."""

    def __init__(self, certificates: Iterable[str]) -> None:
        self._context = create_urllib3_context()
        # This lets a chain end at the server's certificate. Its host name is checked all the same.
        self._context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
        self._context.load_verify_locations(cadata="".join(certificates))
        super().__init__()

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        super().init_poolmanager(*arguments, **options, ssl_context=self._context)

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        return super().proxy_manager_for(proxy, **options, ssl_context=self._context)


class _Anonymous(requests.Session):
    """Sends no login from ~/.netrc, as the address comes from a server that is not yet verified."""

    def __init__(self) -> None:
        super().__init__()
        self.auth = lambda request: request

    def rebuild_auth(self, prepared_request: requests.PreparedRequest, response: Any) -> None:
        """After a redirect, requests would look for a login again."""


def verified_certificate(host: str, port: int, authorities: str, timeout: float) -> str | None:
    """The server's certificate as PEM, if it can be linked to one in the file `authorities`.

    None if there is no valid chain for this host name. Raises PassingFault.
    """
    try:
        # Only a handshake: no request goes to the server before it is verified.
        sent = ssl.get_server_certificate((host, port), timeout=timeout)
        return sent if _has_valid_chain(sent, host, authorities, timeout) else None
    except (OSError, ValueError):
        return None


@functools.cache  # a UniProt search asks one server for hundreds of pages
def _has_valid_chain(certificate: str, host: str, authorities: str, timeout: float) -> bool:
    leaf = x509.load_pem_x509_certificate(certificate.encode())
    policy = verification.PolicyBuilder().store(_trusted(authorities))
    verifier = policy.build_server_verifier(_subject(host))
    fetched: list[x509.Certificate] = []
    addresses = _issuer_addresses(leaf)
    has_dead_address = False
    for _ in range(MAX_FETCHES):
        if not addresses:
            break
        try:
            issuers = _fetch_certificates(addresses.pop(0), timeout)
        except (requests.RequestException, urllib3.exceptions.HTTPError):
            has_dead_address = True
            continue
        fetched += issuers
        with suppress(verification.VerificationError):
            verifier.verify(leaf, fetched)
            return True
        addresses += [address for one in issuers for address in _issuer_addresses(one)]
    if has_dead_address:
        raise PassingFault(
            "the server's certificate chain is incomplete, and the missing certificate could not "
            "be fetched; ca_bundle can supply it"
        )
    return False


def _trusted(authorities: str) -> verification.Store:
    roots = []
    for encoded in ssl.create_default_context(cafile=authorities).get_ca_certs(binary_form=True):
        # A few old authorities break today's rules on serial numbers.
        with suppress(ValueError), warnings.catch_warnings(action="ignore"):
            roots.append(x509.load_der_x509_certificate(encoded))
    return verification.Store(roots)


def _subject(host: str) -> x509.DNSName | x509.IPAddress:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        return x509.DNSName(host)


def _issuer_addresses(certificate: x509.Certificate) -> list[str]:
    try:
        access = certificate.extensions.get_extension_for_class(x509.AuthorityInformationAccess)
    except (x509.ExtensionNotFound, x509.DuplicateExtension, ValueError):
        return []
    return [
        entry.access_location.value
        for entry in access.value
        if entry.access_method == AuthorityInformationAccessOID.CA_ISSUERS
        and str(entry.access_location.value).startswith(("http://", "https://"))
    ]


def _fetch_certificates(address: str, timeout: float) -> list[x509.Certificate]:
    """Authorities publish one certificate or a bundle, in either of two encodings."""
    with _Anonymous() as session, session.get(address, stream=True, timeout=timeout) as reply:
        reply.raise_for_status()
        content = reply.raw.read(MAX_CERTIFICATE_BYTES, decode_content=True)
    for load in (
        lambda encoded: [x509.load_der_x509_certificate(encoded)],
        x509.load_pem_x509_certificates,
        pkcs7.load_der_pkcs7_certificates,
        pkcs7.load_pem_pkcs7_certificates,
    ):
        with suppress(ValueError):
            return list(load(content))
    return []

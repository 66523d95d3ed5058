"""Completing the certificate chain of a server that sends only a part of it, as browsers do.

A certificate names the address of its issuer's certificate (Authority Information Access). Nothing
that is fetched from there is trusted. It is used only if it links the server's certificate to an
authority that was trusted before, and the connection is then verified in full as any other.
"""

from __future__ import annotations

import functools
import ipaddress
import ssl
import warnings
from contextlib import suppress
from typing import Any

import requests
import urllib3
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from cryptography.x509 import verification
from cryptography.x509.oid import AuthorityInformationAccessOID
from requests.adapters import HTTPAdapter
from urllib3.util import create_urllib3_context

from graphmotif.sources.retrying import PassingFault

MAX_FETCHES = 5
MAX_CERTIFICATE_BYTES = 1 << 16


class CompletedChain(HTTPAdapter):
    """Verifies servers as usual, but knows some intermediate certificates beforehand."""

    def __init__(self, intermediates: str) -> None:
        super().__init__()
        self._context = create_urllib3_context()
        # With this flag, the default from Python 3.13, a chain could end at an intermediate.
        self._context.verify_flags &= ~ssl.VERIFY_X509_PARTIAL_CHAIN
        self._context.load_verify_locations(cadata=intermediates)

    def build_connection_pool_key_attributes(self, *arguments: Any, **options: Any) -> Any:
        host, pool = super().build_connection_pool_key_attributes(*arguments, **options)
        return host, {**pool, "ssl_context": self._context}


@functools.cache  # a UniProt search asks one server for hundreds of pages
def find_intermediates(host: str, port: int, authorities: str, timeout: float) -> str:
    """The certificates between the server's and one in the file `authorities`, as PEM text.

    It is empty if there is no valid chain for this host name. Raises PassingFault.
    """
    try:
        # Only a handshake: no request goes to the server before it is verified.
        sent = ssl.get_server_certificate((host, port), timeout=timeout)
        leaf = x509.load_pem_x509_certificate(sent.encode())
        policy = verification.PolicyBuilder().store(_trusted(authorities))
        verifier = policy.build_server_verifier(_subject(host))
    except (OSError, ValueError):
        return ""
    fetched: list[x509.Certificate] = []
    addresses = _issuer_addresses(leaf)
    for _ in range(MAX_FETCHES):
        if not addresses:
            break
        issuers = _fetch_certificates(addresses.pop(0), timeout)
        fetched += issuers
        with suppress(verification.VerificationError):
            between = verifier.verify(leaf, fetched)[1:-1]
            return "".join(one.public_bytes(Encoding.PEM).decode() for one in between)
        addresses += [address for one in issuers for address in _issuer_addresses(one)]
    return ""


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
    try:
        # An `auth` that adds nothing keeps logins in ~/.netrc from going to this unchecked address.
        with requests.get(address, stream=True, timeout=timeout, auth=lambda bare: bare) as reply:
            reply.raise_for_status()
            content = reply.raw.read(MAX_CERTIFICATE_BYTES, decode_content=True)
    except (requests.RequestException, urllib3.exceptions.HTTPError):
        raise PassingFault(
            "the server's certificate chain is incomplete, and the missing certificate could not "
            "be fetched; ca_bundle can supply it"
        ) from None
    for load in (
        lambda encoded: [x509.load_der_x509_certificate(encoded)],
        x509.load_pem_x509_certificates,
        pkcs7.load_der_pkcs7_certificates,
        pkcs7.load_pem_pkcs7_certificates,
    ):
        with suppress(ValueError):
            return list(load(content))
    return []

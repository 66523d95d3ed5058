"""Loopback servers that send only their own certificate, under authorities made here."""

import ipaddress
import os
import ssl
import subprocess
import sys
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs7,
)
from cryptography.x509.oid import AuthorityInformationAccessOID, ExtendedKeyUsageOID

from graphmotif.errors import DownloadError
from graphmotif.sources.certificates import MAX_FETCHES
from graphmotif.sources.databases import DownloadSettings, url_remote
from graphmotif.sources.download import download
from tests.mirror import Mirror, redirect, status

BODY = b"a\tb\n"


@dataclass
class Holder:
    certificate: x509.Certificate
    key: ec.EllipticCurvePrivateKey
    address: str  # where the certificate is published; several have spaces between them

    def pem(self):
        return self.certificate.public_bytes(Encoding.PEM)


@pytest.fixture
def issue(mirror):
    """Makes and publishes a certificate: an authority's, or with `host` a server's."""

    def make(name, issuer=None, host=None, days=1, is_authority=None, key=None, only_for=None):
        key = key or ec.generate_private_key(ec.SECP256R1())
        signer = issuer.key if issuer else key
        subject = x509.Name.from_rfc4514_string(f"CN={name}")
        is_authority = host is None if is_authority is None else is_authority
        now, address = datetime.now(UTC), f"{mirror.url}/{name}.crt"
        builder = x509.CertificateBuilder(
            issuer.certificate.subject if issuer else subject,
            subject,
            key.public_key(),
            x509.random_serial_number(),
            now - timedelta(9),
            now + timedelta(days),
        )
        places = map(
            x509.UniformResourceIdentifier, (issuer.address if issuer else address).split()
        )
        access = [
            x509.AccessDescription(AuthorityInformationAccessOID.CA_ISSUERS, p) for p in places
        ]
        extensions = [
            (x509.BasicConstraints(is_authority, None), True),
            (x509.KeyUsage(True, *[False] * 4, is_authority, *[False] * 3), True),
            (x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False),
            (x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()), False),
            (x509.AuthorityInformationAccess(access), False),
        ]
        if host:
            names = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address(host))])
            usage = x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH])
            extensions += [(names, False), (usage, False)]
        if only_for:
            permitted = [x509.IPAddress(ipaddress.ip_network(only_for))]
            extensions.append((x509.NameConstraints(permitted, None), True))
        for extension in extensions:
            builder = builder.add_extension(*extension)
        certificate = builder.sign(signer, hashes.SHA256())
        mirror.files[f"/{name}.crt"] = certificate.public_bytes(Encoding.DER)
        return Holder(certificate, key, address)

    return make


@pytest.fixture
def root(issue, tmp_path):
    authority = issue("root")
    (tmp_path / "root.pem").write_bytes(authority.pem())
    return authority


@pytest.fixture
def serve(issue, tmp_path):
    with ExitStack() as servers:

        def start(issuer, host="127.0.0.1", days=1, at="127.0.0.1"):
            leaf = issue("server", issuer, host, days)
            key = leaf.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
            (tmp_path / "server.pem").write_bytes(leaf.pem() + key)
            tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            tls.load_cert_chain(tmp_path / "server.pem")
            server = servers.enter_context(Mirror(tls=tls, host=at))
            server.files["/net.tsv"], server.leaf = BODY, leaf
            return server

        yield start


@pytest.fixture
def fetch(tmp_path, target):
    def from_server(server, **changes):
        settings = {"ca_bundle": str(tmp_path / "root.pem"), "retries": 0} | changes
        download(url_remote(f"{server.url}/net.tsv"), target, DownloadSettings(**settings))
        return target.read_bytes()

    return from_server


def test_two_missing_certificates_are_fetched_in_any_encoding(mirror, issue, root, serve, fetch):
    upper = issue("upper", root)
    lower = issue("lower", upper)
    assert fetch(serve(lower)) == BODY
    assert [request.path for request in mirror.requests] == ["/lower.crt", "/upper.crt"]
    mirror.files["/lower.crt"] = lower.pem()
    mirror.files["/upper.crt"] = pkcs7.serialize_certificates([upper.certificate], Encoding.DER)
    assert fetch(serve(lower)) == BODY


def test_a_redirect_and_the_default_authorities(
    mirror, issue, root, serve, fetch, tmp_path, monkeypatch
):
    server = serve(issue("middle", root))
    for variable in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"):
        monkeypatch.delenv(variable, raising=False)
    with pytest.raises(DownloadError, match="could not be verified"):
        fetch(server, ca_bundle=None)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "root.pem"))
    mirror.fail("net.tsv", *[redirect(f"{server.url}/net.tsv")] * 2)
    assert fetch(mirror, ca_bundle=None) == BODY


def test_an_authority_that_is_busy_is_asked_again(mirror, issue, root, serve, fetch):
    server = serve(issue("middle", root))
    mirror.fail("middle.crt", status(503), status(503))
    with pytest.raises(DownloadError, match="chain is incomplete"):
        fetch(server)
    assert fetch(server, retries=1, backoff_seconds=0) == BODY


BAD_SERVERS = {
    "a fetched root": lambda issue, root: [issue("stranger")],
    "a chain to a fetched root": lambda issue, root: [issue("middle", issue("stranger"))],
    "a root that only has our root's name": lambda issue, root: [issue("middle", issue("root"))],
    "an issuer that is no authority": lambda issue, root: [issue("m", root, is_authority=False)],
    "an expired issuer": lambda issue, root: [issue("middle", root, days=-1)],
    "another host's certificate": lambda issue, root: [issue("middle", root), "127.0.0.2"],
    "an expired certificate": lambda issue, root: [issue("middle", root), "127.0.0.1", -1],
}


@pytest.mark.parametrize("case", BAD_SERVERS)
def test_no_request_goes_to_a_server_without_a_valid_chain(case, mirror, issue, root, serve, fetch):
    server = serve(*BAD_SERVERS[case](issue, root))
    with pytest.raises(DownloadError, match="could not be verified"):
        fetch(server)
    assert server.requests == [] and 0 < len(mirror.requests) <= MAX_FETCHES


@pytest.mark.parametrize("twin_name", ["middle", "MIDDLE"])  # OpenSSL ignores the case of names
def test_a_self_signed_twin_does_not_lift_name_constraints(
    twin_name, mirror, issue, root, serve, fetch
):
    middle = issue("middle", root, only_for="127.0.0.1/32")
    twin = issue(twin_name, middle, key=middle.key)
    mirror.files[f"/{twin_name}.crt"] = twin.pem() + middle.pem()
    inside, outside = serve(twin), serve(twin, "127.0.0.2", at="127.0.0.2")
    assert fetch(inside) == BODY
    inside.fail("net.tsv", *[redirect(f"{outside.url}/net.tsv")] * 2)
    with pytest.raises(DownloadError, match="could not be verified"):
        fetch(inside)
    assert outside.requests == []


def test_a_verified_server_cannot_vouch_for_another(issue, root, serve, fetch):
    first = serve(issue("middle", root))
    second = serve(first.leaf, "127.0.0.2", at="127.0.0.2")
    first.fail("net.tsv", *[redirect(f"{second.url}/net.tsv")] * 2)
    with pytest.raises(DownloadError, match="could not be verified"):
        fetch(first)
    assert first.requests and second.requests == []


def test_a_verified_certificate_counts_only_for_its_host(issue, root, serve, fetch, tmp_path):
    first = serve(issue("middle", root))
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "server.pem")
    with Mirror(tls=tls, host="127.0.0.2") as second:
        first.fail("net.tsv", redirect(f"{second.url}/net.tsv"))
        with pytest.raises(DownloadError, match="could not be verified"):
            fetch(first)
    assert first.requests and second.requests == []


def test_no_login_goes_to_the_address_of_a_certificate(
    mirror, issue, root, serve, fetch, tmp_path, monkeypatch
):
    (tmp_path / "netrc").write_text("default login me password secret\n")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    server = serve(issue("middle", root))
    mirror.fail("middle.crt", redirect(f"{mirror.url}/middle.crt"))
    assert fetch(server) == BODY
    assert [request.headers["Authorization"] for request in mirror.requests] == [None, None]


@pytest.mark.parametrize(("dead", "is_reached"), [(4, True), (5, False)])
def test_dead_addresses_are_passed_over(dead, is_reached, mirror, issue, root, serve, fetch):
    with Mirror() as gone:
        addresses = [gone.url, *(f"{mirror.url}/moved{n}" for n in range(dead - 1))]
    middle = issue("middle", root)
    server = serve(replace(middle, address=" ".join([*addresses, middle.address])))
    if is_reached:
        assert fetch(server) == BODY
    else:
        with pytest.raises(DownloadError, match="chain is incomplete"):
            fetch(server)


def test_a_chain_is_completed_up_to_the_roots_of_certifi(issue, root, serve, tmp_path, target):
    """In a process of its own, as some versions of requests load those roots on import."""
    first, second = serve(issue("middle", root)), serve(root)
    first.fail("net.tsv", redirect(f"{second.url}/net.tsv"))
    code = """
import sys, certifi
certifi.where = lambda: sys.argv[1]
from graphmotif.sources.databases import DownloadSettings, url_remote
from graphmotif.sources.download import download
download(url_remote(sys.argv[2]), sys.argv[3], DownloadSettings(retries=0))
"""
    without_bundles = {k: v for k, v in os.environ.items() if not k.endswith("_CA_BUNDLE")}
    arguments = [tmp_path / "root.pem", f"{first.url}/net.tsv", target]
    subprocess.run([sys.executable, "-c", code, *arguments], env=without_bundles, check=True)
    assert target.read_bytes() == BODY

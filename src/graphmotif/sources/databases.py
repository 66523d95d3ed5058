"""The catalogue: which files to fetch for a source and a taxon, from where, and where to keep them.

A taxon is the number that the source itself uses; `readers/organisms.py` knows those.
Every job of the workflow imports this module, so it uses the standard library only.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from urllib.parse import SplitResult, unquote, urlencode, urlsplit

from graphmotif.errors import DownloadError, InputError

NETWORK_SOURCES = ("string", "biogrid", "intact")
COMPLEX_SOURCES = ("complexportal", "corum")
SEQUENCE_SOURCES = ("uniprot", "string")
OWN_SOURCE = "url"
DOWNLOADS = "resources/downloads"

CURRENT = "current"
DEFAULT_RELEASES = {
    "string": "12.5",
    "biogrid": "5.0.261",
    "intact": CURRENT,
    "complexportal": CURRENT,
    "corum": CURRENT,
    "uniprot": CURRENT,
}
LICENCES = {
    "string": "CC BY 4.0",
    "biogrid": "MIT",
    "intact": "CC BY 4.0",
    "complexportal": "CC0 1.0",
    "corum": "CC BY-NC 4.0 (non-commercial use only)",
    "uniprot": "CC BY 4.0",
}

# For a source that has no file for a taxon.
_OTHER_SOURCES = {
    "string": "It files most microbes under a strain's number; intact or biogrid may have a "
    "network, and uniprot the sequences",
    "complexportal": "For a mammal, corum may have complexes; otherwise give a file of your own",
    "uniprot": "It files most microbes under a strain's number; string may have the sequences",
}
_INTACT = "https://ftp.ebi.ac.uk/pub/databases/intact"
_UNIPROT_LARGEST_PAGE = 500


@dataclass(frozen=True)
class Remote:
    """One file to fetch. `path` is relative to the download folder."""

    url: str = field(repr=False)  # A user's own address may hold a password.
    path: str
    source: str
    release: str
    licence: str
    format: str
    if_absent: str = field(default="", compare=False)  # what to say if the source lacks it


@dataclass(frozen=True)
class SourceFiles:
    """What a network or a set of complexes needs.

    `data` may hold several organisms. `gene_names` is given where the FASTA headers carry none.
    """

    data: Remote
    sequences: Remote
    gene_names: Remote | None = None


@dataclass(frozen=True)
class DownloadSettings:
    """`releases` overrides DEFAULT_RELEASES; `checksums` maps a Remote's path to its SHA-256."""

    releases: Mapping[str, str] = field(default_factory=dict)
    mirror: str | None = field(default=None, repr=False)
    ca_bundle: str | None = None
    retries: int = 5
    backoff_seconds: float = 2.0
    timeout_seconds: float = 120.0
    checksums: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for source in self.releases:
            _check_source(source, DEFAULT_RELEASES, "releases")
            # A release becomes part of a path and of an address.
            if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]*", self.release(source)):
                raise InputError(
                    f"{self.release(source)!r} is not a release of {source}; "
                    f"give one such as {DEFAULT_RELEASES[source]!r}"
                )
        for path, checksum in self.checksums.items():
            if not re.fullmatch(r"[0-9a-fA-F]{64}", checksum):
                raise InputError(f"the checksum of {path} must be a SHA-256 of 64 hex digits")
        if self.mirror:
            _split_web_address(self.mirror)

    def check_ca_bundle(self) -> None:
        if self.ca_bundle and not Path(self.ca_bundle).exists():
            raise DownloadError(f"there is no file {self.ca_bundle}; correct ca_bundle")

    def release(self, source: str) -> str:
        # YAML reads an unquoted 12.0 as a number and 2026-01-09 as a date.
        return str(self.releases.get(source, DEFAULT_RELEASES[source]))


def network_remotes(
    source: str, taxon: int, settings: DownloadSettings, *, with_channels: bool = False
) -> SourceFiles:
    """The files of a physical interaction network. Raises InputError for an unknown source.

    `with_channels` asks for STRING's larger file, which keeps the kinds of evidence apart.
    """
    _check_source(source, NETWORK_SOURCES, "networks")
    _check_taxon(source, taxon)
    release = settings.release(source)
    if source == "string":
        links = "physical.links.full" if with_channels else "physical.links"
        return SourceFiles(
            _string_file(taxon, links, "txt", "string-links", settings),
            sequence_remote("string", taxon, settings),
            gene_names=_string_file(taxon, "info", "txt", "string-info", settings),
        )
    if source == "biogrid":
        name = f"BIOGRID-ORGANISM-{release}.tab3.zip"
        archive = "https://downloads.thebiogrid.org/Download/BioGRID/Release-Archive"
        data = _remote(source, f"{archive}/BIOGRID-{release}/{name}", name, "tab3", settings)
    else:
        url = f"{_INTACT}/{release}/psimitab/intact.zip"
        data = _remote(source, url, "intact.zip", "mitab", settings)
    return SourceFiles(data, sequence_remote("uniprot", taxon, settings))


def complex_remotes(source: str, taxon: int, settings: DownloadSettings) -> SourceFiles:
    """The files of a species' complexes. Raises InputError for an unknown source."""
    _check_source(source, COMPLEX_SOURCES, "complexes")
    _check_taxon(source, taxon)
    release = settings.release(source)
    if source == "complexportal":
        name = f"{taxon}.tsv"
        url = f"{_INTACT}/complex/{release}/complextab/{name}"
        data = _remote(source, url, name, "complextab", settings, taxon)
        return SourceFiles(data, sequence_remote("uniprot", taxon, settings))
    files = "https://mips.helmholtz-muenchen.de/fastapi-corum/public/file"
    query = "file_id=complete&file_format=txt"
    if release == CURRENT:
        url = f"{files}/download_current_file?{query}"
    else:
        url = f"{files}/download_archived_file?{query}&version={release}"
    # Some CORUM complexes borrow a subunit from another mammal.
    with_borrowed = f"({_uniprot_query(taxon)}) OR database:corum"
    return SourceFiles(
        _remote(source, url, "allComplexes.txt", "corum", settings),
        _uniprot_search(with_borrowed, f"{taxon}.with_corum.fasta", settings, taxon),
    )


def sequence_remote(source: str, taxon: int, settings: DownloadSettings) -> Remote:
    """A species' protein sequences. Raises InputError for an unknown source."""
    _check_source(source, SEQUENCE_SOURCES, "sequences")
    _check_taxon(source, taxon)
    if source == "string":
        return _string_file(taxon, "sequences", "fa", "fasta", settings)
    return _uniprot_search(_uniprot_query(taxon), f"{taxon}.fasta", settings, taxon)


def url_remote(url: str) -> Remote:
    """A user's own http(s) address. Raises InputError for anything else."""
    last_part = PurePosixPath(unquote(_split_web_address(url).path)).name
    name = re.sub(r"[^A-Za-z0-9._-]", "_", last_part)[-100:].lstrip(".-") or "download"
    # The digest keeps apart two addresses that end alike, and outlives a change of password.
    digest = hashlib.sha256(_without_login(url).encode()).hexdigest()[:12]
    return Remote(url, f"{OWN_SOURCE}/{digest}/{name}", OWN_SOURCE, "unknown", "unknown", "any")


def without_secrets(url: str) -> str:
    """Drop the query too: shared links and signed addresses carry their token there."""
    return with_query(_without_login(url), "")


def with_query(url: str, query: str) -> str:
    return urlsplit(url)._replace(query=query).geturl()


def at_mirror(url: str, mirror: str) -> str:
    return f"{mirror.rstrip('/')}/{url.partition('://')[2]}"


def _check_source(source: str, known: Collection[str], purpose: str) -> None:
    if source not in known:
        raise InputError(f"{source!r} is not a source of {purpose}; use {', '.join(known)}")


def _check_taxon(source: str, taxon: int) -> None:
    if not re.fullmatch(r"[1-9][0-9]*", str(taxon)):
        raise InputError(f"{source} needs an NCBI taxon number such as 9606, not {taxon!r}")


def _remote(
    source: str,
    url: str,
    name: str,
    format: str,
    settings: DownloadSettings,
    taxon: int | None = None,
) -> Remote:
    """`taxon` is given for a file that holds one organism."""
    release = settings.release(source)
    lack = f"It seems that {source} has nothing for the taxon {taxon} in the release {release}"
    if_absent = f"{lack}. {_OTHER_SOURCES[source]}" if taxon else ""
    path = f"{source}/{release}/{name}"
    return Remote(url, path, source, release, LICENCES[source], format, if_absent)


def _string_file(
    taxon: int, kind: str, extension: str, format: str, settings: DownloadSettings
) -> Remote:
    folder = f"protein.{kind}.v{settings.release('string')}"
    name = f"{taxon}.{folder}.{extension}.gz"
    url = f"https://stringdb-downloads.org/download/{folder}/{name}"
    return _remote("string", url, name, format, settings, taxon)


def _uniprot_query(taxon: int) -> str:
    """Swiss-Prot lacks many fly, rat and bovine proteins, and all of TrEMBL is mostly redundant.

    So add the reference proteome (keyword KW-1185) and whatever our sources are known to cite.
    """
    cited = "database:intact OR database:biogrid OR database:complexportal"
    return f"organism_id:{taxon} AND (reviewed:true OR keyword:KW-1185 OR {cited})"


def _uniprot_search(query: str, name: str, settings: DownloadSettings, taxon: int) -> Remote:
    parameters = urlencode({"query": query, "format": "fasta", "size": _UNIPROT_LARGEST_PAGE})
    url = f"https://rest.uniprot.org/uniprotkb/search?{parameters}"
    return _remote("uniprot", url, name, "fasta", settings, taxon)


def _split_web_address(url: str) -> SplitResult:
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


def _without_login(url: str) -> str:
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2], fragment="").geturl()

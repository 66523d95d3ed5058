"""A loopback stand-in for the public databases, for the `mirror` setting.

with Mirror() as mirror:
    truth = fill_with_paper_species(mirror)
    mirror.fail("stringdb-downloads.org", status(429), cut(), web_page())
    ...  # download with DownloadSettings(mirror=mirror.url), then look at mirror.requests
"""

import gzip
import hashlib
import re
import threading
from contextlib import suppress
from dataclasses import dataclass, field, replace
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from graphmotif.readers.organisms import known_organism
from graphmotif.sources.databases import (
    DownloadSettings,
    at_mirror,
    complex_remotes,
    network_remotes,
)
from graphmotif.sources.synthetic import simulate
from tests.sources import database_files

UNIPROT_RELEASE = "2030_01"
LAST_MODIFIED = "Tue, 01 Jan 2030 00:00:00 GMT"
PAPER_SPECIES = {
    "yeast": (559292, "Saccharomyces cerevisiae S288c"),
    "fly": (7227, "Drosophila melanogaster"),
    "human": (9606, "Homo sapiens"),
    "mouse": (10090, "Mus musculus"),
    "rat": (10116, "Rattus norvegicus"),
    "bovine": (9913, "Bos taurus"),
}
CORUM_SPECIES = ("human", "mouse", "rat", "bovine")


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes = b""
    headers: dict = field(default_factory=dict)
    sent_share: float = 1.0


@dataclass(frozen=True)
class Request:
    path: str
    headers: Message
    status: int


# A fault is a function from the right reply to the one that is sent.
def status(code, retry_after=None):
    return lambda _: Reply(code, headers={"Retry-After": retry_after} if retry_after else {})


def redirect(url):
    return lambda _: Reply(302, headers={"Location": url})


def cut(share=0.5):
    """Announce the whole body and hang up part of the way through."""
    return lambda reply: replace(reply, sent_share=share)


def truncated():
    """Send half of the body as though it were all."""
    return lambda reply: replace(reply, body=reply.body[: len(reply.body) // 2])


def web_page():
    return lambda _: Reply(200, b"<!DOCTYPE html>\n<html><body>We have moved.</body></html>")


def error_in_body():
    error = b"\n\nError encountered when streaming data. Please try again later.\n"
    return lambda reply: replace(reply, body=reply.body + error)


def with_headers(headers):
    """Set headers, or remove those given as None."""
    return lambda reply: replace(reply, headers=reply.headers | headers)


def no_fault():
    return lambda reply: reply


class Mirror:
    """Serves on loopback inside a `with` block, over TLS if given an `ssl.SSLContext`."""

    def __init__(self, page_size=200, tls=None, host="127.0.0.1"):
        self.page_size = page_size
        self.files = {}
        self.requests = []
        self._faults = []
        self._lock = threading.Lock()
        self._server = ThreadingHTTPServer((host, 0), _Handler)
        self._server.mirror = self
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://{host}:{self._server.server_port}"
        self._thread = threading.Thread(target=self._server.serve_forever, args=(0.01,))

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()
        self._thread.join()

    def serve(self, remote, content):
        """Serve bytes at a Remote's address."""
        self.files[at_mirror(remote.url, "")] = content

    def content(self, remote):
        return self.files[at_mirror(remote.url, "")]

    def serve_file(self, remote, path):
        """Serve a file, unpacked if it is gzipped and the real service's is not."""
        content = Path(path).read_bytes()
        unpack = Path(path).suffix == ".gz" and not remote.path.endswith(".gz")
        self.serve(remote, gzip.decompress(content) if unpack else content)

    def fail(self, path_part, *faults):
        """Apply `faults`, one each, to the next requests whose path contains `path_part`."""
        self._faults += [(path_part, fault) for fault in faults]

    def answer(self, path, headers):
        address, _, cursor = path.partition("&cursor=")
        if address not in self.files:
            reply = Reply(404)
        elif address.startswith("/rest.uniprot.org/"):
            reply = self._search_page(address, int(cursor or 0))
        else:
            reply = _file_reply(self.files[address], headers)
        with self._lock:
            if due := next((entry for entry in self._faults if entry[0] in path), None):
                self._faults.remove(due)
                reply = due[1](reply)
            self.requests.append(Request(path, headers, reply.status))
        return reply

    def _search_page(self, address, start):
        records = re.split(rb"(?m)^(?=>)", self.files[address])[1:]
        end = start + self.page_size
        headers = {"X-Total-Results": len(records), "X-UniProt-Release": UNIPROT_RELEASE}
        if end < len(records):
            headers["Link"] = f'<{self.url}{address}&cursor={end}>; rel="next"'
        return Reply(200, b"".join(records[start:end]), headers)


def _file_reply(body, request_headers):
    headers = {"ETag": f'"{hashlib.sha256(body).hexdigest()}"', "Last-Modified": LAST_MODIFIED}
    wanted = re.fullmatch(r"bytes=(\d+)-", request_headers.get("Range", ""))
    if not wanted or request_headers.get("If-Range") not in (None, *headers.values()):
        return Reply(200, body, headers)
    start = int(wanted[1])
    if start >= len(body):
        return Reply(416, headers={"Content-Range": f"bytes */{len(body)}"})
    headers["Content-Range"] = f"bytes {start}-{len(body) - 1}/{len(body)}"
    return Reply(206, body[start:], headers)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        reply = self.server.mirror.answer(self.path, self.headers)
        # A client may hang up on a reply that it does not want.
        with suppress(ConnectionError):
            self.send_response(reply.status)
            for name, value in ({"Content-Length": len(reply.body)} | reply.headers).items():
                if value is not None:
                    self.send_header(name, value)
            self.end_headers()
            self.wfile.write(reply.body[: int(reply.sent_share * len(reply.body))])

    def log_message(self, *_):
        """Keep quiet: `Mirror.requests` is the log."""


def fill_with_paper_species(mirror, settings=None, seed=1):
    """Serve simulated data for the paper's six species from every source that has them.

    Returns what was planted, as `truth[complex source][species, network, complex id]`, a Fate.
    It holds for each network source, and for any score filter up to 0.9 (900 in STRING).
    """
    settings = settings or DownloadSettings()
    simulation = simulate(list(PAPER_SPECIES), list(PAPER_SPECIES), seed)
    organisms = {
        name: database_files.Organism(simulation, name, *identity)
        for name, identity in PAPER_SPECIES.items()
    }
    for organism in organisms.values():
        _serve_organism(mirror, organism, settings)

    # These files hold all organisms, so any taxon leads to them.
    taxon = organisms["human"].taxon
    biogrid = database_files.biogrid_zip(organisms.values(), settings.release("biogrid"))
    mirror.serve(network_remotes("biogrid", taxon, settings).data, biogrid)
    intact = database_files.intact_zip(organisms.values())
    mirror.serve(network_remotes("intact", taxon, settings).data, intact)
    corum = database_files.corum_table(organisms[name] for name in CORUM_SPECIES)
    mirror.serve(complex_remotes("corum", taxon, settings).data, corum)

    return {
        source: {
            (name, network, organisms[name].complex_id(source, simulated_id)): fate
            for name, network, simulated_id, fate in simulation.truth()
            if name in covered
        }
        for source, covered in (("complexportal", PAPER_SPECIES), ("corum", CORUM_SPECIES))
    }


def fill_with_real_files(mirror, shared, settings=None):
    """Serve human and yeast from the reference data: complexes, proteomes and yeast's network.

    That data has no full file of STRING, so its links from 0.7 are served as experiments.
    """
    settings, data = settings or DownloadSettings(), shared / "data"
    for taxon, fasta in [(9606, "human_swissprot2025"), (559292, "yeast_uniprot")]:
        portal = complex_remotes("complexportal", taxon, settings)
        mirror.serve_file(portal.data, data / f"complexes/complexportal_{taxon}.tsv.gz")
        mirror.serve_file(portal.sequences, data / f"sequences/{fasta}.fasta.gz")
    corum = complex_remotes("corum", 9606, settings).data
    mirror.serve_file(corum, data / "complexes/corum3.0_allComplexes.txt.gz")

    def lines(path):
        return gzip.decompress((data / path).read_bytes()).decode().splitlines()[1:]

    def packed(header, rows):
        return gzip.compress("\n".join([header, *rows, ""]).encode(), compresslevel=1, mtime=0)

    string = network_remotes("string", 4932, settings, with_channels=True)
    links = lines("networks/4932.protein.physical.links.v12.0.txt.gz")
    strong = (database_files.as_experiment(link) for link in links if int(link[-3:]) >= 700)
    mirror.serve(string.data, packed(database_files.STRING_FULL_HEADER, strong))
    mirror.serve_file(string.sequences, data / "sequences/4932.protein.sequences.v12.0.fa.gz")
    aliases = lines("mappings/4932.protein.aliases.v12.0.txt.gz")
    names = (row.rpartition("\t")[0] for row in aliases if row.endswith("\tUniProt_GN_Name"))
    mirror.serve(string.gene_names, packed("#string_protein_id\tpreferred_name", names))


def serve_as_fission_yeast(mirror, has_experiments=True, seed=1):
    """Serve the simulated fly under fission yeast's number, for which there are no real files."""
    simulation = simulate(list(PAPER_SPECIES), list(PAPER_SPECIES), seed)
    if not has_experiments:
        simulation.species["fly"].edges.clear()
    organism = database_files.Organism(simulation, "fly", 284812, "Schizosaccharomyces pombe")
    _serve_organism(mirror, organism, DownloadSettings())


def _serve_organism(mirror, organism, settings):
    taxon = known_organism(organism.taxon).taxon_in("string", settings.release("string"))
    string = network_remotes("string", taxon, settings)
    links, channels, sequences, info = database_files.string_files(organism, taxon)
    mirror.serve(string.data, links)
    mirror.serve(network_remotes("string", taxon, settings, with_channels=True).data, channels)
    mirror.serve(string.sequences, sequences)
    mirror.serve(string.gene_names, info)
    portal = complex_remotes("complexportal", organism.taxon, settings)
    mirror.serve(portal.data, database_files.complextab(organism))
    fasta = database_files.uniprot_fasta(organism)
    mirror.serve(portal.sequences, fasta)
    mirror.serve(complex_remotes("corum", organism.taxon, settings).sequences, fasta)

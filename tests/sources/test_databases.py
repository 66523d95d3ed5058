import datetime
import re
import subprocess
import sys
from urllib.parse import parse_qs, urlsplit

import pytest

from graphmotif.errors import InputError
from graphmotif.sources.databases import (
    DownloadSettings,
    complex_remotes,
    network_remotes,
    sequence_remote,
    url_remote,
)

DEFAULTS = DownloadSettings()
STRING = "https://stringdb-downloads.org/download"
EBI = "https://ftp.ebi.ac.uk/pub/databases/intact"
CORUM = "https://mips.helmholtz-muenchen.de/fastapi-corum/public/file"


def test_the_addresses_of_one_organism():
    string = network_remotes("string", 4932, DEFAULTS)
    assert string.data.path == "string/12.5/4932.protein.physical.links.v12.5.txt.gz"
    assert [remote.url for remote in (string.data, string.sequences, string.gene_names)] == [
        f"{STRING}/protein.physical.links.v12.5/4932.protein.physical.links.v12.5.txt.gz",
        f"{STRING}/protein.sequences.v12.5/4932.protein.sequences.v12.5.fa.gz",
        f"{STRING}/protein.info.v12.5/4932.protein.info.v12.5.txt.gz",
    ]
    portal = complex_remotes("complexportal", 559292, DEFAULTS)
    assert portal.data.url == f"{EBI}/complex/current/complextab/559292.tsv"
    assert portal.sequences.path == "uniprot/current/559292.fasta"
    assert network_remotes("string", 4932, DEFAULTS, with_channels=True).data.url == (
        f"{STRING}/protein.physical.links.full.v12.5/4932.protein.physical.links.full.v12.5.txt.gz"
    )


def test_releases_reach_addresses_and_paths():
    releases = {"biogrid": "4.4.240", "intact": datetime.date(2026, 1, 9), "corum": 5.1}
    settings = DownloadSettings(releases)
    assert network_remotes("biogrid", 9606, settings).data.url == (
        "https://downloads.thebiogrid.org/Download/BioGRID/Release-Archive/"
        "BIOGRID-4.4.240/BIOGRID-ORGANISM-4.4.240.tab3.zip"
    )
    intact = network_remotes("intact", 9606, settings).data
    assert intact.url == f"{EBI}/2026-01-09/psimitab/intact.zip"
    assert intact.path == "intact/2026-01-09/intact.zip"
    assert complex_remotes("corum", 9606, settings).data.url == (
        f"{CORUM}/download_archived_file?file_id=complete&file_format=txt&version=5.1"
    )
    assert complex_remotes("corum", 9606, DEFAULTS).data.url == (
        f"{CORUM}/download_current_file?file_id=complete&file_format=txt"
    )


def test_uniprot_queries_cover_unreviewed_and_borrowed_subunits():
    own = sequence_remote("uniprot", 9913, DEFAULTS)
    borrowing = complex_remotes("corum", 9913, DEFAULTS).sequences
    query = (
        "organism_id:9913 AND (reviewed:true OR keyword:KW-1185"
        " OR database:intact OR database:biogrid OR database:complexportal)"
    )
    assert own.url.startswith("https://rest.uniprot.org/uniprotkb/search?")
    parameters = parse_qs(urlsplit(own.url).query)
    assert parameters == {"query": [query], "format": ["fasta"], "size": ["500"]}
    assert parse_qs(urlsplit(borrowing.url).query)["query"] == [f"({query}) OR database:corum"]
    assert borrowing.path != own.path


@pytest.mark.parametrize(
    ("ending", "name"),
    [("/my%20net's.tsv.gz?t=1", "my_net_s.tsv.gz"), ("", "download"), ("/a/%2E%2E", "download")],
)
def test_own_addresses_get_safe_paths(ending, name):
    assert re.fullmatch(rf"url/[0-9a-f]{{12}}/{name}", url_remote(f"http://a.test{ending}").path)


def test_own_paths_depend_on_the_address_but_not_the_login():
    remote = url_remote("https://me:secret@a.test/get?id=1")
    assert remote.path == url_remote("https://a.test/get?id=1").path
    assert remote.path != url_remote("https://a.test/get?id=2").path
    assert "secret" not in repr(remote)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: network_remotes("corum", 9606, DEFAULTS), "use string, biogrid, intact"),
        (lambda: complex_remotes("corum", "human", DEFAULTS), "needs an NCBI taxon number"),
        (lambda: DownloadSettings({"strng": "12.5"}), "'strng' is not a source"),
        (lambda: DownloadSettings({"string": "../12"}), "not a release of string"),
        (lambda: DownloadSettings(checksums={"a": "abc"}), "64 hex digits"),
        (lambda: DownloadSettings(mirror="a.test"), "must have the form"),
        (lambda: url_remote("ftp://a.test/file"), "must have the form"),
        (lambda: url_remote("https://me:pass/word@a.test/"), "percent-encoded"),
    ],
)
def test_mistakes_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_catalogue_loads_no_http_library():
    code = "import sys, graphmotif.sources.databases; sys.exit('requests' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)

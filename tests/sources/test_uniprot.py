from dataclasses import replace

import pytest

from graphmotif.errors import DownloadError
from graphmotif.files import read_json
from graphmotif.sources.databases import DownloadSettings, sequence_remote
from graphmotif.sources.download import download
from tests.mirror import (
    UNIPROT_RELEASE,
    Mirror,
    cut,
    error_in_body,
    no_fault,
    status,
    truncated,
    web_page,
    with_headers,
)

SEARCH = sequence_remote("uniprot", 7227, DownloadSettings())
FASTA = b"".join(b">sp|Q0000%d|X_DROME A->B enzyme\nMKV\nLA\n" % number for number in range(5))


@pytest.fixture(autouse=True)
def serve_search(mirror):
    mirror.serve(SEARCH, FASTA)


def cursors(mirror):
    return [request.path.partition("&cursor=")[2] for request in mirror.requests]


def test_pages_are_joined_and_the_release_recorded(mirror, settings, target):
    download(SEARCH, target, settings)
    assert target.read_bytes() == FASTA
    assert cursors(mirror) == ["", "2", "4"]
    assert read_json(f"{target}.json")["release"] == UNIPROT_RELEASE


def mid_line(reply):
    return replace(reply, body=reply.body[:-2])


@pytest.mark.parametrize("fault", [status(429), status(500), cut(), error_in_body(), mid_line])
def test_only_the_failed_page_is_fetched_again(mirror, settings, target, fault):
    mirror.fail("cursor=2", fault)
    download(SEARCH, target, settings)
    assert target.read_bytes() == FASTA
    assert cursors(mirror) == ["", "2", "2", "4"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (with_headers({"Link": None}), "announced 5 sequences but sent 4"),
        (truncated(), "announced 5 sequences but sent 4"),
        (with_headers({"X-UniProt-Release": "2030_02"}), "changed its release"),
        (with_headers({"X-Total-Results": None}), "not a UniProt search"),
        (web_page(), "a web page"),
    ],
)
def test_an_incomplete_search_leaves_no_file(mirror, settings, target, fault, message):
    mirror.fail("", no_fault(), fault)
    with pytest.raises(DownloadError, match=message):
        download(SEARCH, target, settings)
    assert list(target.parent.iterdir()) == []


def test_an_unknown_taxon_is_named_as_the_cause(mirror, settings, target):
    mirror.serve(SEARCH, b"")
    with pytest.raises(DownloadError, match="no sequences for this taxon"):
        download(SEARCH, target, settings)


def test_a_pinned_release_must_be_the_one_served(settings, target):
    download(replace(SEARCH, release=UNIPROT_RELEASE), target, settings)
    with pytest.raises(DownloadError, match=f"{UNIPROT_RELEASE}, not 2020_01"):
        download(replace(SEARCH, release="2020_01"), target, settings)


def test_paging_stays_on_the_mirror(mirror, settings, target):
    with Mirror() as upstream:

        def link_upstream(reply):
            link = reply.headers["Link"].replace(mirror.url, upstream.url)
            return with_headers({"Link": link})(reply)

        mirror.fail("", link_upstream)
        download(SEARCH, target, settings)
    assert (upstream.requests, target.read_bytes()) == ([], FASTA)

import gzip
import io
import zipfile
from dataclasses import replace

import pytest

from graphmotif.errors import DownloadError
from graphmotif.files import sha256_of
from graphmotif.readers.complexes.complex_formats import read_complexes
from graphmotif.sources.content import check_file
from graphmotif.sources.databases import (
    COMPLEX_SOURCES,
    NETWORK_SOURCES,
    DownloadSettings,
    complex_remotes,
    network_remotes,
)
from graphmotif.sources.download import download
from graphmotif.sources.stored import download_record
from tests.mirror import PAPER_SPECIES, Mirror, fill_with_paper_species
from tests.sources.database_files import zipped

HTML = b"\xef\xbb\xbf\n<!-- moved -->\n<HTML><body>Moved</body></HTML>"
ARCHIVE = zipped({"intact.txt": b"#ID(s) interactor A\tID(s) interactor B\n" * 50})
STREAM_ERROR = b">a\nMKV\n" * 20_000 + b"Error encountered when streaming data."
REFUSED = {
    "page": ("a.fasta.gz", "fasta", HTML, "a web page"),
    "packed page": ("a.gz", "any", gzip.compress(HTML), "a web page"),
    "empty": ("a.tsv", "any", b"\n", "empty"),
    "json error": ("a.txt", "corum", b'{"detail":"Not Found"}', "error message"),
    "xml error": ("a.txt", "any", b'<?xml version="1.0"?>\n<Error></Error>', "error message"),
    "text error": ("a.txt", "any", b"404: Not Found", "error message"),
    "late error": ("a.fasta", "fasta", STREAM_ERROR, "error message"),
    "other format": ("a.tsv", "complextab", b">a\nMKV\n", "not in complextab format"),
    "not packed": ("a.gz", "any", b"a\tb\n", "not the archive"),
    "short gzip": ("a.gz", "any", gzip.compress(b"a\tb\n")[:-4], "truncated or damaged"),
    "short zip": ("a.zip", "mitab", ARCHIVE[:-30], "truncated or damaged"),
    "damaged zip": ("a.zip", "mitab", ARCHIVE[:50] + b"\0" + ARCHIVE[51:], "truncated or damaged"),
    "other zip": ("a.zip", "tab3", ARCHIVE, "no file in tab3 format"),
}


@pytest.mark.parametrize(("name", "format", "content", "message"), REFUSED.values(), ids=REFUSED)
def test_wrong_content_is_refused(tmp_path, name, format, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(DownloadError, match=message):
        check_file(tmp_path / name, name, format)


@pytest.mark.parametrize(
    "content", [b'<?xml version="1.0"?>\n<graphml/>', b"error\thtml\n", "a,b".encode("utf-16")]
)
def test_unusual_files_of_users_pass(tmp_path, content):
    (tmp_path / "own").write_bytes(content)
    check_file(tmp_path / "own", "own", "any")


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("biogrid.tab3.txt", "tab3"),
        ("intact.mitab27.txt", "mitab"),
        ("string.protein.links.v12.0.txt.gz", "string-links"),
        ("string.protein.info.v12.0.txt", "string-info"),
        ("corum3.0_allComplexes.txt", "corum"),
        ("complexportal_9606.complextab.tsv", "complextab"),
        ("uniprot.fasta", "fasta"),
    ],
)
def test_real_samples_pass(shared, name, format):
    check_file(shared / "data/formats" / name, name, format)


def test_a_real_file_comes_through_the_mirror(shared, mirror, settings, target):
    remote = complex_remotes("complexportal", 559292, settings).data
    real = shared / "data/complexes/complexportal_559292.tsv.gz"
    mirror.serve_file(remote, real)
    download(remote, target, settings)
    assert target.read_bytes() == gzip.decompress(real.read_bytes())


def test_every_source_serves_the_paper_species(tmp_path):
    with Mirror() as mirror:
        truth = fill_with_paper_species(mirror)
        settings = DownloadSettings(mirror=mirror.url, retries=0)
        remotes = set()
        for taxon, _ in PAPER_SPECIES.values():
            in_string = 4932 if taxon == 559292 else taxon
            needed = [network_remotes("string", in_string, settings, with_channels=True)]
            needed += [
                network_remotes(source, in_string if source == "string" else taxon, settings)
                for source in NETWORK_SOURCES
            ]
            needed += [complex_remotes(source, taxon, settings) for source in COMPLEX_SOURCES]
            for files in needed:
                remotes |= {files.data, files.sequences, files.gene_names or files.data}
        for remote in remotes:
            download(remote, tmp_path / remote.path, settings)
    assert len(list(tmp_path.glob("*/*/*.json"))) == 6 * 7 + 3
    assert truth["corum"]["rat", "yeast", "50001"].planted == "conserved"
    assert "\nCPX-20001\t" in (tmp_path / "complexportal/current/7227.tsv").read_text()


CORUM = b"ComplexID\tOrganism\tsubunits(UniProt IDs)\n1\tHuman\tP00001;P00002\n"
OLD_CORUM = b"Complex id;organism;subunits (UniProt IDs)\n1;Human;P00001,P00002\n"
PART = CORUM.replace(b"P00002", b"P00009")
RELEASES = {
    "side by side": {"humanComplexes.txt": PART, "5.0/corum_allComplexes.txt": CORUM},
    "nested": {
        "allComplexes.json.zip": zipped({"allComplexes.json": b"[]"}),
        "coreComplexes.txt.zip": zipped({"coreComplexes.txt": PART}),
        "allComplexes.txt.zip": zipped({"._allComplexes.txt": b"\0", "allComplexes.txt": CORUM}),
    },
    "nested alone": {"allComplexes.txt.zip": zipped({"allComplexes.txt": CORUM})},
    "csv": {"allComplexesCore.csv": PART, "allComplexes.csv": OLD_CORUM},
    "txt before csv": {"allComplexes.csv": PART, "allComplexes.txt": CORUM},
}


@pytest.fixture
def fetch_corum(mirror, settings, target):
    def fetch(reply):
        archived = replace(settings, releases={"corum": "3.0"}, retries=0)
        remote = complex_remotes("corum", 9606, archived).data
        mirror.serve(remote, reply)
        download(remote, target, archived)

    return fetch


@pytest.mark.parametrize("members", RELEASES.values(), ids=RELEASES)
def test_all_complexes_are_taken_from_an_archived_release(members, fetch_corum, target):
    fetch_corum(zipped(members))
    assert read_complexes(target, "human")["1"].members == ("P00001", "P00002")
    record = download_record(target)
    assert record["sha256"] == sha256_of(target) and "allComplexes." in record["member"]
    assert sorted(path.name for path in target.parent.iterdir()) == ["file", "file.json"]


def test_a_zip_of_one_table_is_stored_as_it_came_so_that_its_pin_holds(fetch_corum, target):
    fetch_corum(reply := zipped({"allComplexes.txt": CORUM, "README.txt": b"Terms"}))
    assert target.read_bytes() == reply


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (zipped({"coreComplexes.txt": PART, "a.txt": PART}), "no allComplexes.*coreComplexes.txt"),
        (zipped({"allComplexes.txt": HTML, "a.txt": PART}), "a web page"),
        (zipped(RELEASES["nested"])[:-30], "truncated or damaged"),
        (zipped({"allComplexes.zip": ARCHIVE[:-30]}), "truncated or damaged"),
    ],
    ids=["only parts", "a page", "cut", "cut inside"],
)
def test_an_unusable_release_is_not_stored(reply, message, fetch_corum, target):
    with pytest.raises(DownloadError, match=message):
        fetch_corum(reply)
    assert not list(target.parent.iterdir())


def test_a_release_that_would_fill_the_disk_is_not_unpacked(fetch_corum, target):
    def announcing(size):
        with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("coreComplexes.txt", PART)
            archive.writestr("allComplexes.txt", CORUM)
            archive.getinfo("allComplexes.txt").file_size = size
        return buffer.getvalue()

    with pytest.raises(DownloadError, match="too large"):
        fetch_corum(announcing(2**30 + 1))
    fetch_corum(announcing(2**30))
    assert target.read_bytes() == CORUM

import gzip

import pytest

from graphmotif.errors import DownloadError
from graphmotif.sources.content import check_file
from graphmotif.sources.databases import (
    COMPLEX_SOURCES,
    NETWORK_SOURCES,
    DownloadSettings,
    complex_remotes,
    network_remotes,
)
from graphmotif.sources.download import download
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
    remote = complex_remotes("complexportal", 4932, settings).data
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
            needed = [network_remotes(source, taxon, settings) for source in NETWORK_SOURCES]
            needed += [complex_remotes(source, taxon, settings) for source in COMPLEX_SOURCES]
            for files in needed:
                remotes |= {files.data, files.sequences, files.gene_names or files.data}
        for remote in remotes:
            download(remote, tmp_path / remote.path, settings)
    assert len(list(tmp_path.glob("*/*/*.json"))) == 6 * 6 + 3
    assert truth["corum"]["rat", "yeast", "50001"].planted == "conserved"
    assert "\nCPX-20001\t" in (tmp_path / "complexportal/current/7227.tsv").read_text()

import base64
import gzip
import hashlib
import random
import shutil
import ssl
import subprocess
import threading
import traceback
from dataclasses import replace
from datetime import datetime

import pytest

from graphmotif.errors import DownloadError
from graphmotif.files import read_json
from graphmotif.sources.databases import DownloadSettings, network_remotes, url_remote
from graphmotif.sources.download import download
from tests.mirror import (
    LAST_MODIFIED,
    Mirror,
    Reply,
    cut,
    status,
    truncated,
    web_page,
    with_headers,
)

LINKS = network_remotes("string", 4932, DownloadSettings()).data


def links_file(seed):
    text = b"protein1 protein2 combined_score\n" + random.Random(seed).randbytes(200_000)
    return gzip.compress(text, mtime=0)


BODY = links_file(1)
SHA256 = hashlib.sha256(BODY).hexdigest()


@pytest.fixture(autouse=True)
def serve_links(mirror):
    mirror.serve(LINKS, BODY)


@pytest.fixture
def interrupted(mirror, settings, target):
    """The state that a run leaves when its last attempt is cut half way."""
    mirror.fail("", cut())
    with pytest.raises(DownloadError, match="the transfer was cut"):
        download(LINKS, target, replace(settings, retries=0))
    assert not target.exists()
    mirror.requests.clear()


def statuses(mirror):
    return [request.status for request in mirror.requests]


def test_a_download_is_recorded_and_leaves_nothing_else(mirror, settings, target, capsys):
    download(LINKS, target, settings)
    assert target.read_bytes() == BODY
    assert sorted(path.name for path in target.parent.iterdir()) == ["file", "file.json"]
    assert mirror.requests[0].path == "/" + LINKS.url.removeprefix("https://")
    assert "100%" in capsys.readouterr().err
    record = read_json(f"{target}.json")
    assert datetime.fromisoformat(record.pop("date")).tzinfo
    assert record == {
        "address": LINKS.url,
        "mirror": mirror.url,
        "source": "string",
        "release": "12.5",
        "last_modified": LAST_MODIFIED,
        "sha256": SHA256,
        "size": len(BODY),
        "licence": "CC BY 4.0",
    }


@pytest.mark.parametrize(
    ("retry_after", "second_wait"), [("30", 30), ("1", 4), ("soon", 4), (None, 4)]
)
def test_waits_double_and_honour_retry_after(
    mirror, settings, target, waits, retry_after, second_wait
):
    mirror.fail("", status(500), status(429, retry_after), status(503))
    download(LINKS, target, replace(settings, backoff_seconds=2))
    assert waits == [2, second_wait, 8]
    assert target.read_bytes() == BODY


@pytest.mark.parametrize(
    ("faults", "message", "attempts"),
    [
        ([status(500)] * 4, r"500 Internal Server Error \(attempt 4 of 4\); run again", 4),
        ([status(429, "Fri, 01 Jan 2100 00:00:00 GMT")], "asks for a pause of", 1),
        ([status(404)], "404 Not Found; check the address", 1),
        ([status(403)], "check the login", 1),
        ([web_page()], "a web page, not data", 1),
        ([truncated()] * 4, "truncated or damaged", 4),
        ([status(206)] * 4, "only a part", 4),
    ],
)
def test_a_failure_keeps_the_old_file(mirror, settings, target, faults, message, attempts):
    target.parent.mkdir()
    target.write_text("old")
    mirror.fail("", *faults)
    with pytest.raises(DownloadError, match=f"^{LINKS.path} from {mirror.url}/.*{message}.*$"):
        download(LINKS, target, settings)
    assert len(mirror.requests) == attempts
    assert [path.read_text() for path in target.parent.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("faults", "expected"),
    [
        ([cut(), cut()], [200, 206, 206]),
        ([cut(), status(500)], [200, 500, 206]),
        ([truncated()], [200, 200]),
        ([lambda reply: cut()(with_headers({"ETag": None})(reply))], [200, 206, 200]),
        ([lambda reply: cut()(replace(reply, headers={}))], [200, 200]),
        ([cut(), lambda _: Reply(200, BODY)], [200, 200]),
        ([cut(), status(416)], [200, 416, 200]),
        ([cut(), with_headers({"Content-Range": "bytes 7-9/10"})], [200, 206, 200]),
        ([cut(), with_headers({"ETag": '"newer"'})], [200, 206, 200]),
        ([with_headers({"Content-Encoding": "gzip"})], [200]),
    ],
    ids=[
        *("cut twice", "error between", "short archive", "tag appears", "no version"),
        *("range ignored", "range refused", "wrong range", "if-range ignored", "gzip encoding"),
    ],
)
def test_a_cut_is_resumed_or_restarted(mirror, settings, target, faults, expected):
    mirror.fail("", *faults)
    download(LINKS, target, settings)
    assert target.read_bytes() == BODY
    assert statuses(mirror) == expected


def test_a_weak_tag_gives_way_to_the_date(mirror, settings, target):
    weak = with_headers({"ETag": 'W/"1"'})
    mirror.fail("", lambda reply: cut()(weak(reply)), weak)
    download(LINKS, target, settings)
    assert mirror.requests[1].headers["If-Range"] == LAST_MODIFIED
    assert (statuses(mirror), target.read_bytes()) == ([200, 206], BODY)


def test_a_later_run_resumes(mirror, settings, target, interrupted):
    download(LINKS, target, settings)
    assert mirror.requests[0].headers["Range"] == f"bytes={len(BODY) // 2}-"
    assert (statuses(mirror), target.read_bytes()) == ([206], BODY)


def test_a_later_run_restarts_if_the_file_changed(mirror, settings, target, interrupted):
    mirror.serve(LINKS, links_file(2))
    download(LINKS, target, settings)
    assert (statuses(mirror), target.read_bytes()) == ([200], links_file(2))


def test_a_later_run_restarts_at_another_address(mirror, settings, target, interrupted):
    mirror.files["/other.gz"] = BODY
    download(url_remote(f"{mirror.url}/other.gz"), target, settings)
    assert "Range" not in mirror.requests[0].headers


def test_a_pinned_checksum_is_enforced(settings, target):
    with pytest.raises(DownloadError, match=f"SHA-256 is {SHA256}, not the pinned 0{{64}}"):
        download(LINKS, target, replace(settings, checksums={LINKS.path: "0" * 64}))
    assert list(target.parent.iterdir()) == []
    download(LINKS, target, replace(settings, checksums={LINKS.path: SHA256.upper()}))
    assert target.read_bytes() == BODY


def test_a_silent_server_times_out(mirror, settings, target):
    given_up = threading.Event()
    mirror.fail("", lambda reply: given_up.wait() and reply)
    try:
        with pytest.raises(DownloadError, match=r"silent for 0\.05 s"):
            download(LINKS, target, replace(settings, retries=0, timeout_seconds=0.05))
    finally:
        given_up.set()


def test_an_unwritable_folder_is_reported(settings, target):
    target.parent.write_text("a file in the way")
    with pytest.raises(DownloadError, match="could not be written"):
        download(LINKS, target, settings)


def test_credentials_are_sent_but_never_shown(mirror, settings, target, caplog, capsys):
    mirror.files["/net.tsv?token=hidden"] = b"a\tb\n"
    remote = url_remote(mirror.url.replace("//", "//me:hidden@") + "/net.tsv?token=hidden")
    download(remote, target, settings)
    login = mirror.requests[0].headers["Authorization"].removeprefix("Basic ")
    assert base64.b64decode(login) == b"me:hidden"
    assert read_json(f"{target}.json")["address"] == f"{mirror.url}/net.tsv"

    mirror.fail("", *[cut()] * 4)
    with pytest.raises(DownloadError) as failure:
        download(remote, target, settings)
    shown = [caplog.text, capsys.readouterr().err, *traceback.format_exception(failure.value)]
    shown += [path.read_text() for path in target.parent.iterdir()]
    assert "hidden" not in "".join(shown)


def test_a_stopped_server_is_reported(settings, target):
    with Mirror() as stopped:
        with_login = stopped.url.replace("//", "//me:hidden@")
    with pytest.raises(DownloadError, match=f"from {stopped.url}/.* could not be reached"):
        download(LINKS, target, replace(settings, mirror=with_login))


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_a_ca_bundle_makes_a_server_trusted(tmp_path, target):
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem "
        "-subj /CN=mirror -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "cert.pem", tmp_path / "key.pem")
    with Mirror(tls=tls) as secure:
        secure.serve(LINKS, BODY)
        settings = DownloadSettings(mirror=secure.url, retries=0)
        with pytest.raises(DownloadError, match="could not be verified; set ca_bundle"):
            download(LINKS, target, settings)
        with pytest.raises(DownloadError, match="correct ca_bundle"):
            download(LINKS, target, replace(settings, ca_bundle=str(tmp_path / "missing.pem")))
        download(LINKS, target, replace(settings, ca_bundle=str(tmp_path / "cert.pem")))
    assert target.read_bytes() == BODY

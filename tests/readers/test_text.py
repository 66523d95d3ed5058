import gzip
import io
import zipfile

import pytest

from graphmotif.errors import InputError, LimitError
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.decoding import read_blocks, read_text

TEXT = "name: Müller\nsize: 3 µm\n"


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


SAVED_AS = {
    **{
        encoding: TEXT.encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "cp1252": TEXT.encode("cp1252"),
    "stray byte": TEXT.encode().replace("ü".encode(), b"\xfc"),
    "decomposed": TEXT.replace("ü", "u\u0308").encode(),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "gzip": gzip.compress(TEXT.encode("utf-16")),
    "gzip twice": gzip.compress(gzip.compress(TEXT.encode())),
    "zip": zipped(**{"a.txt": TEXT, "README": "hello", "__MACOSX/._a.txt": "x"}),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_text_is_the_same_however_it_was_saved(write, form):
    assert read_text(write(SAVED_AS[form])) == TEXT


def test_an_assumed_code_page_is_mentioned(write, caplog):
    read_text(write(SAVED_AS["cp1252"]))
    assert "Windows-1252" in caplog.text


REFUSED = {
    "web page": b"\n<!DOCTYPE html><html><body>Moved</body></html>",
    "HTML": gzip.compress(b"<html>Moved</html>"),
    "truncated or damaged archive": gzip.compress(TEXT.encode() * 50)[:-12],
    "download or copy it again": zipped(a=TEXT)[:-30],
    "2 data files": zipped(a=TEXT, b=TEXT),
    "line 2: the encoding": ("a\n" + "Дрожжи").encode("cp1251"),
    "line 2: holds a NUL": b"abcd\nb\0\n",
    "damaged utf-16": TEXT.encode("utf-16")[:-1],
    "save it as .xlsx": b"\xd0\xcf\x11\xe0\xa1\xb1",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_unusable_files_are_refused_with_the_cause(write, cause):
    with pytest.raises(InputError, match=rf"proteins\.fasta\.gz.*{cause}"):
        read_text(write(REFUSED[cause], "proteins.fasta.gz"))


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped(a=data)])
def test_decompression_bomb(write, pack):
    with pytest.raises(LimitError, match="200 times"):
        read_text(write(pack(b"\n" * 4_000_000)))


def test_a_bomb_is_not_excused_by_what_follows_it(write):
    # Large enough to show although gzip reads 128 KiB ahead from Python 3.12 on.
    path = write(gzip.compress(b"\n" * 40_000_000) + bytes(1_000_000))
    with pytest.raises(LimitError, match="200 times"):
        list(read_blocks(ReadReport(str(path)), limits.TABLE_BYTES))


def test_endless_line(write, monkeypatch):
    monkeypatch.setattr(limits, "LINE_CHARACTERS", 1000)
    with pytest.raises(LimitError, match="line 2: the line is longer"):
        read_text(write("a\n" + "b" * 500_000))


def test_oversized_file(write):
    with pytest.raises(LimitError, match="16 MiB"):
        read_text(write(b"a\n" * 9_000_000))

"""The set-up of ./run, on a made-up project whose packages come from an index on this machine."""

import os
import runpy
import shutil
import subprocess
import sys
import threading
import zipfile
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from uv import find_uv_bin

from tests.projects import ROOT

INSTALL = runpy.run_path(str(ROOT / "scripts/install.py"))
PYPROJECT = """\
[build-system]
requires = ["builder"]
build-backend = "builder"
"""
BUILDER = """\
import os, shutil
def build_editable(folder, *_, **__):
    return os.path.basename(shutil.copy("study-1-py3-none-any.whl", folder))
"""


def write_wheel(folder, name, version, files):
    folder.mkdir(parents=True, exist_ok=True)
    info = f"{name}-{version}.dist-info"
    files = files | {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    files[f"{info}/RECORD"] = "".join(f"{path},,\n" for path in [*files, f"{info}/RECORD"])
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        for path, text in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100755 << 16
            wheel.writestr(entry, text)


def write_program(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)


@contextmanager
def serve(folder):
    """An index, which also answers as a proxy. It notes who asked for what."""

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path):
            return super().translate_path(urlsplit(path).path)

        def log_message(self, *_):
            server.asked.append((self.headers.get("User-Agent", "").split("/")[0], self.path))

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        server.asked, server.url = [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


class Checkout:
    def __init__(self, base, mirror, elsewhere):
        self.base, self.folder = base, base / "my clone"
        self.mirror, self.elsewhere = mirror, elsewhere
        shutil.copytree(ROOT / "scripts", self.folder / "scripts")
        write_wheel(self.folder, "study", 1, {})
        (self.folder / "src").mkdir()
        (self.folder / "src/study.py").write_text("def late():\n    import library\n")
        (self.folder / "pyproject.toml").write_text(PYPROJECT)
        (self.folder / "uv.toml").write_text(f'extra-index-url = ["{elsewhere.url}"]\n')
        self.lock("library==1")
        self.configure(f"[global]\nindex-url = {mirror.url}\n")
        (base / "bin").mkdir()
        for program in ("blastp", "makeblastdb", "diamond"):
            write_program(base / "bin" / program, "")
        for program in ("sh", "cat", "dirname", "env", "mkdir", "rm"):
            (base / "bin" / program).symlink_to(shutil.which(program))
        self.environment = {
            "PATH": str(base / "bin"),
            "PYTHON": sys.executable,
            "HOME": "/dev/null/home",
            "PYTHONDONTWRITEBYTECODE": "1",
            "XDG_CONFIG_DIRS": str(base),
            "PIP_CONFIG_FILE": str(base / "pip.conf"),
            "UV_INDEX": elsewhere.url,
            # A request for any other host would end here.
            "HTTPS_PROXY": elsewhere.url,
            "HTTP_PROXY": elsewhere.url,
            "NO_PROXY": "127.0.0.1",
        }

    def lock(self, pin):
        (self.folder / "requirements.lock").write_text(f"{pin}\n")
        (self.folder / "requirements-dev.lock").write_text(f"{pin}\nlinter==1\nuv==1\n")

    def configure(self, text):
        (self.base / "pip.conf").write_text(text)

    def start(self, kind="run", then=""):
        script = f"set -euo pipefail; source scripts/setup.sh; set_up {kind}; {then}"
        return subprocess.Popen(
            [shutil.which("bash"), "-c", script],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def set_up(self, *arguments, fails=False, **options):
        process = self.start(*arguments, **options)
        output = process.communicate()[0]
        assert (process.returncode != 0) == fails, output
        assert self.elsewhere.asked == []
        return output

    def installers(self):
        """Who installed each of the locked packages."""
        notes = self.folder.glob(".venv/lib/*/site-packages/li*.dist-info/INSTALLER")
        return {note.parent.stem: note.read_text().strip() for note in notes}


@pytest.fixture
def checkout(tmp_path):
    index = tmp_path / "index"
    for name, version in (("library", 1), ("library", 2), ("linter", 1)):
        write_wheel(index / name, name, version, {f"{name}.py": ""})
    write_wheel(index / "builder", "builder", 1, {"builder.py": BUILDER})
    real_uv = f'#!/bin/sh\nexec "{find_uv_bin()}" "$@"\n'
    write_wheel(index / "uv", "uv", 1, {"uv-1.data/scripts/uv": real_uv})
    with serve(index) as mirror, serve(index) as elsewhere:
        yield Checkout(tmp_path, mirror, elsewhere)


def test_a_mirror_alone_is_used_and_the_tools_come_only_for_the_tests(checkout):
    checkout.configure(
        f"[global]\nquiet = 1\nindex-url = {checkout.elsewhere.url}\n"
        f"[install]\nindex-url = {checkout.mirror.url}\n"
    )
    both = [checkout.start(then="pip --version") for _ in range(2)]
    output = "".join(process.communicate()[0] for process in both)
    assert output.count("Installing") == 1 and output.count("my clone/.venv/lib") == 2
    assert checkout.installers() == {"library-1": "uv"}
    assert {("uv", "/library/"), ("uv", "/builder/")} <= set(checkout.mirror.asked)
    assert list(checkout.folder.glob(".venv/lib/*/site-packages/__pycache__/library.*.pyc"))

    checkout.set_up("dev")
    checkout.mirror.asked.clear()
    assert checkout.set_up("run") == checkout.set_up("dev") == ""
    assert checkout.mirror.asked == []
    assert checkout.installers() == {"library-1": "uv", "linter-1": "uv"}


@pytest.mark.slow
def test_a_venv_is_updated_and_made_anew_only_when_it_is_in_doubt(checkout):
    checkout.set_up()
    mine = checkout.folder / ".venv/mine"
    mine.touch()
    checkout.lock("library==3")
    output = checkout.set_up(fails=True)
    assert "uv failed" in output and "library==3" in output and "installation failed" in output
    checkout.lock("library==2")
    checkout.set_up()
    assert checkout.installers() == {"library-2": "uv"} and mine.exists()

    (checkout.folder / ".venv/installed").unlink()  # as an interrupted installation leaves it
    checkout.set_up()
    assert checkout.installers() == {"library-2": "uv"} and not mine.exists()

    checkout.folder = checkout.folder.rename(checkout.base / "moved")
    assert "Installing" in checkout.set_up()
    assert str(checkout.folder) in (checkout.folder / ".venv/bin/activate").read_text()


def test_a_setting_without_a_translation_leaves_the_work_to_pip(checkout):
    checkout.environment["PIP_ONLY_BINARY"] = ":all:"
    assert "only-binary has no translation" in checkout.set_up()
    assert checkout.installers() == {"library-1": "pip"}
    assert {client for client, _ in checkout.mirror.asked} == {"pip"}


@pytest.mark.slow
def test_a_mirror_without_uv_leaves_the_work_to_pip(checkout):
    shutil.rmtree(checkout.base / "index/uv")
    checkout.configure(f"[install]\nindex-url = {checkout.mirror.url}\n")
    assert "could not get uv" in checkout.set_up()
    assert checkout.installers() == {"library-1": "pip"}


@pytest.mark.slow
def test_folders_of_wheels_do_without_an_index(checkout):
    folders = " ".join(map(str, (checkout.base / "index").iterdir()))
    checkout.environment |= {"PIP_NO_INDEX": "yes", "PIP_FIND_LINKS": folders}
    checkout.set_up()
    assert checkout.installers() == {"library-1": "uv"} and checkout.mirror.asked == []


@pytest.mark.slow
def test_a_proxy_an_extra_index_and_constraints_hold(checkout):
    (checkout.base / "pins.txt").write_text("# mine\nlibrary<2\n")
    with serve(checkout.base / "index") as proxy:
        checkout.configure(
            f"[global]\nindex-url = {checkout.mirror.url}/empty\nproxy = {proxy.url}\n"
            f"extra-index-url =\n  {checkout.mirror.url}/none\n  {checkout.mirror.url}\n"
            f"constraint = {checkout.base}/pins.txt\ntimeout = 7.5\ntrusted-host = a b:1\n"
        )
        checkout.set_up()
        assert ("uv", f"{checkout.mirror.url}/library/") in proxy.asked
        checkout.lock("library==2")
        assert "(constraint) library<2" in checkout.set_up(fails=True)
    assert checkout.installers() == {"library-1": "uv"} and checkout.mirror.asked == []


def test_certificates_are_those_that_pip_is_given(monkeypatch):
    monkeypatch.setattr(os, "environ", {"SSL_CERT_DIR": "others", "UV_OFFLINE": "1"})
    translated = INSTALL["uv_environment"]({"cert": "our ca.pem", "client-cert": "me.pem"})
    assert translated == {"SSL_CERT_FILE": "our ca.pem", "SSL_CLIENT_CERT": "me.pem"}


def test_constraints_that_name_an_index_are_left_to_pip(tmp_path):
    (tmp_path / "pins.txt").write_text("library<2\n--index-url http://127.0.0.1:1\n")
    with pytest.raises(INSTALL["NeedsPip"], match="constraints"):
        INSTALL["uv_environment"]({"constraint": str(tmp_path / "pins.txt")})


@pytest.mark.parametrize(
    ("manager", "calls"),
    [
        ("conda", ["blast diamond"]),
        ("apt-get", ["update -qq", "ncbi-blast+ diamond-aligner"]),
        ("brew", ["install blast diamond"]),
    ],
)
def test_both_aligners_are_got_in_one_go(checkout, manager, calls):
    programs = checkout.base / "bin"
    for program in ("blastp", "diamond"):
        (programs / program).unlink()
    write_program(programs / "id", "echo 0")
    write_program(programs / manager, 'echo "$*" >>calls; mkdir -p .venv/aligners')
    (checkout.folder / "scripts/install.py").write_text("")
    assert "Missing" not in checkout.set_up()
    if manager == "conda":
        assert checkout.set_up() == ""  # although its programs are not on the user's PATH
    made = (checkout.folder / "calls").read_text().splitlines()
    assert all(line.endswith(end) for line, end in zip(made, calls, strict=True))

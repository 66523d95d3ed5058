"""Brings .venv up to date: `install.py run` for the workflow, `install.py dev` for the tests too.

uv installs the locked packages, as it is much faster than pip. It reads none of pip's settings,
so they are translated. pip does the work if one of them has no translation, or if uv fails.
Only the standard library is at hand here.
"""

import ast
import fcntl
import hashlib
import math
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TextIO

ROOT = Path(__file__).resolve().parents[1]
LOCKS = {"run": ROOT / "requirements.lock", "dev": ROOT / "requirements-dev.lock"}
VENV = ROOT / ".venv"
PYTHON = VENV / "bin/python"
PACKAGES = VENV / "lib/python{}.{}/site-packages".format(*sys.version_info)
STAMP = VENV / "installed"  # absent while the packages change
LOG = VENV / "install.log"
PIP_INSTALL = [PYTHON, "-m", "pip", "install", "--no-deps", "--no-compile"]

# pip's settings, and the variables that tell uv the same.
UV_VARIABLES = {
    "index-url": ["UV_INDEX_URL"],
    "extra-index-url": ["UV_EXTRA_INDEX_URL"],
    "find-links": ["UV_FIND_LINKS"],
    "no-index": [],  # uv has only a flag for it
    "constraint": ["UV_CONSTRAINT", "UV_BUILD_CONSTRAINT"],
    "cert": ["SSL_CERT_FILE"],
    "client-cert": ["SSL_CLIENT_CERT"],
    "trusted-host": ["UV_INSECURE_HOST"],
    "proxy": ["HTTP_PROXY", "HTTPS_PROXY"],
    "timeout": ["UV_HTTP_TIMEOUT"],
    "retries": ["UV_HTTP_RETRIES"],
}
# Settings that change neither what uv installs nor from where. It keeps no cache here.
HARMLESS = {
    "break-system-packages",
    "cache-dir",
    "config-file",
    "disable-pip-version-check",
    "no-cache-dir",
    "no-color",
    "no-input",
    "no-python-version-warning",
    "no-warn-script-location",
    "prefer-binary",
    "progress-bar",
    "quiet",
    "require-virtualenv",
    "root-user-action",
    "verbose",
}


class NeedsPip(Exception):
    """Why uv cannot do the work."""


def main(wanted: str) -> None:
    # A venv holds absolute paths, so it is made anew when the checkout has moved.
    place = f"{ROOT} {Path(sys.base_prefix).resolve()} {PACKAGES}"
    pins = b"".join(path.read_bytes() for path in (*LOCKS.values(), ROOT / "pyproject.toml"))
    version = hashlib.sha256(pins).hexdigest()
    enough = [f"{place}\n{version} {kind}\n" for kind in (wanted, "dev")]
    if read_stamp() in enough:
        return
    VENV.mkdir(exist_ok=True)
    with LOG.open("a") as log:
        take_turn(log)
        stamp = read_stamp()
        if stamp in enough:
            return
        log.truncate(0)
        print(f"Installing {LOCKS[wanted].name} into .venv", file=sys.stderr)
        STAMP.unlink(missing_ok=True)
        if not stamp.startswith(f"{place}\n"):
            stamp = ""
            make_venv(log)
        before = installed()
        try:
            install(LOCKS[wanted], log)
        except BaseException:
            if stamp and installed() == before:  # a failed download spoils nothing
                STAMP.write_text(stamp)
            raise
        compile_imports(log)
        STAMP.write_text(enough[0])


def read_stamp() -> str:
    with suppress(FileNotFoundError):
        return STAMP.read_text() if PYTHON.exists() else ""
    return ""


def installed() -> set[Path]:
    return set(PACKAGES.glob("*.dist-info")) - set(PACKAGES.glob("uv-*"))


def take_turn(log: TextIO) -> None:
    """The lock is on the log, so that an installer that outlives this process still holds it."""
    with suppress(OSError):  # some cluster file systems have no locks
        try:
            fcntl.flock(log, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print("Waiting for another installation into .venv", file=sys.stderr)
            fcntl.flock(log, fcntl.LOCK_EX)


def succeeds(command: list, log: TextIO, environment: dict[str, str] | None = None) -> bool:
    done = subprocess.run(command, cwd=ROOT, env=environment, stdout=log, stderr=log)
    return done.returncode == 0


def make_venv(log: TextIO) -> None:
    """An empty venv with Python's own copy of pip. Unpacking that saves ensurepip's seconds."""
    for path in set(VENV.iterdir()) - {LOG, VENV / "aligners", VENV / "aligners.log"}:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    venv.create(VENV, symlinks=True)
    bundled = Path(sysconfig.get_path("stdlib"), "ensurepip/_bundled")
    folders = filter(None, (sysconfig.get_config_var("WHEEL_PKG_DIR"), bundled))
    wheels = [wheel for folder in folders for wheel in Path(folder).glob("pip-*.whl")]
    if len(wheels) == 1:
        with zipfile.ZipFile(wheels[0]) as wheel:
            wheel.extractall(PACKAGES)
        for name in ("pip", "pip3", f"pip3.{sys.version_info.minor}"):
            script = VENV / "bin" / name
            script.write_text('#!/bin/sh\nexec "$(dirname "$0")/python" -m pip "$@"\n')
            script.chmod(0o755)
    elif not succeeds([PYTHON, "-m", "ensurepip", "--default-pip"], log):
        sys.exit("Python has no pip. On Debian and Ubuntu, run: sudo apt-get install python3-venv")


def install(lock: Path, log: TextIO) -> None:
    # The paths are relative because uv splits some at spaces.
    packages = ["--requirement", lock.name, "--editable", "."]
    try:
        install_with_uv(packages, log)
    except NeedsPip as reason:
        print(f"Using pip, which is slower than uv: {reason}", file=sys.stderr)
        if not succeeds([*PIP_INSTALL, *packages], log):
            print(*LOG.read_text(errors="replace").splitlines()[-20:], sep="\n", file=sys.stderr)
            sys.exit("The installation failed; the whole log is .venv/install.log")


def install_with_uv(packages: list[str], log: TextIO) -> None:
    settings = pip_settings()
    environment = uv_environment(settings)
    pin = re.findall(r"^uv==\S+", LOCKS["dev"].read_text(), re.MULTILINE)
    if not succeeds([*PIP_INSTALL, *pin], log):
        raise NeedsPip("pip could not get uv")
    # A cache of its own needs no home folder, and leaves no file linked to another venv's.
    cache = VENV / "uv-cache"
    command = [VENV / "bin/uv", "pip", "install", "--no-config", "--no-deps", "--python", PYTHON]
    command += ["--cache-dir", cache, "--index-strategy", "unsafe-best-match"]  # as pip chooses
    if settings.get("no-index", "no").lower() not in ("n", "no", "f", "false", "off", "0"):
        command.append("--no-index")
    try:
        if not succeeds([*command, *packages], log, environment):
            raise NeedsPip("uv failed, as .venv/install.log shows")
    finally:
        shutil.rmtree(cache, ignore_errors=True)


def pip_settings() -> dict[str, str]:
    """What `pip install` would go by."""
    listing = subprocess.run(
        [PYTHON, "-m", "pip", "config", "list"],
        env=os.environ | {"PIP_QUIET": "0"},  # a quiet pip lists nothing
        capture_output=True,
        text=True,
    )
    sections: dict[str, dict[str, str]] = {"global": {}, "install": {}, ":env:": {}}
    for section, name, quoted in re.findall(r"^(\S+?)\.([\w-]+)=(.+)$", listing.stdout, re.M):
        name = "timeout" if name == "default-timeout" else name
        value = ast.literal_eval(quoted)
        # Later versions of pip list each file's value, and not which of them counts.
        if section in sections and sections[section].setdefault(name, value) != value:
            raise NeedsPip(f"pip's setting {name} is given twice")
    if listing.returncode or "quiet" not in sections[":env:"]:
        raise NeedsPip("pip did not list its settings")
    return {
        name: value
        for section in ("global", "install", ":env:")
        for name, value in sections[section].items()
        if value
    }


def uv_environment(settings: dict[str, str]) -> dict[str, str]:
    """The variables that make uv follow these settings of pip, and none of its own."""
    if unknown := settings.keys() - UV_VARIABLES.keys() - HARMLESS:
        raise NeedsPip(f"pip's setting {min(unknown)} has no translation")
    for path in map(ROOT.joinpath, settings.get("constraint", "").split()):
        # Options in such a file can name other indexes.
        if not path.is_file() or re.search(rb"^[^\w#]*-", path.read_bytes(), re.MULTILINE):
            raise NeedsPip("pip's constraints are not a local file of versions alone")
    values = {name: " ".join(value.split()) for name, value in settings.items()}
    if "find-links" in values:
        values["find-links"] = values["find-links"].replace(" ", ",")
    with suppress(KeyError, ValueError):  # pip will refuse what is no number
        values["timeout"] = str(math.ceil(float(values["timeout"])))
    if bundle := os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE"):
        values.setdefault("cert", bundle)
    overruled = "UV_.*"
    overruled += "|SSL_CERT_DIR" if "cert" in values else ""
    overruled += "|(HTTP|HTTPS|ALL|NO)_PROXY" if "proxy" in values else ""
    kept = {k: v for k, v in os.environ.items() if not re.fullmatch(overruled, k.upper())}
    return kept | {key: values[name] for name in values for key in UV_VARIABLES.get(name, [])}


def compile_imports(log: TextIO) -> None:
    """Write the bytecode of what a run imports, which is a small part of what is installed.

    Each job is a new process. Where it cannot write to .venv, it would compile all that anew.
    """
    # What Snakemake and Numba import only when they get to work, and then the package's imports.
    statements = {
        "import snakemake.cli, snakemake.workflow, nbformat, smart_open",
        "import numba; numba.njit(lambda: 0)()",
    }
    for source in ROOT.glob("src/**/*.py"):
        with suppress(SyntaxError):
            nodes = ast.walk(ast.parse(source.read_bytes()))
            statements |= {
                ast.unparse(n) for n in nodes if isinstance(n, ast.Import | ast.ImportFrom)
            }
    # These have little in common with each other or the rest, so they can go side by side.
    scripts = dict.fromkeys(["snakemake", "scipy", "numba", "pandas|ortools", ""], "")
    for statement in sorted(statements):
        if not re.search("graphmotif|__future__", statement):
            group = next(libraries for libraries in scripts if re.search(libraries, statement))
            scripts[group] += f"try: {statement}\nexcept Exception: pass\n"
    commands = [[PYTHON, "-c", script] for script in scripts.values()]
    commands.append([PYTHON, "-m", "compileall", "-q", "src"])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda command: succeeds(command, log), commands))


if __name__ == "__main__":
    os.environ["PIP_DISABLE_PIP_VERSION_CHECK"] = "1"
    if not os.access(os.environ.get("HOME", ""), os.W_OK):
        os.environ["PIP_NO_CACHE_DIR"] = "1"  # pip does not always notice that by itself
    try:
        main(sys.argv[1])
    except OSError as error:
        sys.exit(f"The installation failed: {error}")
    except KeyboardInterrupt:
        sys.exit(130)

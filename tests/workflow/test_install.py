import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from platformdirs import user_cache_dir

import graphmotif
from tests.projects import ROOT, Project

UV = [sys.executable, "-m", "uv", "--quiet"]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def install(folder, what):
    """A clean environment with only what the package declares, at the locked versions."""
    subprocess.run([*UV, "venv", "--python", sys.executable, folder], check=True)
    constraint = ["--constraint", ROOT / "requirements.lock"]
    subprocess.run([*UV, "pip", "install", "--python", folder, *constraint, what], check=True)
    return [folder / "bin/graphmotif"]


def path_without_aligners(folder):
    """Only the shell, which Snakemake needs."""
    folder.mkdir()
    (folder / "bash").symlink_to(shutil.which("bash"))
    return folder


def test_the_wheel_runs_from_a_path_with_a_space_without_a_home_or_an_aligner(tmp_path, example):
    subprocess.run([*UV, "build", "--out-dir", tmp_path / "dist", ROOT], check=True)
    command = install(tmp_path / "my venv", next((tmp_path / "dist").glob("*.whl")))
    project = Project(tmp_path / "study", command=command)
    project.environment |= {
        "PATH": str(path_without_aligners(tmp_path / "bin")),
        "PYTHONPYCACHEPREFIX": str(tmp_path / "bytecode"),
        "PYTHONDONTWRITEBYTECODE": "",
        # Not even root can make a folder there. The compiled kernels are shared to save time.
        "HOME": "/dev/null/home",
        "XDG_CACHE_HOME": "",
        "NUMBA_CACHE_DIR": os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("graphmotif"),
    }
    project.sheet("species", ("gamma", "synthetic"))
    project.sheet("networks", ("alpha", "synthetic"))
    installed = project.stamps("../my venv/**/graphmotif/**/*")
    [warning] = re.findall("Warning: (.*)", project.run("--profile", "profiles/local"))
    record = json.loads((project.results / "run.json").read_text())
    assert "searched with pyhmmer" in warning and record["warnings"] == [warning]
    assert warning in (project.results / "summary.txt").read_text()
    assert record["config"]["aligner"] == record["aligners"][0].split()[0] == "pyhmmer"

    assert str(ROOT) not in project.log()
    assert project.stamps("../my venv/**/graphmotif/**/*") == installed != {}  # may be read-only
    local = example.findings_of("gamma", "alpha")
    assert project.findings()["runs.tsv"] == local["runs.tsv"] != []
    # The two aligners give other scores, and the same answers.
    answers = {"conservation.tsv": ("role", "member", "protein")}
    for name, columns in (answers | {"conservation_summary.tsv": ("verdict",)}).items():
        ours, blastp = (
            [[row[column] for column in ("complex", *columns)] for row in tables[name]]
            for tables in (project.findings(), local)
        )
        assert ours == blastp != []


def test_an_install_from_git_plans_a_run(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is no git checkout")
    project = Project(
        tmp_path / "study", command=install(tmp_path / "venv", f"git+{ROOT.as_uri()}")
    )
    assert re.search(r"^search +4$", project.run("--dry-run"), re.MULTILINE)


def read_lock(name):
    lines = (ROOT / name).read_text().splitlines()
    return [pin for pin in map(Requirement, lines) if not pin.marker or pin.marker.evaluate()]


@pytest.mark.parametrize(
    ("lock", "extras"),
    [("requirements.lock", ["slurm"]), ("requirements-dev.lock", ["slurm", "dev"])],
)
def test_a_lock_holds_what_is_declared_and_nothing_else(lock, extras):
    pins = {pin.name: str(pin.specifier).removeprefix("==") for pin in read_lock(lock)}
    lists = [PROJECT["dependencies"], *(PROJECT["optional-dependencies"][name] for name in extras)]
    waiting, seen = [Requirement(line) for lines in lists for line in lines], set()
    while waiting:
        seen.add(wanted := waiting.pop())
        version = pins[canonicalize_name(wanted.name)]
        assert version in wanted.specifier and version == metadata.version(wanted.name)
        for need in set(map(Requirement, metadata.requires(wanted.name) or [])) - seen:
            if not need.marker or any(
                need.marker.evaluate({"extra": e}) for e in ["", *wanted.extras]
            ):
                waiting.append(need)
    assert set(pins) == {canonicalize_name(wanted.name) for wanted in seen}


def test_a_run_gets_no_development_tool():
    names = {pin.name for pin in read_lock("requirements.lock")}
    tools = {Requirement(line).name for line in PROJECT["optional-dependencies"]["dev"]}
    assert "snakemake-executor-plugin-slurm" in names and not names & tools


def test_environments_agree_with_the_package_and_the_lock():
    locked = {line.split()[0] for line in (ROOT / "requirements.lock").read_text().splitlines()}
    *programs, pip = yaml.safe_load((ROOT / "envs/graphmotif.yaml").read_text())["dependencies"]
    pins = {Requirement(pin).name: pin.split("==")[1] for pin in pip["pip"]}
    declared = list(
        map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["slurm"])
    )
    assert set(pins) == {requirement.name for requirement in declared}
    assert all(pins[requirement.name] in requirement.specifier for requirement in declared)
    assert {f"{name}=={version}" for name, version in pins.items()} <= locked
    assert set(yaml.safe_load((ROOT / "envs/aligners.yaml").read_text())["dependencies"]) < set(
        programs
    )


def test_the_version_is_the_same_everywhere():
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"]
    assert graphmotif.__version__ == PROJECT["version"] == cited

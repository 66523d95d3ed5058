"""The commands and examples that the manual shows."""

import doctest
import importlib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from graphmotif.config.settings import settings_from
from tests.projects import ROOT, Project

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "config/README.md"]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=[str(p.relative_to(ROOT)) for p in pages])


@pages_with("pycon")
def test_python_examples(page):
    result = doctest.testfile(str(page), module_relative=False)
    assert result.attempted and not result.failed


@pages_with("console")
def test_commands_print_what_is_shown(page, example_copy):
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, shown = step.split("\n", 1)
        result = subprocess.run(
            command,
            shell=True,
            cwd=example_copy.folder,
            env=os.environ | path,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT
            if "graphmotif run --configfile" in command
            else subprocess.PIPE,
            text=True,
        )
        assert result.returncode == 0, result.stderr or result.stdout
        pattern = ".*".join(map(re.escape, shown.strip().split("...")))
        assert re.fullmatch(pattern, result.stdout.strip(), re.DOTALL), result.stdout


@pytest.mark.slow
def test_run_commands_plan_their_jobs(tmp_path):
    """As dry runs: these download, or need a cluster. The workflow tests run their like in full."""
    lines = {
        line.split("#")[0].strip()
        for page in PAGES
        for block in blocks(page, "sh")
        for line in block.splitlines()
    }
    commands = [shlex.split(line)[1:] for line in sorted(lines) if line.split()[0] == "./run"]
    assert len(commands) >= 5
    for arguments in commands:
        local = ["--executor", "local"] if "profiles/slurm" in arguments else []
        output = Project(tmp_path).run("--dry-run", *local, *arguments)
        assert re.search("^search +[1-9]|Unlocked", output, re.MULTILINE), arguments


def test_the_worked_example_of_adding_a_species(tmp_path, monkeypatch):
    monkeypatch.chdir(Project(tmp_path).folder)
    for kind, block in zip(
        ("species", "networks"), blocks(ROOT / "config/README.md", "text"), strict=False
    ):
        with Path(f"config/paper_{kind}.tsv").open("a") as sheet:
            sheet.write(block.splitlines()[1])
    assert len(settings_from(["config/paper.yaml"], []).pairs) == 7 * 4 - 4


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        titles = re.findall(r"^#+ (.*)", path.read_text().lower(), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_the_manual_names_every_benchmark_and_each_one_loads():
    manual = "".join(page.read_text() for page in PAGES)
    named = set(re.findall(r"python (?:-m benchmarks\.|benchmarks/)(\w+)", manual))
    scripts = {p.stem for p in ROOT.glob("benchmarks/*.py") if '"__main__"' in p.read_text()}
    assert named == scripts
    for name in named:
        importlib.import_module(f"benchmarks.{name}")

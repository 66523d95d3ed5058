import fcntl
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.projects import Project

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that run the workflow or read the reference data are slow without saying so."""
    for item in items:
        if item.path.parent.name == "workflow" or {"example", "shared"} & set(item.fixturenames):
            item.add_marker("slow")
    # The long files first, so that the test processes end at about the same time.
    items.sort(key=lambda item: item.path.parent.name != "workflow")


@pytest.fixture(scope="session")
def shared():
    """The folder of real data and known answers beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the reference data in ../shared is not there")
    return folder


@pytest.fixture(scope="session")
def needs():
    """Call it with the outside programs that a test cannot do without."""

    def check(*programs):
        if missing := [program for program in programs if shutil.which(program) is None]:
            pytest.skip(f"not installed: {', '.join(missing)}")

    return check


@pytest.fixture(scope="session")
def example(tmp_path_factory, needs):
    """The example, run once for all test processes in a folder with a space in its name."""
    needs("blastp")
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with (base / "example.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        project = Project(base / "my example")
        if not (project.results / "run.json").exists():
            project.run()
            shutil.copy(project.folder / "output.log", project.folder / "first.log")
            (project.folder / "first-whole.log").write_text(project.log())
    return project


@pytest.fixture
def example_copy(example, tmp_path):
    """For tests that run Snakemake again or write files."""
    return Project(shutil.copytree(example.folder, tmp_path / "a copy"))

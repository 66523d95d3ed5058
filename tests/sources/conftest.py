import time

import pytest

from graphmotif.sources.databases import DownloadSettings
from tests.mirror import Mirror


@pytest.fixture
def mirror():
    with Mirror(page_size=2) as server:
        yield server


@pytest.fixture
def settings(mirror):
    return DownloadSettings(mirror=mirror.url, retries=3, backoff_seconds=0)


@pytest.fixture
def target(tmp_path):
    return tmp_path / "a folder" / "file"


@pytest.fixture
def waits(monkeypatch):
    """The pauses that the code asked for, none of which is taken."""
    asked = []
    monkeypatch.setattr(time, "sleep", asked.append)
    return asked

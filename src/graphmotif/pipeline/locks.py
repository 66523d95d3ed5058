"""Releasing the lock that a killed run left on the folder.

Snakemake's lock files do not say whose they are, so each run notes that beside them. A lock is
released only if its run was on this host and has ended; any other needs `--unlock`.
"""

from __future__ import annotations

import contextlib
import os
import platform
from dataclasses import dataclass
from pathlib import Path

import psutil

from graphmotif.records import load, save

LOCKS = Path(".snakemake/locks")
OWNERS = Path(".snakemake/lock-owners")
CLOCK_SLACK = 60  # seconds by which a process's start time may seem to move as the clock is set


@dataclass(frozen=True)
class Owner:
    host: str
    pid: int
    started: float
    locks: list[tuple[str, int]]  # the name and time of each lock file that existed at its start

    def has_ended(self) -> bool:
        if self.host != platform.node():
            return False
        try:
            process = psutil.Process(self.pid)
            is_another = abs(process.create_time() - self.started) > CLOCK_SLACK
            return is_another or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True
        except psutil.AccessDenied:
            return False


def note_owner() -> None:
    """Call it once Snakemake has locked the folder."""
    owner = Owner(platform.node(), os.getpid(), psutil.Process().create_time(), _lock_files())
    save(OWNERS / f"{owner.host}-{owner.pid}.json", owner)


def release_dead_locks() -> None:
    # Another run may be starting, and removing the same files.
    with contextlib.suppress(FileNotFoundError):
        owners = {path: load(path, Owner) for path in OWNERS.glob("*.json")}
        ended = {path for path, owner in owners.items() if owner.has_ended()}
        for lock in _lock_files():
            holders = {path for path, owner in owners.items() if lock in owner.locks}
            if holders and holders <= ended:
                (LOCKS / lock[0]).unlink()
        for path in ended:
            path.unlink()


def _lock_files() -> list[tuple[str, int]]:
    return [(path.name, path.stat().st_mtime_ns) for path in LOCKS.glob("*.lock")]

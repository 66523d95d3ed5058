"""Running one piece of work in a child process, so that its failure costs nothing else."""

from __future__ import annotations

import contextlib
import logging
import multiprocessing
import signal
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

import psutil

from graphmotif.errors import GraphMotifError, SearchTimeout

Outcome = dict[str, Any]  # holds "status", and "detail" where something went wrong

GRACE_SECONDS = 2.0  # for the work to notice its own time limit and hand in what it has
POLL_SECONDS = 0.05
logger = logging.getLogger(__name__)


def isolated(work: Callable[[], Outcome], timeout: float, memory_mb: float) -> Outcome:
    """What `work` returns, or a status of timeout or error.

    The child is forked, so it starts with the kernels already loaded.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run, args=(work, sender))
    shared = psutil.Process().memory_info().rss
    child.start()
    sender.close()
    process = psutil.Process(child.pid)
    deadline = time.monotonic() + timeout + GRACE_SECONDS
    try:
        while not receiver.poll(POLL_SECONDS):
            if time.monotonic() > deadline:
                return {"status": "timeout"}
            if _memory(process) - shared > memory_mb * 2**20:
                return {"status": "error", "detail": f"out of memory (over {memory_mb:g} MB)"}
        return dict(receiver.recv())
    except EOFError:
        child.join()
        code = child.exitcode or 0
        cause = signal.Signals(-code).name if code < 0 else f"status {code}"
        return {"status": "error", "detail": f"crashed with {cause}"}
    finally:
        for member in _family(process):
            with contextlib.suppress(psutil.Error):
                member.kill()
        child.join()
        receiver.close()


def _run(work: Callable[[], Outcome], sender: Connection) -> None:
    try:
        outcome = work()
    except SearchTimeout:
        outcome = {"status": "timeout"}
    except MemoryError:
        outcome = {"status": "error", "detail": "out of memory"}
    except GraphMotifError as error:
        outcome = {"status": "error", "detail": str(error)}
    except Exception as error:
        logger.exception("a solver failed")
        outcome = {"status": "error", "detail": f"{type(error).__name__}: {error}"}
    sender.send(outcome)


def _family(process: psutil.Process) -> list[psutil.Process]:
    try:
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def _memory(process: psutil.Process) -> int:
    total = 0
    for member in _family(process):
        with contextlib.suppress(psutil.Error):
            total += member.memory_info().rss
    return total

"""The time limit, threads, seed and progress display of one search."""

from __future__ import annotations

import math
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from numbers import Real
from typing import TypeVar

import numpy as np

from graphmotif.errors import InputError, LimitError, SearchTimeout
from graphmotif.solvers.instance import whole_number
from graphmotif.solvers.kernel.jit import compile_seconds
from graphmotif.solvers.kernel.types import Array

# Told what is going on and, where that is known, which share of it is done.
Progress = Callable[[str, float | None], None]
Workspace = TypeVar("Workspace")
Result = TypeVar("Result")

MEMORY_LIMIT = 8 * 2**30  # bytes of tables that a 2^k method may use, over all its threads
INLINE_WORK = 1e6  # steps below which starting threads costs more than it saves
TASK_WORK = 5e5  # steps in one task: about a millisecond
POLL_SECONDS = 0.05


class Control:
    """The clock starts on creation and stands still while kernels compile."""

    def __init__(
        self,
        timeout: float | None = None,
        threads: int | None = 1,
        seed: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        if timeout is not None and not (isinstance(timeout, Real) and timeout >= 0):
            raise InputError(f"timeout must be a number of seconds from 0, not {timeout!r}")
        self.threads = usable_cores() if threads is None else whole_number("threads", threads, 1)
        self.stop = np.zeros(1, np.uint8)  # kernels return early once this is set
        self._seed = None if seed is None else whole_number("seed", seed, 0)
        self._random: np.random.Generator | None = None
        self._progress = progress
        self._deadline = math.inf if timeout is None else _clock() + timeout

    @property
    def random(self) -> np.random.Generator:
        if self._random is None:  # made late: seeding costs more than solving a small instance
            self._random = np.random.default_rng(self._seed)
        return self._random

    @property
    def remaining(self) -> float:
        return self._deadline - _clock()

    def check(self, activity: str, done: float | None = None) -> None:
        """Report progress, and raise SearchTimeout if time is up."""
        if self.remaining <= 0:
            raise SearchTimeout
        if self._progress is not None:
            self._progress(activity, done)

    def call(self, activity: str, work: float, task: Callable[[], Result]) -> Result:
        """The result of one task that returns early once `stop` is set."""
        return self.spread(activity, 1, work, lambda out, *_: out.append(task()), list[Result])[0][
            0
        ]

    def spread(
        self,
        activity: str,
        items: int,
        item_work: float,
        run: Callable[[Workspace, int, int], object],
        new_workspace: Callable[[], Workspace],
        workspace_bytes: int = 0,
    ) -> list[Workspace]:
        """Call `run(workspace, first, last)` on ranges that cover `items`; return the workspaces.

        Each thread has a workspace of its own. This thread only watches the clock, so that a
        timeout or Ctrl-C reaches the kernels through `stop`.
        """
        self.check(activity)
        if items * item_work <= INLINE_WORK:
            workspace = new_workspace()
            run(workspace, 0, items)
            return [workspace]

        step = max(1, int(TASK_WORK / item_work))
        workers = min(self.threads, -(-items // step), MEMORY_LIMIT // max(1, workspace_bytes))
        lock = threading.Lock()
        taken = 0

        def work() -> Workspace:
            nonlocal taken
            workspace = new_workspace()
            while not self.stop[0]:
                with lock:
                    first, taken = taken, taken + step
                if first >= items:
                    break
                run(workspace, first, min(first + step, items))
            return workspace

        with ThreadPoolExecutor(max(1, workers)) as pool:
            try:
                futures = [pool.submit(work) for _ in range(max(1, workers))]
                while True:
                    finished, running = wait(futures, POLL_SECONDS, FIRST_EXCEPTION)
                    workspaces = [future.result() for future in finished]
                    if not running:
                        return workspaces
                    self.check(activity, min(1.0, taken / items))
            except BaseException:
                self.stop[0] = 1
                raise


def require_memory(needed: float, method: str, instead: str) -> None:
    if needed > MEMORY_LIMIT:
        raise LimitError(
            f"{method} would need {needed / 2**30:,.0f} GiB here and may use "
            f"{MEMORY_LIMIT // 2**30}; use {instead}"
        )


def aligned_zeros(shape: tuple[int, ...], dtype: type) -> Array:
    """Zeros that start on a cache line, so that no vector of lanes straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    skip = -raw.ctypes.data % 64
    return raw[skip : skip + size].view(dtype).reshape(shape)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _clock() -> float:
    return time.monotonic() - compile_seconds()

"""The cases of one job, run in a child process so that the failure of one costs no other."""

from __future__ import annotations

import contextlib
import logging
import multiprocessing
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, Literal, TypeVar

import psutil
from numba.core import event

from graphmotif.errors import GraphMotifError, SearchTimeout
from graphmotif.instances.coloring import Pair, Policy, Query
from graphmotif.readers.prepared import load_complex_list
from graphmotif.records import Case, Screening, Search, load

Result = TypeVar("Result")
Task = Callable[[], Any]

GRACE_SECONDS = 2.0  # for a task to notice its own time limit and hand in what it has
POLL_SECONDS = 0.05
logger = logging.getLogger(__name__)


class Batch:
    """The feasible complexes of one species in one network, numbers `first` to `last` from 1."""

    def __init__(self, files: Mapping[str, Any], policy: Policy, first: int, last: int) -> None:
        self.files, self.pair, self._policy = files, Pair.load(files, policy.exclude), policy
        self._complexes = {one.id: one for one in load_complex_list(files["complexes"])}
        screenings = load(files["screening"], list[Screening])
        self.cases = [one.case for one in screenings if one.feasible][first - 1 : last]

    def query(self, case: Case) -> Query:
        return self.pair.query(self._complexes[case.complex], self._policy)

    def search_each(
        self, search: Callable[[Case], Search], timeout: float, memory_mb: float
    ) -> dict[Case, Search]:
        """Run `search` on each case in a child process. A failure costs only its own case."""
        results = isolated([partial(search, case) for case in self.cases], timeout, memory_mb)
        searches = {}
        for case, result in zip(self.cases, results, strict=True):
            searches[case] = (
                Search(result.status, result.detail) if isinstance(result, Failure) else result
            )
            logger.info("%s: %s", case.complex, result.status)
        return searches


@dataclass(frozen=True)
class Failure:
    """Stands in for the result of a task that did not return."""

    status: Literal["timeout", "error"]
    detail: str = ""


class _CompileSignal(event.Listener):
    """Lets the parent see whether its child is compiling a kernel that was not loaded before."""

    def __init__(self) -> None:
        self._depth = multiprocessing.RawValue("i", 0)  # in memory that both processes share
        self._lock = threading.Lock()  # among the child's threads; the parent only reads

    def on_start(self, _: object) -> None:
        with self._lock:
            self._depth.value += 1

    def on_end(self, _: object) -> None:
        with self._lock:
            self._depth.value -= 1

    def is_on(self) -> bool:
        return bool(self._depth.value)


def isolated(
    tasks: Sequence[Callable[[], Result]], timeout: float, memory_mb: float
) -> Iterator[Result | Failure]:
    """The result of each task in turn, under a limit on its time and memory.

    One child works through the tasks, and is replaced if it has to be killed or dies. It is forked,
    so it starts with the kernels already loaded. Time spent compiling others does not count.
    """
    done = 0
    while done < len(tasks):
        for outcome in _until_failure(tasks[done:], timeout, memory_mb):
            done += 1
            yield outcome


def _until_failure(tasks: Sequence[Task], timeout: float, memory_mb: float) -> Iterator[Any]:
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    compiling = _CompileSignal()
    child = context.Process(target=_run, args=(tasks, receiver, sender, compiling))
    allowed = psutil.Process().memory_info().rss + memory_mb * 2**20
    child.start()
    sender.close()
    process = psutil.Process(child.pid)
    try:
        for _ in tasks:
            used, last_look = 0.0, time.monotonic()
            while not receiver.poll(POLL_SECONDS):
                now = time.monotonic()
                used += 0 if compiling.is_on() else now - last_look
                last_look = now
                if used > timeout + GRACE_SECONDS:
                    yield Failure("timeout")
                    return
                if _memory(process) > allowed:
                    yield Failure("error", f"out of memory (over {memory_mb:g} MB)")
                    return
            yield receiver.recv()
    except EOFError:
        child.join()
        code = child.exitcode or 0
        cause = signal.Signals(-code).name if code < 0 else f"status {code}"
        yield Failure("error", f"crashed with {cause}")
    finally:
        for member in _family(process):
            with contextlib.suppress(psutil.Error):
                member.kill()
        child.join()
        receiver.close()


def _run(
    tasks: Sequence[Task], receiver: Connection, sender: Connection, compiling: _CompileSignal
) -> None:
    receiver.close()  # so that sending fails, and the child ends, if the parent is killed
    event.register("numba:compiler_lock", compiling)
    for task in tasks:
        sender.send(_attempt(task))


def _attempt(task: Task) -> Any:
    try:
        return task()
    except SearchTimeout:
        return Failure("timeout")
    except MemoryError:
        return Failure("error", "out of memory")
    except GraphMotifError as error:
        return Failure("error", str(error))
    except Exception as error:
        logger.exception("a solver failed")
        return Failure("error", f"{type(error).__name__}: {error}")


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

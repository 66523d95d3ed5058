"""How kernels are compiled and cached."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import inspect
import os
import threading
import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import caching, event
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])


class _CompileClock(event.Listener):
    """Adds up the time during which any thread holds or awaits Numba's compiler lock."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._total = self._since = 0.0

    def on_start(self, _: object) -> None:
        self._advance(1)

    def on_end(self, _: object) -> None:
        self._advance(-1)

    def seconds(self) -> float:
        return self._advance(0)

    def _advance(self, change: int) -> float:
        with self._lock:
            now = time.monotonic()
            if self._depth > 0:
                self._total += now - self._since
            self._since, self._depth = now, self._depth + change
            return self._total


_compile_clock = _CompileClock()
event.register("numba:compiler_lock", _compile_clock)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    if folder is not None:
        dispatcher._cache = _SharedCache(function, folder)
    return cast(Function, _with_one_integer_type(dispatcher))


def helper(function: Function) -> Function:
    """Compile a function that only kernels call.

    It may not allocate; in return its arrays are not reference-counted, which would cost more
    than most helpers do.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    dispatcher = numba.njit(error_model="numpy", **options)(function)
    return cast(Function, _with_one_integer_type(dispatcher))


def _with_one_integer_type(dispatcher: Any) -> Any:
    """Stop Numba compiling a callee anew for each integer width and each constant argument."""
    original = dispatcher.get_call_template

    def widen(kind: Any) -> Any:
        kind = numba.types.unliteral(kind)
        return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind

    dispatcher.get_call_template = lambda args, kws: original(tuple(map(widen, args)), kws)
    return dispatcher


def compile_seconds() -> float:
    """Time that this process has spent compiling and loading kernels."""
    return _compile_clock.seconds()


@functools.cache
def _cache_folder(source_folder: Path) -> Path | None:
    """One folder for each processor type and state of the source; None if none can be written.

    Numba notices changes only to a kernel's own file, not to the helpers compiled into it.
    """
    target = cpu_target.target_context.codegen().magic_tuple()
    digest = hashlib.sha256(repr((numba.__version__, target)).encode())
    for folder in (source_folder, Path(__file__).parent):
        for source in sorted(folder.glob("*.py")):
            digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("graphmotif")
    cache = Path(root) / digest.hexdigest()[:16]
    with contextlib.suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
    return cache if os.access(cache, os.W_OK) else None


class _SharedCache(caching.FunctionCache):
    """Numba's cache, made safe for many processes that share a file system."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            super().__init__(function)
        finally:
            numba.config.CACHE_DIR = previous
        # Numba numbers its files, so two racing writers could put different code under one name.
        self._cache_file._data_name = lambda _: f"{function.__name__}.{uuid.uuid4().hex}.nbc"

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import everything that it can compile, which doubles start-up time.
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError):  # a full disk should cost a compilation, not the run
            super().save_overload(signature, compiled)

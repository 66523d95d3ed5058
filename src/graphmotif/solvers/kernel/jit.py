"""How kernels are compiled."""

from __future__ import annotations

import inspect
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from graphmotif.solvers.kernel.cache import SharedCache, cache_folder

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
    return _compile_kernel(function)


def in_place_kernel(function: Function) -> Function:
    """A kernel that only writes to its arguments. Like a helper, it counts no references."""
    return _compile_kernel(function, _nrt=False)


def _compile_kernel(function: Function, **options: Any) -> Function:
    dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if cache_folder(Path(inspect.getfile(function)).parent) is not None:
        dispatcher._cache = SharedCache(function)
    return cast(Function, _with_one_integer_type(dispatcher))


def helper(function: Function) -> Function:
    """Compile a function that only kernels call.

    It may not allocate; in return its arrays are not reference-counted, which would cost more
    than most helpers do.
    """
    return _compile_helper(function, inline=False)


def inline_helper(function: Function) -> Function:
    """A helper that is copied into each caller, for loops so hot that a call would show."""
    return _compile_helper(function, inline=True)


def _compile_helper(function: Function, *, inline: bool) -> Function:
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    dispatcher = numba.njit(error_model="numpy", forceinline=inline, **options)(function)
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

"""Numba's disk cache, made safe for many processes and processors that share a file system."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import logging
import os
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core import caching
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

logger = logging.getLogger(__name__)


@functools.cache
def cache_folder(source_folder: Path) -> Path | None:
    """One folder for each processor type and state of the source; None if none can be written.

    Numba by itself notices changes only to a kernel's own file, not to the helpers compiled into
    it. Kernels may call helpers of their own folder and of this one.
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


@functools.cache
def _announce_compilation() -> None:
    logger.warning(
        "graphmotif is compiling kernels for this processor; they are kept for next time."
    )


class _Locator(caching._CacheLocator):
    """The folder's name stands for the source, so copies of the package share their kernels."""

    def __init__(self, source: str) -> None:
        self._py_file = source

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> _Locator:
        return cls(source)

    def get_cache_path(self) -> str:
        return str(cache_folder(Path(self._py_file).parent))

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "0"


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class SharedCache(caching.Cache):
    _impl_class = _Storage

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # Numba numbers its files, so two racing writers could put different code under one name.
        self._cache_file._data_name = lambda _: f"{function.__name__}.{uuid.uuid4().hex}.nbc"

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import everything that it can compile, which doubles start-up time.
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            if (compiled := self._load_overload(signature, context)) is not None:
                return compiled
        _announce_compilation()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError):  # a full disk should cost a compilation, not the run
            super().save_overload(signature, compiled)

"""How kernels are compiled.

Left to itself, Numba optimises each function together with all that it calls and turns it into
machine code, so a helper five calls deep is compiled six times. Here that is done once, in the
kernel that Python calls.
"""

from __future__ import annotations

import gc
import inspect
import threading
import time
from collections import Counter
from collections.abc import Callable
from itertools import chain
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TypeVar, cast

import numba
from numba.core import codegen, compiler, compiler_machinery, event, ir, lowering, typed_passes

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


class _KernelCode(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        # Numba would also set up its passes for each function that is only declared.
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)


class _HelperCode(_KernelCode):
    """LLVM code that is only ever linked into kernels, and so has no address of its own."""

    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _Lower(lowering.Lower):
    """Keeps arguments, and whatever else is set only once and at the start, off the stack.

    LLVM would take a stored bundle of arrays apart again at each use. Where references are counted,
    Numba needs the stack to release them.
    """

    def _find_singly_assigned_variable(self) -> None:
        super()._find_singly_assigned_variable()
        if not self.context.enable_nrt:
            names = [
                [assignment.target.name for assignment in block.find_insts(ir.Assign)]
                for _, block in sorted(self.blocks.items())
            ]
            times_set = Counter(chain.from_iterable(names))
            self._singly_assigned_vars.update(name for name in names[0] if times_set[name] == 1)


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name, lowering_class = "graphmotif_lowering", _Lower


class _KernelCompiler(compiler.Compiler):
    code_class = _KernelCode

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [
            (_Lowering if step is typed_passes.NativeLowering else step, description)
            for step, description in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = self.code_class(self.state.targetctx.codegen(), function.__name__)
        self.state.library.enable_object_caching()
        was_collecting = gc.isenabled()
        gc.disable()  # collecting garbage would take a tenth of the time
        try:
            return super().compile_extra(function)
        finally:
            if was_collecting:
                gc.enable()


class _HelperCompiler(_KernelCompiler):
    code_class = _HelperCode


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    return _compile_kernel(function)


def in_place_kernel(function: Function) -> Function:
    """A kernel that only writes to its arguments. Like a helper, it counts no references."""
    return _compile_kernel(function, _nrt=False)


def _compile_kernel(function: Function, **options: Any) -> Function:
    dispatcher = _dispatcher(function, _KernelCompiler, nogil=True, **options)
    if cache_folder(Path(inspect.getfile(function)).parent) is not None:
        dispatcher._cache = SharedCache(function)
    return cast(Function, dispatcher)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call.

    It may not allocate; in return its arrays are not reference-counted, which would cost more
    than most helpers do.
    """
    return _compile_helper(function, _nrt=False)


def inline_helper(function: Function) -> Function:
    """A helper that is copied into each caller, for loops so hot that a call would show."""
    return _compile_helper(function, _nrt=False, forceinline=True)


def allocating_helper(function: Function) -> Function:
    """A helper that makes arrays or lists, or calls one that does. It counts references."""
    return _compile_helper(function, _nrt=True)


def _compile_helper(function: Function, **options: Any) -> Function:
    dispatcher = _dispatcher(function, _HelperCompiler, no_cpython_wrapper=True, **options)
    return cast(Function, dispatcher)


def _dispatcher(function: Callable[..., Any], pipeline: type, **options: Any) -> Any:
    jit = numba.njit(error_model="numpy", no_cfunc_wrapper=True, pipeline_class=pipeline, **options)
    return _with_one_integer_type(jit(function))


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

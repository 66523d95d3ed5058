"""Making and filling arrays inside kernels.

Numba compiles several functions for each shape and type that `np.zeros` or `np.empty` is given,
and much code for an assignment to a slice. These do the same work and compile in no time.
"""

from __future__ import annotations

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from graphmotif.solvers.kernel.jit import helper
from graphmotif.solvers.kernel.types import Array


@intrinsic
def empty(_: Any, shape: Any, dtype: Any) -> Any:
    return _allocation(shape, dtype, is_zeroed=False)


@intrinsic
def zeros(_: Any, shape: Any, dtype: Any) -> Any:
    return _allocation(shape, dtype, is_zeroed=True)


def _allocation(shape: Any, dtype: Any, *, is_zeroed: bool) -> Any:
    from numba.np import arrayobj  # slow to import, and not needed to load a compiled kernel

    axes = len(shape) if isinstance(shape, types.BaseTuple) else 0
    result = types.Array(dtype.dtype, max(1, axes), "C")

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lengths = arrayobj._parse_shape(context, builder, signature.args[0], arguments[0])
        array = arrayobj._empty_nd_impl(context, builder, result, lengths)
        if is_zeroed:
            cgutils.memset(builder, array.data, builder.mul(array.itemsize, array.nitems), 0)
        return array._getvalue()

    return result(types.UniTuple(types.intp, axes) if axes else types.intp, dtype), generate


@helper
def fill(array: Array, value: float) -> None:
    for position in range(len(array)):
        array[position] = value

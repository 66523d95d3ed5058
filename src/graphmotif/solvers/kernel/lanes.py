"""Vector values for kernels: one lane for each subset of a block, or for each sequence.

Numba would have to prove that arrays do not overlap before it vectorised a loop over lanes, and
would keep sums in memory. These types map straight to LLVM vectors, which stay in registers.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

INT32 = ir.IntType(32)
Vector = Any  # how kernels annotate a value of a `Lanes` type


class Lanes(types.Type):
    def __init__(self, name: str, llvm_type: ir.Type) -> None:
        super().__init__(name)
        self.llvm_type = llvm_type


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Lanes) -> None:
        super().__init__(manager, numba_type, numba_type.llvm_type)


REAL_LANES, FIELD_LANES, BYTE_LANES = 16, 8, 64
REALS = Lanes("Reals", ir.VectorType(ir.DoubleType(), REAL_LANES))
ELEMENTS = Lanes("Elements", ir.VectorType(ir.IntType(64), FIELD_LANES))
SINGLES = Lanes("Singles", ir.VectorType(ir.FloatType(), REAL_LANES))
BYTES = Lanes("Bytes", ir.VectorType(ir.IntType(8), BYTE_LANES))
_BY_ELEMENT = {
    types.float64: REALS,
    types.uint64: ELEMENTS,
    types.float32: SINGLES,
    types.int8: BYTES,
}


def operation(result: Any) -> Callable[[Callable[..., Any]], Any]:
    """Make a function that emits LLVM code, `emit(builder, *arguments)`, callable in kernels."""

    def decorate(emit: Callable[..., Any]) -> Any:
        def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
            return emit(builder, *arguments)

        return intrinsic(
            (
                lambda _: (result(), generate),
                lambda _, a: (result(a), generate),
                lambda _, a, b: (result(a, b), generate),
                lambda _, a, b, c: (result(a, b, c), generate),
            )[emit.__code__.co_argcount - 1]
        )

    return decorate


def splat(builder: Any, value: Any, count: int) -> Any:
    single = ir.Constant(ir.VectorType(value.type, 1), None)
    return shuffle(builder, builder.insert_element(single, value, INT32(0)), single, [0] * count)


def shuffle(builder: Any, first: Any, second: Any, picks: list[int]) -> Any:
    return builder.shuffle_vector(
        first, second, ir.Constant(ir.VectorType(INT32, len(picks)), picks)
    )


def _indices(context: Any, builder: Any, index_type: Any, index: Any) -> list[Any]:
    """An index, or a tuple of them, as a list of machine words."""
    if isinstance(index_type, types.BaseTuple):
        parts = list(zip(cgutils.unpack_tuple(builder, index), index_type, strict=True))
    else:
        parts = [(index, index_type)]
    return [context.cast(builder, value, kind, types.intp) for value, kind in parts]


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The address of `array[index]`, a row of lanes."""
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, arguments[0])
    indices = _indices(context, builder, index_type, arguments[1])
    indices.append(context.get_constant(types.intp, 0))
    vector = _BY_ELEMENT[array_type.dtype].llvm_type
    shape = cgutils.unpack_tuple(builder, array.shape)
    shape[-1] = context.get_constant(types.intp, vector.count)
    pointer = cgutils.get_item_pointer2(context, builder, array.data, shape, None, "C", indices)
    return builder.bitcast(pointer, vector.as_pointer())


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """`array[index]` of a contiguous array whose last axis is the lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, arguments), align=8)

    return _BY_ELEMENT[array.dtype](array, index), generate


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row_pointer(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.none(array, index, value), generate


@intrinsic
def load_span(_: Any, array: Any, index: Any) -> Any:
    """The lanes that start at the element `array[index]`. They may run past the end of its row."""
    lanes = _BY_ELEMENT[array.dtype]

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        source = context.make_array(array)(context, builder, arguments[0])
        indices = _indices(context, builder, signature.args[1], arguments[1])
        pointer = cgutils.get_item_pointer(context, builder, array, source, indices)
        return builder.load(builder.bitcast(pointer, lanes.llvm_type.as_pointer()), align=8)

    return lanes(array, index), generate


@intrinsic
def store_transposed(_: Any, array: Any, first: Any, columns: Any) -> Any:
    """`array[first + i, j] = columns[j][i]`, for a tuple of as many vectors as each has lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = _row_pointer(context, builder, signature, arguments)
        rows = _transpose(builder, cgutils.unpack_tuple(builder, arguments[2]))
        for place, row in enumerate(rows):
            builder.store(row, builder.gep(pointer, [INT32(place)]), align=8)
        return context.get_dummy_value()

    return types.none(array, first, columns), generate


def _transpose(builder: Any, vectors: list[Any]) -> list[Any]:
    """Each round swaps one bit of the vector's number with the same bit of the lane's."""
    count, bit = len(vectors), 1
    while bit < count:
        vectors = [
            shuffle(
                builder,
                vectors[row & ~bit],
                vectors[row | bit],
                [(count if lane & bit else 0) + (lane & ~bit | row & bit) for lane in range(count)],
            )
            for row in range(count)
        ]
        bit *= 2
    return vectors


def _prefetch(builder: Any, pointer: Any) -> None:
    call(builder, "llvm.prefetch.p0", ir.VoidType(), pointer, INT32(0), INT32(3), INT32(1))


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start fetching `array[index]` into the cache."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = _row_pointer(context, builder, signature, arguments)
        _prefetch(builder, builder.bitcast(pointer, cgutils.voidptr_t))
        return context.get_dummy_value()

    return types.none(array, index), generate


@intrinsic
def prefetch_all(_: Any, array: Any, index: Any) -> Any:
    """The same for an `array[index]` of many cache lines."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        source = context.make_array(array)(context, builder, arguments[0])
        size = builder.extract_value(source.strides, 0)
        data = builder.bitcast(source.data, cgutils.voidptr_t)
        first = builder.mul(size, arguments[1])
        span = cgutils.for_range_slice(builder, first, builder.add(first, size), size.type(64))
        with span as (offset, _):
            _prefetch(builder, builder.gep(data, [offset]))
        return context.get_dummy_value()

    return types.none(array, types.intp), generate


@intrinsic
def is_set(_: Any, flag: Any) -> Any:
    """Read `flag[0]`, which another thread may set, afresh each time."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        data = context.make_array(flag)(context, builder, arguments[0]).data
        value = builder.load_atomic(data, "monotonic", 1)
        return builder.icmp_unsigned("!=", value, value.type(0))

    return types.boolean(flag), generate


def call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

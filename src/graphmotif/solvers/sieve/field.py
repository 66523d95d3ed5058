"""Arithmetic in GF(2^64) = GF(2)[x] / (x^64 + x^4 + x^3 + x + 1), eight lanes at a time.

Sums of products are kept unreduced, 128 bits a lane, and reduced once. The carry-less product is
one instruction on processors that have PCLMULQDQ; elsewhere integer products give equal results.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target

from graphmotif.solvers.kernel.lanes import (
    ELEMENTS,
    FIELD_LANES,
    INT32,
    Lanes,
    call,
    operation,
    shuffle,
    splat,
)

INT64, INT128 = ir.IntType(64), ir.IntType(128)
PAIR = ir.VectorType(INT64, 2)
UNREDUCED = Lanes("Unreduced", ir.ArrayType(PAIR, FIELD_LANES))


def has_carryless_instruction() -> bool:
    """Whether kernels are compiled with PCLMULQDQ. NUMBA_CPU_NAME=generic turns it off."""
    return "+pclmul" in cpu_target.target_context.codegen().magic_tuple()[2].split(",")


def _portable_product(module: Any) -> Any:
    """Spread each factor over five words with gaps, so that integer carries never meet."""
    function = cgutils.get_or_insert_function(
        module, ir.FunctionType(PAIR, [INT64, INT64]), "graphmotif_carryless"
    )
    if function.is_declaration:
        function.linkage = "internal"
        function.attributes.add("noinline")
        builder = ir.IRBuilder(function.append_basic_block())
        masks = [INT128(sum(1 << bit for bit in range(phase, 127, 5))) for phase in range(5)]
        left, right = (
            [builder.and_(builder.zext(factor, INT128), mask) for mask in masks]
            for factor in function.args
        )
        total = INT128(0)
        for phase, mask in enumerate(masks):
            for part in range(5):
                product = builder.mul(left[part], right[(phase - part) % 5])
                total = builder.xor(total, builder.and_(product, mask))
        result = PAIR(None)
        for half in range(2):
            word = builder.trunc(builder.lshr(total, INT128(64 * half)), INT64)
            result = builder.insert_element(result, word, INT32(half))
        builder.ret(result)
    return function


def _carryless(builder: Any, left: Any, left_half: int, right: Any, right_half: int) -> Any:
    if has_carryless_instruction():
        halves = ir.IntType(8)(left_half | right_half << 4)
        return call(builder, "llvm.x86.pclmulqdq", PAIR, left, right, halves)
    factors = [
        builder.extract_element(left, INT32(left_half)),
        builder.extract_element(right, INT32(right_half)),
    ]
    return builder.call(_portable_product(builder.module), factors)


def _add_product(builder: Any, total: Any, left: Any, right: Any) -> Any:
    scalar = splat(builder, right, 2) if right.type == INT64 else None
    for lane in range(FIELD_LANES):
        pair, half = [lane & ~1, lane | 1], lane & 1
        factor = (scalar, 0) if scalar else (shuffle(builder, right, right, pair), half)
        product = _carryless(builder, shuffle(builder, left, left, pair), half, *factor)
        lane_total = builder.xor(builder.extract_value(total, lane), product)
        total = builder.insert_value(total, lane_total, lane)
    return total


def _fold(builder: Any, low: Any, high: Any) -> Any:
    """low + high * x^64. Products have degree at most 126, so the top bit of high is clear."""
    overflow = high
    for shift in (60, 61):
        overflow = builder.xor(overflow, builder.lshr(high, high.type(shift)))
    # x^4 + x^3 + x + 1 = (x + 1)(x^3 + 1)
    doubled = builder.xor(overflow, builder.shl(overflow, high.type(1)))
    return builder.xor(low, builder.xor(doubled, builder.shl(doubled, high.type(3))))


def _reduce(builder: Any, total: Any) -> Any:
    pairs = [builder.extract_value(total, lane) for lane in range(FIELD_LANES)]
    quads = []
    for base in (0, 4):
        even = shuffle(builder, pairs[base], pairs[base + 2], [0, 1, 2, 3])
        odd = shuffle(builder, pairs[base + 1], pairs[base + 3], [0, 1, 2, 3])
        low, high = (shuffle(builder, even, odd, picks) for picks in ([0, 4, 2, 6], [1, 5, 3, 7]))
        quads.append(_fold(builder, low, high))
    return shuffle(builder, quads[0], quads[1], list(range(FIELD_LANES)))


@operation(UNREDUCED)
def empty_sum(_: Any) -> Any:
    return UNREDUCED.llvm_type(None)


@operation(UNREDUCED)
def add_product(builder: Any, total: Any, left: Any, right: Any) -> Any:
    """total + left * right, where `right` is lanes or one element."""
    return _add_product(builder, total, left, right)


@operation(ELEMENTS)
def reduced(builder: Any, total: Any) -> Any:
    return _reduce(builder, total)


@operation(ELEMENTS)
def times(builder: Any, left: Any, right: Any) -> Any:
    return _reduce(builder, _add_product(builder, UNREDUCED.llvm_type(None), left, right))


@operation(ELEMENTS)
def plus(builder: Any, left: Any, right: Any) -> Any:
    return builder.xor(left, right)


@operation(ELEMENTS)
def in_all_lanes(builder: Any, element: Any) -> Any:
    return splat(builder, element, FIELD_LANES)


@operation(types.uint64)
def lane_sum(builder: Any, lanes: Any) -> Any:
    return call(builder, f"llvm.vector.reduce.xor.v{FIELD_LANES}i64", INT64, lanes)


@operation(types.uint64)
def multiply(builder: Any, left: Any, right: Any) -> Any:
    """The product of two single elements."""
    product = _carryless(builder, splat(builder, left, 2), 0, splat(builder, right, 2), 0)
    return _fold(builder, *(builder.extract_element(product, INT32(half)) for half in range(2)))


@operation(types.uint64)
def random_element(builder: Any, key: Any, counter: Any) -> Any:
    """SplitMix64 at a given position: coefficients need no storage and no order of evaluation."""
    value = builder.add(key, builder.mul(counter, INT64(0x9E3779B97F4A7C15)))
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        value = builder.mul(builder.xor(value, builder.lshr(value, INT64(shift))), INT64(factor))
    return builder.xor(value, builder.lshr(value, INT64(31)))


@operation(types.boolean)
def is_nonzero(builder: Any, lanes: Any) -> Any:
    bits = call(builder, f"llvm.vector.reduce.or.v{FIELD_LANES}i64", INT64, lanes)
    return builder.icmp_unsigned("!=", bits, INT64(0))

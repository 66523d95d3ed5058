"""Arithmetic in GF(2^64) = GF(2)[x] / (x^64 + x^4 + x^3 + x + 1), eight lanes at a time.

The functions here write LLVM code. Sums of products are kept unreduced, 128 bits a lane, and
reduced once. The carry-less product of 64-bit words uses the widest instruction that a processor
has, and is the same on every processor.

A register is a vector of words, taken in pairs. A product multiplies one word of each pair (the
first or the second, by `half`) with the same word of the other factor, and its 128 bits fill the
pair.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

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


class Multiplier(NamedTuple):
    name: str
    words: int  # in its widest register; it also takes a single pair
    product: Callable[[Any, Any, Any, int], Any]  # of builder, left, right and half


def choose_multiplier(triple: str, processor: str, features: str) -> Multiplier:
    """The fastest for a compiler target.

    Nothing else may enter this choice: the kernel cache tells processors apart by these three.
    """
    present = set(features.split(","))
    if triple.startswith("x86_64"):
        if {"+vpclmulqdq", "+avx512f"} <= present:
            return Multiplier("VPCLMULQDQ-512", 8, _x86_product)
        if {"+vpclmulqdq", "+avx2"} <= present:
            return Multiplier("VPCLMULQDQ-256", 4, _x86_product)
        if "+pclmul" in present:
            return Multiplier("PCLMULQDQ", 2, _x86_product)
    # LLVM counts PMULL as part of AES. On macOS it may list no features, but names the processor.
    has_aes = "+aes" in present or (processor.startswith("apple-") and "-aes" not in present)
    if triple.startswith(("aarch64-", "arm64-")) and has_aes:
        return Multiplier("PMULL", 2, _arm_product)
    return Multiplier("portable", 2, _portable_product)


def _x86_product(builder: Any, left: Any, right: Any, half: int) -> Any:
    suffix = {2: "", 4: ".256", 8: ".512"}[left.type.count]
    halves = ir.IntType(8)(half | half << 4)
    return call(builder, f"llvm.x86.pclmulqdq{suffix}", left.type, left, right, halves)


def _arm_product(builder: Any, left: Any, right: Any, half: int) -> Any:
    words = [builder.extract_element(factor, INT32(half)) for factor in (left, right)]
    product = call(builder, "llvm.aarch64.neon.pmull64", ir.VectorType(ir.IntType(8), 16), *words)
    return builder.bitcast(product, PAIR)


def _portable_product(builder: Any, left: Any, right: Any, half: int) -> Any:
    words = [builder.extract_element(factor, INT32(half)) for factor in (left, right)]
    return builder.call(_portable_function(builder.module), words)


def _portable_function(module: Any) -> Any:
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


MULTIPLIER = choose_multiplier(*cpu_target.target_context.codegen().magic_tuple())
WORDS = MULTIPLIER.words
REGISTERS = FIELD_LANES // WORDS  # that hold one element for each lane
# The products of the even lanes, then those of the odd lanes.
UNREDUCED = Lanes("Unreduced", ir.ArrayType(ir.VectorType(INT64, WORDS), 2 * REGISTERS))


def _split(builder: Any, lanes: Any) -> list[Any]:
    """Eight lanes as registers."""
    starts = range(0, FIELD_LANES, WORDS)
    return [shuffle(builder, lanes, lanes, list(range(first, first + WORDS))) for first in starts]


def _join(builder: Any, registers: list[Any]) -> Any:
    """Registers as one vector."""
    if len(registers) == 1:
        return registers[0]
    middle = len(registers) // 2
    first, second = _join(builder, registers[:middle]), _join(builder, registers[middle:])
    return shuffle(builder, first, second, list(range(2 * first.type.count)))


def _add_product(builder: Any, total: Any, left: Any, right: Any) -> Any:
    if right.type == INT64:
        right = splat(builder, right, FIELD_LANES)
    factors = list(zip(_split(builder, left), _split(builder, right), strict=True))
    products = [MULTIPLIER.product(builder, *pair, half) for half in (0, 1) for pair in factors]
    for place, product in enumerate(products):
        updated = builder.xor(builder.extract_value(total, place), product)
        total = builder.insert_value(total, updated, place)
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
    registers = [builder.extract_value(total, place) for place in range(2 * REGISTERS)]
    even, odd = _join(builder, registers[:REGISTERS]), _join(builder, registers[REGISTERS:])
    low = shuffle(builder, even, odd, [0, 8, 2, 10, 4, 12, 6, 14])
    high = shuffle(builder, even, odd, [1, 9, 3, 11, 5, 13, 7, 15])
    return _fold(builder, low, high)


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


@operation(ELEMENTS)
def subset_sums(builder: Any, first: Any, second: Any, third: Any) -> Any:
    """In each lane, the sum of those elements that the three bits of its number select."""
    total = ELEMENTS.llvm_type(None)
    for bit, element in enumerate((first, second, third)):
        mask = ELEMENTS.llvm_type([-(lane >> bit & 1) for lane in range(FIELD_LANES)])
        total = builder.xor(total, builder.and_(splat(builder, element, FIELD_LANES), mask))
    return total


@operation(types.uint64)
def lane_sum(builder: Any, lanes: Any, count: Any) -> Any:
    """The sum of the first `count` lanes."""
    numbers = ELEMENTS.llvm_type(list(range(FIELD_LANES)))
    is_counted = builder.icmp_signed("<", numbers, splat(builder, count, FIELD_LANES))
    counted = builder.select(is_counted, lanes, ELEMENTS.llvm_type(None))
    return call(builder, f"llvm.vector.reduce.xor.v{FIELD_LANES}i64", INT64, counted)


@operation(types.uint64)
def multiply(builder: Any, left: Any, right: Any) -> Any:
    """The product of two single elements."""
    product = MULTIPLIER.product(builder, splat(builder, left, 2), splat(builder, right, 2), 0)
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

"""The carry-less product of 64-bit words, with the widest instruction that a processor has.

The functions here write LLVM code; `field.py` builds its operations from them. A register is a
vector of words, taken in pairs. A product multiplies one word of each pair (the first or the
second, by `half`) with the same word of the other factor, and its 128 bits fill the pair.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import ir
from numba.core import cgutils

from graphmotif.solvers.kernel.lanes import INT32, call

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

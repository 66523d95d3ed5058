"""Every way of multiplying in GF(2^64) that this processor can run, against plain Python."""

import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest
from llvmlite import binding, ir
from numba.core.codegen import get_host_cpu_features

from graphmotif.circuits import GF2_64
from graphmotif.solvers.sieve.field import MULTIPLIER, PAIR, choose_multiplier

X86, ARM = "x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu"
FEATURES = {
    "portable": [],
    "PCLMULQDQ": ["pclmul"],
    "VPCLMULQDQ-256": ["pclmul", "vpclmulqdq", "avx2"],
    "VPCLMULQDQ-512": ["pclmul", "vpclmulqdq", "avx2", "avx512f"],
    "PMULL": ["neon", "aes"],
}


@pytest.mark.parametrize("name", FEATURES)
@pytest.mark.slow
def test_each_multiplier_gives_the_same_elements(name):
    features = [f"+{feature}" for feature in FEATURES[name]]
    if name != MULTIPLIER.name and not set(features) <= set(get_host_cpu_features().split(",")):
        pytest.skip(f"this processor has no {name}")
    source = random.Random(1)
    a, b, c, d = ([source.getrandbits(64) for _ in range(6)] + [2**63, 2**64 - 1] for _ in range(4))
    target = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ",".join(features)}
    output = subprocess.check_output(
        [sys.executable, Path(__file__).with_name("field_probe.py")],
        input=json.dumps([a, b, c, d]),
        env=os.environ | target,
        text=True,
    )
    products = list(map(GF2_64.multiply, a, b))
    sums = [product ^ GF2_64.multiply(x, d[0]) for product, x in zip(products, c, strict=True)]
    transposed = map(list, zip(a, b, c, d, d, c, b, a, strict=True))
    assert json.loads(output) == [name, [products, sums, products, *transposed]]


@pytest.mark.parametrize(
    ("triple", "processor", "features", "expected"),
    [
        (X86, "skylake-avx512", "+aes,+avx2,+avx512f,+pclmul,-vpclmulqdq", "PCLMULQDQ"),
        (X86, "znver3", "+aes,+avx2,-avx512f,+pclmul,+vpclmulqdq", "VPCLMULQDQ-256"),
        (X86, "nocona", "+aes,-avx2,-avx512f,+pclmul,+vpclmulqdq", "PCLMULQDQ"),
        (X86, "generic", "+aes", "portable"),
        (ARM, "neoverse-n1", "+aes,+neon", "PMULL"),
        (ARM, "cortex-a72", "-aes,+neon", "portable"),
        ("arm64-apple-darwin23.0.0", "apple-m1", "", "PMULL"),
        ("arm64-apple-darwin23.0.0", "generic", "", "portable"),
    ],
)
def test_no_instruction_is_chosen_that_the_target_lacks(triple, processor, features, expected):
    assert choose_multiplier(triple, processor, features).name == expected


@pytest.mark.parametrize(("half", "instruction"), [(0, "pmull"), (1, "pmull2")])
def test_code_for_arm_multiplies_with_pmull(half, instruction):
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    try:
        machine = binding.Target.from_triple(ARM).create_target_machine(features="+aes")
    except RuntimeError:
        pytest.skip("this llvmlite cannot write code for ARM")
    function = ir.Function(ir.Module(), ir.FunctionType(PAIR, [PAIR, PAIR]), "product")
    builder = ir.IRBuilder(function.append_basic_block())
    builder.ret(choose_multiplier(ARM, "generic", "+aes").product(builder, *function.args, half))
    assert (
        instruction in machine.emit_assembly(binding.parse_assembly(str(function.module))).split()
    )

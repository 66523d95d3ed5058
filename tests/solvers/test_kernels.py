"""The portable path, the kernel cache and warming up, each in processes of their own."""

import os
import subprocess
import sys
import textwrap

import pytest

from graphmotif.circuits import GF2_64
from graphmotif.solvers.catalog import SOLVERS

SIEVE = """
    import numpy as np
    from graphmotif.solvers.control import Control
    from graphmotif.solvers.instance import Instance, make_graph, make_palette
    from graphmotif.solvers.sieve import field, oracle, trees

    random = np.random.default_rng(1)
    graph = make_graph(40, random.integers(0, 40, (120, 2)))
    instance = Instance(graph, make_palette([[v % 3] for v in range(40)], [3, 3, 3]), 8)
    control = Control(seed=1)
    forms, keys = oracle.variables(instance, control)
    product = np.zeros((1, 1), np.uint64)
    oracle._add_outer_product(product, ~product[0], ~product[0] - np.uint64(12345))
    print(field.MULTIPLIER.name, product[0, 0])
    print(trees.centroid_values(graph, forms, 8, keys[0], control).tolist())
"""
SMALL = """
    from graphmotif.solvers.instance import make_graph
    from graphmotif.solvers.kernel.graphs import build_graph

    print(make_graph(3, [(0, 1), (1, 2)]).heads.tolist(), len(build_graph.stats.cache_hits))
"""
WARMED = """
    import os
    import numpy as np
    from graphmotif.solvers.catalog import SOLVERS
    from graphmotif.solvers.control import Control
    from graphmotif.solvers.instance import Instance, make_graph, make_palette
    from graphmotif.solvers.kernel.jit import compile_seconds
    from graphmotif.solvers.warmup import warm_up

    warm_up([os.environ["SOLVER"]])
    before = compile_seconds()
    for edges in (40, 70, 150):
        graph = make_graph(60, np.random.default_rng(1).integers(0, 60, (edges, 2)))
        palette = make_palette([[v % 12] for v in range(60)], [1] * 12)
        SOLVERS[os.environ["SOLVER"]].load()(Instance(graph, palette, 12), Control())
    print(before > 0, compile_seconds() == before)
"""
ONE_PART = """
    import sys
    from graphmotif.solvers.warmup import ASSIGNMENT, warm_up

    warm_up([ASSIGNMENT])
    for folder in ("assignment", "search", "sieve", "counting", "cheapest"):
        print(f"graphmotif.solvers.{folder}" in sys.modules)
"""


def start(code, **environment):
    command = [sys.executable, "-c", textwrap.dedent(code)]
    return subprocess.Popen(
        command, env=os.environ | environment, stdout=subprocess.PIPE, text=True
    )


def output(process):
    return process.communicate()[0].splitlines()


@pytest.mark.slow
def test_the_portable_path_gives_the_same_field_elements():
    native, portable = output(start(SIEVE)), output(start(SIEVE, NUMBA_CPU_NAME="generic"))
    assert portable[0] == f"portable {GF2_64.multiply(2**64 - 1, 2**64 - 1 - 12345)}"
    assert portable[1] == native[1]
    assert len(set(native[1].split())) > 30


@pytest.mark.slow
def test_processors_that_share_a_cache_keep_their_code_apart(tmp_path):
    kinds = [{}, {"NUMBA_CPU_NAME": "generic"}]
    racing = [start(SMALL, NUMBA_CACHE_DIR=str(tmp_path), **kind) for kind in kinds * 2]
    assert all(output(process)[0].startswith("[1, 0, 2, 1]") for process in racing)
    assert len(list(tmp_path.iterdir())) == 2
    for kind in kinds:
        assert output(start(SMALL, NUMBA_CACHE_DIR=str(tmp_path), **kind)) == ["[1, 0, 2, 1] 1"]


@pytest.mark.slow
def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    (tmp_path / "file").touch()
    assert output(start(SMALL, NUMBA_CACHE_DIR=str(tmp_path / "file/cache"))) == ["[1, 0, 2, 1] 0"]


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_warmed_solver_compiles_and_loads_no_kernel(solver):
    assert output(start(WARMED, SOLVER=solver)) == ["True True"]


@pytest.mark.slow
def test_warming_up_one_part_leaves_the_others_alone():
    assert output(start(ONE_PART)) == ["True", "False", "False", "False", "False"]

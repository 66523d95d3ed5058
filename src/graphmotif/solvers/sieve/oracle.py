"""One run of the sieve: is there a match with exactly `size` matched vertices, and how good?

Weights are found by evaluation and interpolation. An arc of weight w carries the factor z^w, so the
sieved value is a polynomial in z whose lowest power is the least weight. Evaluating it at D + 1
points takes the memory of one sieve and D + 1 times its time, where the paper's table takes r times
the memory and r^2 times the time.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from graphmotif.errors import InputError, LimitError
from graphmotif.solvers.control import Control, require_memory
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.arrays import zeros
from graphmotif.solvers.kernel.jit import helper, kernel
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.sieve import forests, trees
from graphmotif.solvers.sieve.field import multiply
from graphmotif.solvers.sieve.label_sums import LANE_BITS, block_count, vertex_forms

MAX_SIZE = 30
MAX_TOTAL_WEIGHT = 20_000
INSTEAD = 'method="auto"'


def check_limits(instance: Instance) -> None:
    if instance.size > MAX_SIZE:
        raise LimitError(
            f"the sieve takes 2^k steps and matches at most {MAX_SIZE} vertices, "
            f"not {instance.size}; use {INSTEAD}"
        )
    if instance.weighted:
        _whole_weights(instance)
    needed = (
        trees.table_bytes(instance.order, instance.size)
        if is_plain(instance)
        else forests.table_bytes(instance.order, _shape(instance))
    )
    require_memory(needed, "the sieve", INSTEAD)


def work(instance: Instance) -> float:
    """Steps for `optimum`, roughly; infinite for what the sieve does not take."""
    try:
        check_limits(instance)
    except InputError:
        return math.inf
    if is_plain(instance):
        return block_count(instance.size) * trees.block_work(instance.graph, instance.size)
    points = _whole_weights(instance)[2] + 1
    return (
        points * block_count(instance.size) * forests.block_work(instance.graph, _shape(instance))
    )


def is_plain(instance: Instance) -> bool:
    return not (instance.insertions or instance.weighted or instance.components > 1)


def optimum(instance: Instance, control: Control) -> tuple[int, int] | None:
    """The fewest insertions of any match, and the least weight with those; None if no match."""
    if is_plain(instance):
        return (0, 0) if len(centroids(instance, control)) else None
    shape = _shape(instance)
    _, unit, degree = _whole_weights(instance)
    totals = np.zeros((shape.insertions + 1, degree + 1), np.uint64)
    for values, lagrange in _evaluations(instance, shape, control):
        _add_outer_product(totals, np.bitwise_xor.reduce(values), lagrange)
    for insertions, weight in np.argwhere(totals).tolist():
        if weight * unit <= instance.weight_limit:
            return insertions, weight * unit
    return None


def centroids(instance: Instance, control: Control) -> Array:
    """A vertex of each match of a plain instance."""
    forms, keys = variables(instance, control)
    values = trees.centroid_values(instance.graph, forms, instance.size, keys[0], control)
    return np.flatnonzero(values)


def support(instance: Instance, control: Control) -> Array:
    """The vertices that lie on a match. The instance's budgets must be the optimum exactly."""
    shape = _shape(instance)._replace(largest_child=instance.size - 1)
    weight = int(instance.max_weight or 0) // _whole_weights(instance)[1]
    totals = np.zeros((instance.order, 1), np.uint64)
    for values, lagrange in _evaluations(instance, shape, control):
        _add_outer_product(totals, values[:, -1].copy(), lagrange[weight : weight + 1])
    return np.flatnonzero(totals)


def _shape(instance: Instance) -> forests.Shape:
    insertions = max(0, min(instance.insertions, instance.order - instance.size))
    components = min(instance.components, instance.size)
    return forests.Shape(instance.size, insertions, components, instance.size // 2)


def variables(instance: Instance, control: Control) -> tuple[Array, Array]:
    """Fresh random vertex forms, and keys for the coefficients of arcs and of further roots."""
    keys = control.random.integers(0, 2**63, 4)
    labels = instance.size
    forms = np.zeros((instance.order, max(LANE_BITS, labels)), np.uint64)
    shades = min(instance.motif_size, labels * int(instance.list_lengths.max(initial=1)))
    fill = partial(vertex_forms, instance.palette, labels, keys[2:], forms)
    control.spread("sieving", instance.order, 1 + labels * shades, fill, lambda: None)
    return forms, keys


def _evaluations(
    instance: Instance, shape: forests.Shape, control: Control
) -> Iterator[tuple[Array, Array]]:
    """The root values at each point of the weight variable, with its Lagrange polynomial."""
    forms, keys = variables(instance, control)
    weights, _, degree = _whole_weights(instance)
    vanishing = _vanishing_polynomial(degree + 1)
    for point in range(degree + 1):
        scales = _arc_scales(point, weights)
        values = forests.root_values(instance.graph, forms, shape, keys, scales, control)
        yield values, _lagrange_polynomial(vanishing, point)


def _whole_weights(instance: Instance) -> tuple[Array, int, int]:
    """Arc weights in their greatest common unit (-1 if too heavy), the unit, and their top sum."""
    if not instance.weighted:
        return np.empty(0, np.int64), 1, 0
    real = instance.graph.weights
    if np.any(real != np.floor(real)):
        raise InputError(f"the sieve takes whole numbers as weights; use {INSTEAD} for others")
    allowed = real <= instance.weight_limit
    unit = math.gcd(*map(int, np.unique(real[allowed]))) or 1
    edges = instance.size + _shape(instance).insertions - 1
    degree = edges * (int(real[allowed].max(initial=0)) // unit)
    if degree > MAX_TOTAL_WEIGHT:
        raise LimitError(
            f"the sieve runs once for each possible total weight and takes at most "
            f"{MAX_TOTAL_WEIGHT:,} of them, not {degree:,}; use {INSTEAD}"
        )
    return np.where(allowed & (edges > 0), real / unit, -1).astype(np.int64), unit, degree


@helper
def _power(base: np.uint64, exponent: np.uint64) -> np.uint64:
    result = np.uint64(1)
    while exponent:
        if exponent & np.uint64(1):
            result = multiply(result, base)
        base, exponent = multiply(base, base), exponent >> np.uint64(1)
    return result


@kernel
def _arc_scales(point: int, weights: Array) -> Array:
    """point^weight for each arc, and zero where the weight is negative."""
    scales = zeros(len(weights), np.uint64)
    for arc, weight in enumerate(weights):
        if weight >= 0:
            scales[arc] = _power(np.uint64(point), np.uint64(weight))
    return scales


@kernel
def _vanishing_polynomial(points: int) -> Array:
    """The product of (z + p) over the field elements p = 0, 1, ..., points - 1."""
    product = zeros(points + 1, np.uint64)
    product[0] = 1
    for point in range(points):
        for degree in range(point + 1, 0, -1):
            product[degree] = product[degree - 1] ^ multiply(product[degree], np.uint64(point))
        product[0] = multiply(product[0], np.uint64(point))
    return product


@kernel
def _lagrange_polynomial(vanishing: Array, point: int) -> Array:
    """The polynomial that is one at this point and zero at the others."""
    quotient = zeros(len(vanishing) - 1, np.uint64)
    carry = value = np.uint64(0)
    for degree in range(len(quotient) - 1, -1, -1):
        carry = vanishing[degree + 1] ^ multiply(carry, np.uint64(point))
        quotient[degree] = carry
        value = carry ^ multiply(value, np.uint64(point))
    inverse = _power(value, ~np.uint64(1))  # the multiplicative group has order 2^64 - 1
    for degree in range(len(quotient)):
        quotient[degree] = multiply(quotient[degree], inverse)
    return quotient


@kernel
def _add_outer_product(total: Array, left: Array, right: Array) -> None:
    for row in range(len(left)):
        for column in range(len(right)):
            total[row, column] ^= multiply(left[row], right[column])

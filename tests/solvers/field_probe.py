"""Prints the multiplier in use, and what a small kernel makes of the numbers on standard input."""

import json
import sys

import numba
import numpy as np

from graphmotif.solvers.kernel.lanes import load, store, store_transposed
from graphmotif.solvers.sieve import field


@numba.njit(_nrt=False)
def compute(rows, out):
    a, b, c, d = load(rows, 0), load(rows, 1), load(rows, 2), load(rows, 3)
    store(out, 0, field.times(a, b))
    total = field.add_product(field.add_product(field.empty_sum(), a, b), c, rows[3, 0])
    store(out, 1, field.reduced(total))
    for lane in range(8):
        out[2, lane] = field.multiply(rows[0, lane], rows[1, lane])
    store_transposed(out, 3, (a, b, c, d, d, c, b, a))


if __name__ == "__main__":
    result = np.zeros((11, 8), np.uint64)
    compute(np.array(json.load(sys.stdin), np.uint64), result)
    print(json.dumps([field.MULTIPLIER.name, result.tolist()]))

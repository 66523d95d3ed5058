"""Arithmetic circuits and multilinear detection: section 2 of the paper, in plain Python.

This is the paper made executable, for reading and for testing the fast kernels. It is not fast.
A circuit goes in, and whether it has multilinear monomials comes out, or how many.

Start with `circuit.py`; `propositions.py` builds the paper's circuits from a coloured graph.
"""

from graphmotif.circuits.circuit import GF2_64, INTEGERS, POLYNOMIALS, Circuit, Gate, Ring, expand
from graphmotif.circuits.multilinear import bounded, count_multilinear, has_multilinear

__all__ = [
    "GF2_64",
    "INTEGERS",
    "POLYNOMIALS",
    "Circuit",
    "Gate",
    "Ring",
    "bounded",
    "count_multilinear",
    "expand",
    "has_multilinear",
]

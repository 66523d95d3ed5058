"""The paper's experiment: every solver timed on every feasible complex.

A batch of feasible complexes goes in, and a `TimedCase` comes out for each, with the answer and the
time of each solver. Start with `timing.py`; `external.py` runs users' own solvers.
"""

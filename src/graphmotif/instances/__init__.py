"""Colouring, pruning and feasibility: from proteins to the instances that solvers take.

A complex, a network and their hits go in. A `Query` comes out, in which each member is a colour
and its homologues have that colour, with a `Screening` that says what pruning left and whether a
match is possible. Start with `coloring.py`, then `screening.py`. Both analyses also share
`batch.py`, which runs a job's cases, and `protein_matches.py`, which names a match's proteins.
"""

"""The algebraic method: 2^k evaluations of a polynomial whose terms are the trees of the graph.

An `Instance` goes in. Whether it has a match comes out, or a match's vertices. Start with
`witness.py`, then `oracle.py`, which answers one yes-or-no question with the kernel of `trees.py`
or that of `forests.py`.
"""

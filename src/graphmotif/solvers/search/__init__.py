"""The default method, `auto`: a greedy guess, and then branch and bound.

An `Instance` goes in, and the vertices of a best match come out, or None. Start with
`improving.py`. `branch_and_bound.py` walks the search tree, and at each node applies
`rank_bounds.py` and `weight_bound.py` before `branching.py` picks a vertex.
"""

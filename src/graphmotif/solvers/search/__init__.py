"""The default method, `auto`: a greedy guess, and then branch and bound.

An `Instance` goes in, and the vertices of a best match come out, or None. Start with `solve.py`;
`tree.py` walks the search tree, and `node.py` decides what happens at each of its nodes.
"""

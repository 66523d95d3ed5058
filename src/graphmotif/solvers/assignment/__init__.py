"""The most rewarding assignment of vertices to positions, where every edge among them counts.

Each position lists the vertices that it may take, with a gain for each, and may stay empty. No
vertex serves twice. The value is the sum of the gains and of the weights of all edges between the
chosen vertices; unlike in `find_cheapest`, they need not form a tree. A graph and `Options` go in,
and a vertex for each position comes out. Start with `assigning.py`.
"""

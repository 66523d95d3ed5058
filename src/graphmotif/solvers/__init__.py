"""The Graph Motif solvers. They know graphs, colours and motifs, and nothing of proteins or files.

An `Instance` and a `Control`, which holds the time limit, go in. Vertices, a bool or a count come
out, and `solution.py` verifies every match. Start with `instance.py`, then `finders.py`. The
paper's own two algorithms are in `paper.py`.
"""

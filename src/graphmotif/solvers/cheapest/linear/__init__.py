"""The general engine: branch and cut on a linear programme that grows as it is needed.

An `Incumbent` goes in, and comes out improved and proven. Start reading at `solve.py`, which
branches. `programme.py` is the linear programme, `cuts.py` finds the rows that it lacks, and
`duals.py` and `columns.py` the edges and vertices.
"""

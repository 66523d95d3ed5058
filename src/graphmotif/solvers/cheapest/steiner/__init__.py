"""The engine for Steiner trees: one tree, no deletions, and no vertex with two colours.

An `Incumbent` goes in, and comes out improved and, unless the tables fill up, proven. Start reading
at `solve.py`, which shrinks the graph by the bounds of `ascent.py` and finishes with the search in
`subtrees.py` or with `full_table.py`. Before that, `terminals.py` turns colours into terminals.
"""

"""The public functions. Import them from `graphmotif`.

For `find` and its like, a networkx graph or an array of edges goes in, with colours and a motif. A
verified `Match`, a bool or a count comes out. Start with `finding.py`; `problem.py` translates the
user's vertices and colours to the numbers that the solvers work on, and back.

For `query`, a complex and another species go in, and an `Answer` comes out. Start with
`querying.py`.
"""

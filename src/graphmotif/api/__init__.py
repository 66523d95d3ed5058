"""The public functions on users' own graphs and colours. Import them from `graphmotif`.

A networkx graph or an array of edges goes in, with colours and a motif. A verified `Match`, a bool
or a count comes out. Start with `finding.py`; `problem.py` translates the user's vertices and
colours to the numbers that the solvers work on, and back.
"""

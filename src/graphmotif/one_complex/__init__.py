"""The conservation analysis for one complex, without the workflow: `graphmotif.query`.

A network, its sequences and the members go in, and an `Answer` comes out, which can be printed,
read as tables or saved as a report. Start with `asking.py`.
"""

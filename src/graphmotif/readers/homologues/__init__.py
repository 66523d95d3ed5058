"""Users' own tables of which proteins are related.

An aligner's table goes into `hit_tables.py`, and hits come out. A table of orthologues goes into
`orthology.py`, and the proteins that it lists for each species come out. Start with either.
"""

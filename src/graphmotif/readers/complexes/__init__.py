"""Protein complexes, from databases and from users' own lists.

A path goes in, and each `Complex` comes out under its identifier. Start with `complex_formats.py`,
which hands the file to a reader in `complex_layouts.py` or `own_tables.py`. `complex_search.py`
finds one complex by its name.
"""

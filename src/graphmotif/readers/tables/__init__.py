"""Turning a saved file into rows, whatever its archive, encoding, workbook or separator.

A path goes in, and a `Table` comes out: its first rows to look at, then a stream of cells. Start
with `table.py`. `cells.py` and `cell_kinds.py` say what a cell holds, and `layout_options.py` lets
a user settle what cannot be guessed.
"""

"""Interaction networks, from databases, edge lists and graph files.

A path goes in, and a `Network` of arrays comes out. Start with `network_formats.py`, which hands
the file to the reader of its format. Each of those feeds its rows to `network_builder.py`.
"""

"""Counting, listing and estimating the matches of a motif.

An `Instance` goes in. A number of subtrees or of vertex sets comes out, or the sets themselves.
Start with `counts.py`, which chooses between listing the sets and the recurrence.
"""

"""The best match of a complex, as proteins and members.

A `Query` goes in, and a `Search` comes out: how the search ended, and which protein stands for
which member. The experiment, the conservation analysis and `graphmotif query` all report matches
this way. Start with `fewest_gaps.py`.
"""

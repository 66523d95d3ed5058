"""Running the cases of one job in a child process, under limits on time and memory.

The experiment and the conservation analysis both work this way. A pair's prepared files and a range
of its feasible complexes go in; a result or a `Failure` comes out for each task, so that one crash
costs one row. Start with `batch.py`; `isolation.py` watches the child.
"""

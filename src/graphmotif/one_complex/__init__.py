"""The conservation analysis for one complex, without the workflow: `query` and `query_by_name`.

Start with `asking.py`, which turns names and files into a `Question` for each species. Its answer
is looked up in `memory.py`, or else worked out by `working.py`, whose imports are slow. An `Answer`
can be printed, read as tables or saved as a report.
"""

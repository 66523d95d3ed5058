"""What only the Snakemake rules use, so that they can stay thin.

The config goes in. Out come the paths of a run's files, the resources of its jobs, and the logging
around each job's work. Start with `plan.py`; `startup.py` is what the Snakefile calls first.
"""

"""All that knows Snakemake: what the rules look up, what jobs do around their work, and `run`.

The config goes in. Out come the paths of a run's files and the work of each job. Start with
`plan.py`. `bundles.py` and `schedule.py` divide the work among jobs, by the guesses in
`job_sizes.py`. `startup.py` is what the Snakefile calls first, and `launcher.py` is
`graphmotif run`.
"""

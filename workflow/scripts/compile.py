from graphmotif.pipeline.jobs import logged
from graphmotif.solvers.warmup import warm_up

with logged(snakemake):
    warm_up(snakemake.params.parts)

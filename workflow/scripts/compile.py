from graphmotif.pipeline.jobs import logged
from graphmotif.solvers.warmup import HALVES, warm_up

with logged(snakemake):
    warm_up(HALVES[snakemake.wildcards.half])

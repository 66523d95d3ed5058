from graphmotif.experiment.warmup import HALVES, warm_up
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    warm_up(HALVES[snakemake.wildcards.half])

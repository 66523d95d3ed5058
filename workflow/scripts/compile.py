from graphmotif.pipeline.jobs import logged
from graphmotif.solvers.warmup import in_halves, warm_up

with logged(snakemake):
    warm_up(in_halves(snakemake.params.parts)[snakemake.wildcards.half])

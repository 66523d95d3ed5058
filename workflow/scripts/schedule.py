from graphmotif.pipeline.jobs import logged
from graphmotif.pipeline.schedule import write_schedule

with logged(snakemake):
    write_schedule(snakemake.params.pairs, **snakemake.params.sizes, out=snakemake.output[0])

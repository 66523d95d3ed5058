from graphmotif.pipeline.jobs import logged
from graphmotif.tables.conservation import write_conservation

with logged(snakemake):
    write_conservation(snakemake.input.screenings, snakemake.input.batches, snakemake.output)

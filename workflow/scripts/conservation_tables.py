from graphmotif.pipeline.jobs import logged
from graphmotif.results.conservation_tables import write_conservation

with logged(snakemake):
    write_conservation(snakemake.input.screenings, snakemake.input.batches, snakemake.output)

from graphmotif.pipeline.jobs import logged
from graphmotif.results.conservation_tables import write_conservation

with logged(snakemake):
    write_conservation(snakemake.input, snakemake.params.settings, snakemake.output)

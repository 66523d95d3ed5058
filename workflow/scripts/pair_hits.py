from graphmotif.homology.pair_table import write_pair_hits
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    table, settings = snakemake.params.supplied.get("table"), snakemake.params.settings
    write_pair_hits(snakemake.input, table, settings, snakemake.output)

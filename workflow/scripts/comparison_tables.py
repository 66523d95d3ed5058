from graphmotif.pipeline.jobs import logged
from graphmotif.tables.comparison import write_comparison

with logged(snakemake):
    files = snakemake.input
    write_comparison(files.screenings, files.batches, snakemake.params.synthetic, snakemake.output)

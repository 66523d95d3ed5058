from graphmotif.homology.pair_table import write_pair_hits
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    write_pair_hits(dict(snakemake.input.items()), out=snakemake.output[0], **snakemake.params)

from graphmotif.pipeline.jobs import logged
from graphmotif.results.provenance import write_provenance

with logged(snakemake):
    write_provenance(snakemake.input, out=snakemake.output[0], **snakemake.params)

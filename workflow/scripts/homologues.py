from graphmotif.homology.for_evidence import write_homologues
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    write_homologues(snakemake.input, snakemake.params, snakemake.threads, snakemake.output[0])

from graphmotif.homology.proteome_search import write_homologues
from graphmotif.pipeline.jobs import run_bundle

settings, threads = snakemake.params, snakemake.threads
run_bundle(snakemake, lambda files, folder: write_homologues(files, settings, threads, folder))

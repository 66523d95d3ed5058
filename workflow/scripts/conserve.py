from graphmotif.conservation.analysis import match_batch
from graphmotif.pipeline.jobs import run_batch

run_batch(snakemake, match_batch)

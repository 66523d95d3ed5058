from graphmotif.conservation.analysis import significance_batch
from graphmotif.pipeline.jobs import run_batch

run_batch(snakemake, significance_batch)

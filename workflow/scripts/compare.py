from graphmotif.experiment.timing import compare_batch
from graphmotif.pipeline.jobs import run_batch

run_batch(snakemake, compare_batch)

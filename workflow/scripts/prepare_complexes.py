from graphmotif.pipeline.jobs import run_preparation
from graphmotif.readers.inputs import read_complexes_input
from graphmotif.readers.prepared import save_complexes

run_preparation(snakemake, read_complexes_input, save_complexes)

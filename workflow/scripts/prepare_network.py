from graphmotif.pipeline.jobs import run_preparation
from graphmotif.readers.inputs import read_network_input
from graphmotif.readers.prepared import save_network

run_preparation(snakemake, read_network_input, save_network)

from graphmotif.instances.coloring import Policy
from graphmotif.instances.screening import screen_pair
from graphmotif.pipeline.jobs import run_bundle

policy = Policy(**snakemake.params.policy)
run_bundle(snakemake, lambda files, folder: screen_pair(files, policy, folder))

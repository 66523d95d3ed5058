from graphmotif.instances.coloring import Policy
from graphmotif.instances.screening import screen_pair
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    screen_pair(snakemake.input, Policy(**snakemake.params.policy), snakemake.output)

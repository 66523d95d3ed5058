from graphmotif.instances.coloring import Policy
from graphmotif.instances.screening import screen
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    screen(snakemake.input, Policy(**snakemake.params.policy), snakemake.output[0])

from graphmotif.instances.inputs import prepare_network
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    prepare_network(files=dict(snakemake.input.items()), out=snakemake.output, **snakemake.params)

from graphmotif.instances.inputs import prepare_complexes
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    prepare_complexes(files=dict(snakemake.input.items()), out=snakemake.output, **snakemake.params)

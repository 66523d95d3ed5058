from graphmotif.pipeline.jobs import logged
from graphmotif.results.page import write_report

with logged(snakemake):
    write_report(dict(snakemake.input.items()), dict(snakemake.params.items()), snakemake.output)

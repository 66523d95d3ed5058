from graphmotif.pipeline.jobs import logged
from graphmotif.report.page import write_report

with logged(snakemake):
    write_report(dict(snakemake.input.items()), dict(snakemake.params.items()), snakemake.output)

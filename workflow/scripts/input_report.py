import sys

from graphmotif.pipeline.jobs import logged
from graphmotif.results.provenance import write_input_report

with logged(snakemake):
    print(write_input_report(snakemake.params.reports, snakemake.output[0]), file=sys.stderr)

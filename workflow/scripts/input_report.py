import sys

from graphmotif.files import write_text
from graphmotif.pipeline.jobs import logged
from graphmotif.results.provenance import write_input_report

with logged(snakemake):
    report, *marks = snakemake.output
    print(write_input_report(snakemake.params.reports, report), file=sys.stderr)
    for mark, state in zip(marks, snakemake.params.marks, strict=True):
        write_text(mark, state.text())

from graphmotif.files import write_json
from graphmotif.pipeline.jobs import logged
from graphmotif.pipeline.reporting import describe_run
from graphmotif.results.run_report import write_report

with logged(snakemake):
    run = describe_run(snakemake.input, snakemake.params)
    write_report(snakemake.input, run, snakemake.output)
    write_json(snakemake.output.warnings, run.warnings)

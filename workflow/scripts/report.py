from graphmotif.files import write_json
from graphmotif.pipeline.jobs import logged
from graphmotif.pipeline.messages import kept_warnings
from graphmotif.results.run_report import describe_run, write_report

with logged(snakemake):
    warnings = kept_warnings([*snakemake.input.before, *snakemake.input.after])
    run = describe_run(snakemake.params, warnings)
    write_report(snakemake.params.files, run, snakemake.output, snakemake.threads)
    write_json(snakemake.output.warnings, run.warnings)

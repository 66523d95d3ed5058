from graphmotif.pipeline.jobs import logged
from graphmotif.tables.provenance import write_input_report

with logged(snakemake) as logger:
    logger.warning(write_input_report(snakemake.input, snakemake.output[0]))

from graphmotif.pipeline.jobs import batch_results, logged
from graphmotif.results.conservation_tables import write_conservation

with logged(snakemake):
    files = snakemake.params.files | {"batches": batch_results(snakemake)}
    write_conservation(files, snakemake.params.settings, snakemake.output)

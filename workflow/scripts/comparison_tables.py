from graphmotif.pipeline.jobs import logged
from graphmotif.results.experiment_tables import write_experiment

with logged(snakemake):
    files = snakemake.input
    write_experiment(files.screenings, files.batches, snakemake.params.synthetic, snakemake.output)

from graphmotif.pipeline.jobs import batch_results, logged
from graphmotif.results.experiment_tables import write_experiment

with logged(snakemake):
    about = snakemake.params
    write_experiment(about.screenings, batch_results(snakemake), about.synthetic, snakemake.output)

from graphmotif.homology.network_hits import write_pair_hits
from graphmotif.pipeline.jobs import run_bundle

about = snakemake.params
run_bundle(
    snakemake,
    lambda files, folder: write_pair_hits(
        files, about.tables.get(folder.name), about.settings, folder
    ),
)

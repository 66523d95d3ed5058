from pathlib import Path

from graphmotif.homology.network_hits import search_chunk
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    search_chunk(
        snakemake.input.network,
        zip(snakemake.input.complexes, snakemake.input.members, strict=True),
        int(snakemake.wildcards.chunk),
        snakemake.params,
        snakemake.threads,
        Path(snakemake.params.stores),
        snakemake.output[0],
    )

from pathlib import Path

from graphmotif.pipeline.jobs import logged
from graphmotif.sources.synthetic import write_example

with logged(snakemake):
    write_example(Path(snakemake.output.truth).parent, int(snakemake.wildcards.seed))

from pathlib import Path

from graphmotif.files import write_bytes
from graphmotif.pipeline.jobs import logged

with logged(snakemake):
    for table, copy in zip(snakemake.params.tables, snakemake.output, strict=True):
        write_bytes(copy, Path(table).read_bytes())

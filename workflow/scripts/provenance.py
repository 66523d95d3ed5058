from pathlib import Path

from graphmotif.pipeline.jobs import logged
from graphmotif.results.earlier import move_aside
from graphmotif.results.provenance import write_provenance

with logged(snakemake):
    record, about = Path(snakemake.output[0]), snakemake.params
    move_aside(record.parent, about.switched_off, about.hit_tables)
    write_provenance(snakemake.input, about, record)

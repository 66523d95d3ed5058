from pathlib import Path

from graphmotif.files import keep_only, read_json
from graphmotif.pipeline.jobs import logged
from graphmotif.results.provenance import move_aside, write_provenance

with logged(snakemake):
    record, about = Path(snakemake.output[0]), snakemake.params
    move_aside(record.parent, about.switched_off, about.hit_tables)
    for folder, bundles in about.bundles.items():
        keep_only(Path(folder), bundles)
    write_provenance(about, read_json(snakemake.input.warnings), record)

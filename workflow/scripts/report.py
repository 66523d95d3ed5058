from graphmotif.files import write_json
from graphmotif.pipeline.jobs import logged
from graphmotif.pipeline.kept_warnings import kept_warnings
from graphmotif.results.page import write_report

with logged(snakemake):
    data, about = dict(snakemake.input.items()), dict(snakemake.params.items())
    about["warnings"] = [*about["warnings"], *kept_warnings(data.pop("warned"))]
    write_report(data, about, snakemake.output)
    write_json(snakemake.output.warnings, about["warnings"])

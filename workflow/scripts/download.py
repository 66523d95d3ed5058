from graphmotif.config.settings import load_settings, own_keys
from graphmotif.pipeline.jobs import logged
from graphmotif.sources.download import download

with logged(snakemake):
    # Not passed as parameters, which Snakemake stores: an address may hold a password.
    settings = load_settings(own_keys(snakemake.config))
    download(
        settings.remotes[snakemake.wildcards.remote], snakemake.output.data, settings.downloads
    )

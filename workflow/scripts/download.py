from pathlib import Path

from graphmotif.config.settings import load_settings, own_keys
from graphmotif.pipeline.jobs import logged
from graphmotif.pipeline.stamps import write_stamp
from graphmotif.sources.download import download

with logged(snakemake):
    folder, remote = snakemake.params.folder, snakemake.wildcards.remote
    if not Path(folder, remote).is_file():
        # Not passed as parameters, which Snakemake stores: an address may hold a password.
        settings = load_settings(own_keys(snakemake.config), download_folder=folder)
        download(settings.remotes[remote], Path(folder, remote), settings.downloads)
    write_stamp(snakemake.output[0], Path(folder, remote))

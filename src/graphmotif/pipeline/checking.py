"""The workflow's report on its inputs, without the workflow."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from graphmotif.config.settings import Settings
from graphmotif.instances.inputs import describe, read_complexes_input, read_network_input
from graphmotif.readers.hits import read_hits
from graphmotif.sources.synthetic import write_example


def check_inputs(settings: Settings) -> Iterator[str]:
    """One report for each input. Raises InputError where the workflow would stop."""
    config = settings.config
    for kind, datasets, read in (
        ("Complexes of", settings.species, read_complexes_input),
        ("Network", settings.networks, read_network_input),
    ):
        for dataset in datasets.values():
            title = f"{kind} {dataset.name}"
            absent = [path for path in dataset.files.values() if not Path(path).exists()]
            if absent and not dataset.synthetic:
                yield f"{title}\nnot checked, as it is not downloaded yet: {', '.join(absent)}\n"
                continue
            if absent:
                write_example(Path(absent[0]).parent, config["seed"])
            reports = read(dataset.name, dataset.files, dataset.options, config["min_coverage"])[2]
            yield describe(title, reports)
    for pair in settings.pairs:
        if supplied := settings.supplied_hits(*pair):
            yield describe(f"Hits of {pair[0]} in {pair[1]}", [read_hits(supplied)[1]])
    yield f"The config is valid: {len(settings.pairs)} pairs of a species and a network."

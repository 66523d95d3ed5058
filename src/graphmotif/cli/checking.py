"""What `graphmotif check` does with a config: it reads every input as a run would."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from graphmotif.config.settings import Settings
from graphmotif.readers.hits import read_hits
from graphmotif.readers.inputs import (
    COMPLEXES_TITLE,
    NETWORK_TITLE,
    describe,
    read_complexes_input,
    read_network_input,
)
from graphmotif.sources.synthetic import write_example


def check_inputs(settings: Settings) -> Iterator[str]:
    """One report for each input. Raises InputError where the workflow would stop."""
    config = settings.config
    for title, datasets, read in (
        (COMPLEXES_TITLE, settings.species, read_complexes_input),
        (NETWORK_TITLE, settings.networks, read_network_input),
    ):
        for dataset in datasets.values():
            absent = [path for path in dataset.files.values() if not Path(path).exists()]
            if absent and not dataset.synthetic:
                excuse = f"not checked, as it is not downloaded yet: {', '.join(absent)}"
                yield f"{title.format(dataset.name)}\n{excuse}\n"
                continue
            if absent:
                write_example(Path(absent[0]).parent, config["seed"])
            yield read(
                dataset.name, dataset.files, dataset.options, config["min_coverage"]
            ).describe()
    for pair in settings.pairs:
        if supplied := settings.supplied_hits(*pair):
            report = read_hits(supplied, columns=config.get("hit_columns"))[1]
            yield describe(f"Hits of {pair[0]} in {pair[1]}", [report])
    yield f"The config is valid: {len(settings.pairs)} pairs of a species and a network."

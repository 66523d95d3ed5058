"""What `graphmotif check` does with a config: all that a run does before it searches."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import starmap
from pathlib import Path
from typing import Any

from graphmotif.config.datasets import Dataset
from graphmotif.config.settings import Settings
from graphmotif.experiment.external import command_warnings
from graphmotif.homology import aligners
from graphmotif.homology.programs import has_blast
from graphmotif.homology.supplied import read_supplied
from graphmotif.homology.table_checks import own_network
from graphmotif.instances.coloring import Policy
from graphmotif.instances.screening import size_warning
from graphmotif.pipeline.default_aligner import choose_default
from graphmotif.pipeline.messages import WARNING
from graphmotif.pipeline.plan import Plan
from graphmotif.readers.inputs import NETWORK_TITLE, Input, read_complexes_input, read_network_input
from graphmotif.readers.read_report import COMPLEXES_TITLE, PROTEOME_TITLE
from graphmotif.sources.synthetic import write_example


def check_inputs(settings: Settings) -> Iterator[str]:
    """One report for each input, then the warnings. Raises where the workflow would stop."""
    plan = Plan(settings)
    plan.check_stored_files()
    if not all(Path(file).exists() for file in plan.inputs.of_downloads):
        settings.downloads.check_ca_bundle()
    species: dict[str, Input[Any]] = {}
    networks: dict[str, Input[Any]] = {}
    for title, datasets, read, inputs in (
        (COMPLEXES_TITLE, settings.species, read_complexes_input, species),
        (NETWORK_TITLE, settings.networks, read_network_input, networks),
    ):
        for key, dataset in datasets.items():
            if found := _read(dataset, read, settings):
                inputs[key] = found
                yield found.describe()
            else:
                absent = ", ".join(_absent(dataset))
                excuse = f"not checked, as it is not downloaded yet: {absent}"
                heading = title if "data" in dataset.files else PROTEOME_TITLE
                yield f"{heading.format(dataset.name)}\n{excuse}\n"

    warnings = list(command_warnings(settings.config["external_solvers"]))
    for pair in settings.pairs:
        if pair[0] not in species or pair[1] not in networks:
            continue
        members, network = species[pair[0]], networks[pair[1]].proteins
        warnings.append(own_network(members.proteins, network))
        for analysis in plan.analyses:
            policy = Policy(**plan.policy(analysis))
            warnings.append(size_warning(members.proteins.name, members.data, policy))
        if path := settings.supplied_hits(*pair):
            hits = read_supplied(path, members.data, members.proteins, network, plan.hit_settings())
            warnings += [*hits.warnings, *(f"{path}: {one}" for one in hits.report.warnings)]
            yield hits.describe()
    if any(map(plan.searchers, settings.networks)):
        plan.default_aligner = choose_default(plan)
        warnings += plan.aligner_warnings()
        yield from (f"Aligner: {_version(aligner, plan)}" for aligner in plan.aligners)
    if plan.is_evidence and not all(starmap(settings.supplied_hits, settings.pairs)):
        aligner = aligners.OF_PROTEOMES[plan.proteome_aligner or aligners.fastest_installed()]
        yield f"Aligner for whole proteomes: {aligner.version()}"
    yield from (WARNING + warning for warning in dict.fromkeys(warnings) if warning)
    yield f"The config is valid: {len(settings.pairs)} pairs of a species and a network."


def _version(aligner: str, plan: Plan) -> str:
    is_named = aligner in (plan.config["aligner"], plan.conservation["aligner"])
    if aligner == aligners.DEFAULT and not is_named and not has_blast():
        return "the stored hits of blastp. BLAST+ was not found, and new sequences would need it"
    return aligners.version(aligner)


def _read(
    dataset: Dataset, read: Callable[..., Input[Any]], settings: Settings
) -> Input[Any] | None:
    """None for a dataset that is still to be downloaded."""
    if dataset.synthetic and not Path(dataset.files["data"]).exists():
        write_example(Path(dataset.files["data"]).parent, settings.config["seed"])
    if _absent(dataset):
        return None
    return read(dataset.name, dataset.files, dataset.options, settings.config["min_coverage"])


def _absent(dataset: Dataset) -> list[str]:
    return [path for path in dataset.files.values() if not Path(path).exists()]

import re
import time
from pathlib import Path

from graphmotif.homology.aligners import ALIGNERS
from graphmotif.homology.stores import HIT_STORES
from graphmotif.pipeline.bundles import stem
from graphmotif.pipeline.job_sizes import batch_minutes, minutes, scaled
from graphmotif.pipeline.locks import note_owner
from graphmotif.pipeline.lost_pairs import go_on_without_lost_pairs, incompleteness
from graphmotif.pipeline.messages import print_errors, print_summary
from graphmotif.pipeline.plan import COMPARISON, CONSERVATION
from graphmotif.pipeline.schedule import SOLVED, TESTED, read_schedule
from graphmotif.pipeline.startup import start
from graphmotif.records import plain

# Reads config/config.yaml unless the config given names its own sheets.
plan = start(workflow, config)
settings = plan.settings
RESULTS, WORK, LOGS = plan.results, plan.work, plan.logs
STARTED = time.time()
TOOLS = "../../envs/aligners.yaml"


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    species=one_of(settings.species),
    network=one_of(settings.networks),
    remote=one_of(settings.remotes),
    analysis="comparison|conservation",
    aligner=one_of(ALIGNERS),
    half="search|others",
    chunk=r"\d+",
    bundle=r"[\w+-]+",
    batch=r"[\w-]+",


def verbatim(value):
    """A parameter whose braces Snakemake must not take for wildcards."""
    return lambda wildcards: value


def network_files(wildcards):
    return plan.inputs.files(settings.networks[wildcards.network])


def species_files(wildcards):
    return plan.inputs.files(settings.species[wildcards.species])


def holding(files):
    """The input of a rule whose job reads `files(wildcards)`, of which some lie in folders."""
    return lambda wildcards: plan.outputs_holding(files(wildcards))


def located(files):
    return lambda wildcards: plan.located(files(wildcards))


def searched_pairs(wildcards):
    return [(species, wildcards.network) for species in plan.searchers(wildcards.network)]


def hit_sources(wildcards):
    pairs = plan.hit_bundles[wildcards.bundle]
    return {stem(pair): plan.hit_sources(wildcards.aligner, pair) for pair in pairs}


def supplied_tables(wildcards):
    pairs = plan.hit_bundles[wildcards.bundle]
    return {stem(pair): plan.tables[pair] for pair in pairs if pair in plan.tables}


def collected_hits(wildcards):
    return [plan.hit_file(wildcards.aligner, pair, "hits.tsv") for pair in plan.hit_pairs]


def homologue_sources(wildcards):
    pairs = plan.homologue_bundles[wildcards.bundle]
    return {stem(pair): plan.homologue_sources(pair) for pair in pairs}


def screen_sources(wildcards):
    pairs = plan.screen_bundles[wildcards.analysis][wildcards.bundle]
    return {stem(pair): plan.pair_files(wildcards.analysis, pair) for pair in pairs}


def schedule_sources(wildcards):
    return plan.batch_sources(wildcards.analysis)


def schedule_of(analysis):
    return read_schedule(plan.locate(plan.schedule(analysis)))


def batch_files(analysis):
    """All that a batch reads. Its name stands for the content of the hits and the screening."""
    return lambda wildcards: schedule_of(analysis).files_of(wildcards.batch)


def batch_inputs(analysis):
    def files(wildcards):
        parts = schedule_of(analysis).batches[wildcards.batch]
        return plan.outputs_holding([plan.prepared(plan.pair_named[one.pair]) for one in parts])

    return files


def batch_complexes(analysis):
    return lambda wildcards: schedule_of(analysis).complexes_in(wildcards.batch)


def batches(analysis):
    def outputs(wildcards):
        checkpoints.schedule.get(analysis=analysis)  # Snakemake comes back once it has run
        names = schedule_of(analysis).batches
        return [f"{folder}/{name}" for folder in plan.batch_folders(analysis) for name in names]

    return outputs


def gathered_files(analysis):
    return {
        "screenings": plan.all_screened(analysis, "screening.json"),
        "members": plan.all_screened(analysis, "members.json"),
        "networks": [plan.network_file(network, "proteins.json") for network in settings.networks],
    }


def with_batches(analysis):
    """All the files that an analysis' tables are made from."""
    folder = plan.locate(plan.batch_folders(analysis)[-1])
    return lambda wildcards: [
        plan.located(gathered_files(analysis)),
        map(str, Path(folder).glob("*/*.json")),
    ]


def reported_files(wildcards):
    return {analysis: plan.gathered(analysis) for analysis in plan.analyses} | {
        "members": plan.all_screened(plan.analyses[-1], "members.json"),
        "species_proteomes": [plan.species_file(key, "proteome.json") for key in settings.species],
        "target_proteomes": [plan.network_file(key, "proteome.json") for key in settings.networks],
        **plan.provenance_files(),
    }


def before_batches(wildcards):
    """An output of each job from reading the inputs to the schedules."""
    files = plan.input_reports()
    for aligner in plan.aligners:
        files += [plan.chunks(aligner, network) for network in settings.networks]
        files += [plan.hit_file(aligner, pair, "hits.tsv") for pair in plan.hit_pairs]
    files += plan.all_homologues()
    for analysis in plan.analyses:
        files += [plan.all_screened(analysis, "screening.json"), plan.schedule(analysis)]
    return plan.outputs_holding(files)


def from_batches(wildcards):
    """An output of each job from the batches to the tables."""
    return [
        file
        for analysis in plan.analyses
        for file in (*batches(analysis)(wildcards), plan.gathered(analysis))
    ]

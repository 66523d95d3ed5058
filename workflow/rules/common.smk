import re
import time

from graphmotif.pipeline.closing import print_errors, print_summary
from graphmotif.pipeline.plan import input_files, plan_or_exit, without_braces
from graphmotif.pipeline.resources import batch_minutes, minutes, scaled

# Reads config/config.yaml unless the config given names its own sheets.
plan = plan_or_exit(config)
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
    aligner="blastp|diamond",
    half="search|others",
    chunk=r"\d+",
    first=r"\d+",
    last=r"\d+",


def verbatim(value):
    """A parameter whose braces Snakemake must not take for wildcards."""
    return lambda wildcards: value


def hit_sources(wildcards):
    files = plan.prepared(wildcards.species, wildcards.network)
    if supplied := settings.supplied_hits(wildcards.species, wildcards.network):
        return files | {"supplied": without_braces(supplied)}
    # Chunks are rewritten when another species is added, which changes nothing for this pair.
    chunks = plan.chunks(wildcards.aligner, wildcards.network)
    return files | {"chunks": [ancient(chunk) for chunk in chunks]}


def batch_files(analysis):
    def files(wildcards):
        pair = (analysis, wildcards.species, wildcards.network)
        return plan.pair_files(*pair) | {"screening": plan.screening(*pair)}

    return files


def screenings(analysis):
    return [plan.screening(analysis, *pair) for pair in settings.pairs]


def batches(analysis):
    def files(wildcards):
        screened = [
            checkpoints.screen.get(analysis=analysis, species=species, network=network).output[0]
            for species, network in settings.pairs
        ]
        return [batch for path in screened for batch in plan.batches(analysis, path)]

    return files

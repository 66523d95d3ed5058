import re
import time

from graphmotif.homology.aligners import ALIGNERS
from graphmotif.homology.stores import HIT_STORES
from graphmotif.pipeline.closing import print_errors, print_summary
from graphmotif.pipeline.locks import note_owner
from graphmotif.pipeline.lost_pairs import go_on_without_lost_pairs, incompleteness
from graphmotif.pipeline.plan import COMPARISON, CONSERVATION
from graphmotif.pipeline.resources import batch_minutes, minutes, scaled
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
    first=r"\d+",
    last=r"\d+",


def verbatim(value):
    """A parameter whose braces Snakemake must not take for wildcards."""
    return lambda wildcards: value


def network_files(wildcards):
    return plan.inputs.files(settings.networks[wildcards.network])


def species_files(wildcards):
    return plan.inputs.files(settings.species[wildcards.species])


def supplied_files(wildcards):
    table = settings.supplied_hits(wildcards.species, wildcards.network)
    return {"table": table} if table else {}


def supplied_stamp(wildcards):
    return {"stamp": plan.inputs.stamp(table) for table in supplied_files(wildcards).values()}


def hit_sources(wildcards):
    files = plan.prepared(wildcards.species, wildcards.network)
    if stamp := supplied_stamp(wildcards):
        return files | stamp
    # Chunks are rewritten when another species is added, which changes nothing for this pair.
    chunks = plan.chunks(wildcards.aligner, wildcards.network)
    return files | {"chunks": [ancient(chunk) for chunk in chunks]}


def homologue_sources(wildcards):
    species, network = wildcards.species, wildcards.network
    files = plan.prepared(species, network) | {
        "species_proteome": plan.species_file(species, "proteome.json"),
        "target_proteome": plan.network_file(network, "proteome.json"),
    }
    return files | supplied_stamp(wildcards)


def search_threads(wildcards):
    return plan.search_threads(wildcards.species, wildcards.network)


def batch_files(analysis):
    def files(wildcards):
        pair = (analysis, wildcards.species, wildcards.network)
        return plan.pair_files(*pair) | {"screening": plan.screening(*pair)}

    return files


def screenings(analysis):
    return [plan.screening(analysis, *pair) for pair in plan.pairs(analysis)]


def batches(analysis):
    def files(wildcards):
        for species, network in plan.pairs(analysis):  # Snakemake comes back once these have run
            checkpoints.screen.get(analysis=analysis, species=species, network=network)
        return [batch for pair in plan.pairs(analysis) for batch in plan.batches(analysis, *pair)]

    return files


def files_with_warnings(wildcards):
    """An output of each job whose warnings belong in the report."""
    files = plan.input_reports()
    files += [
        plan.hit_report(aligner, *pair)
        for aligner in plan.aligners
        for pair in plan.pairs(COMPARISON)
    ]
    files += plan.all_homologues()
    for analysis in plan.analyses:
        files += [*screenings(analysis), *batches(analysis)(wildcards), plan.gathered(analysis)]
    return list(dict.fromkeys(files))

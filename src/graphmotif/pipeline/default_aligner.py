"""Which aligner a run uses when its config names none."""

from __future__ import annotations

from pathlib import Path

from graphmotif.config.datasets import slug
from graphmotif.errors import InputError
from graphmotif.files import write_text
from graphmotif.homology.aligners import DEFAULT, FALLBACK
from graphmotif.homology.programs import has_blast
from graphmotif.homology.stores import HIT_STORES, Stores, blastp_stores
from graphmotif.pipeline.plan import Plan
from graphmotif.pipeline.stamps import STAMPS
from graphmotif.readers.inputs import read_network_input


def choose_default(plan: Plan, uses_conda: bool = False) -> str:
    """BLASTp, unless it is missing and the run has to search from scratch.

    A run that has hits of BLASTp stays with it, and so needs BLAST+ only for new sequences. The
    scores of two aligners cannot be compared, so they are never mixed.
    """
    searched = [network for network in plan.settings.networks if plan.searchers(network)]
    if plan.config["aligner"] or not searched or uses_conda or has_blast():
        return DEFAULT
    chunks = (chunk for network in searched for chunk in plan.chunks(DEFAULT, network))
    if any(Path(plan.locate(chunk)).exists() for chunk in chunks):
        return DEFAULT
    return DEFAULT if any(_has_blastp_store(plan, network) for network in searched) else FALLBACK


def note_default(plan: Plan) -> None:
    """Jobs on a cluster read this note, as their nodes may have other programs than this host."""
    if plan.default_aligner == DEFAULT:
        _note(plan).unlink(missing_ok=True)
    else:
        write_text(_note(plan), f"{plan.default_aligner}\n")


def noted_default(plan: Plan) -> str:
    return _note(plan).read_text().strip() if _note(plan).exists() else DEFAULT


def _note(plan: Plan) -> Path:
    return Path(plan.locate(f"{STAMPS}/aligner/{slug(plan.config['name'])}.txt"))


def _has_blastp_store(plan: Plan, network: str) -> bool:
    root, evalue = Path(plan.locate(HIT_STORES)), plan.config["evalue"]
    if not blastp_stores(root, evalue):
        return False
    dataset = plan.settings.networks[network]
    try:
        read = read_network_input(dataset.name, plan.inputs.files(dataset), dataset.options, 0)
    except (InputError, OSError):  # it is not downloaded yet, or its own job will name the fault
        return False
    subjects = list(read.proteins.sequences.values())
    return Stores(root, subjects, evalue).blastp_hits(()) is not None

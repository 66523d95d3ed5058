"""The homologues from which matches by evidence are made, for a run and for a query alike.

Whole proteomes are searched if there are two, unless the user's own hits take their place.
"""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from graphmotif.homology.aligners import FALLBACK_WARNING
from graphmotif.homology.proteomes import ProteomeSearch
from graphmotif.homology.supplied import Listed, SuppliedHits
from graphmotif.readers.complexes.complex import Complex, proteins_in
from graphmotif.readers.prepared import load_complex_list, load_proteins, load_proteome
from graphmotif.readers.proteins.proteome import Proteins, Proteome
from graphmotif.records import Homologues, load, save

MOSTLY_MEMBERS = 0.9  # of a FASTA's proteins
NO_SEARCH = (
    "homologues were taken from a supplied table, and no sequences were searched. Such a table "
    "cannot show diverged subunits, nor any protein that it leaves out, for which a paralogue may "
    "then stand in. To find those, give both FASTA files, and no table or one of orthologues"
)
MEMBERS_ALONE = (
    "the FASTA of {} holds hardly more than the members, so a hit counts as reciprocal even if its "
    "protein is closer to another protein of their species, and scores may be too high. Give the "
    "whole species' FASTA to check that"
)
logger = logging.getLogger(__name__)


def find_homologues(
    complexes: Sequence[Complex],
    species: tuple[Proteins, Proteome],
    target: tuple[Proteins, Proteome],
    table: SuppliedHits | Listed | None,
    search: ProteomeSearch,
    evalue: float | None,
) -> Homologues:
    """`evalue` is the largest that the search may give."""
    (members, own), (network, other) = species, target
    table = table.listed() if isinstance(table, SuppliedHits) else table
    listed = table.of_members if table else []
    has_proteomes = bool(own.sequences and other.sequences) and (not table or table.is_orthology)
    wanted = set(proteins_in(complexes)) - {hit.query for hit in listed}
    found = search.homologues(wanted, own, other, evalue) if has_proteomes else []
    found += [*listed, *(table.of_others if table else ())]
    outside = sorted({one.subject for one in found} - network.listed)
    warnings = [] if has_proteomes else [NO_SEARCH]
    if search.versions and len(set(own.main_isoform.values())) > MOSTLY_MEMBERS * len(
        own.sequences
    ):
        warnings.append(MEMBERS_ALONE.format(members.name))
    if search.versions and search.is_fallback:
        warnings.append(FALLBACK_WARNING)
    return Homologues(
        found,
        {protein: other.gene_names.get(protein) for protein in outside},
        has_proteomes,
        table.unsearched if table else [],
        sorted(search.versions),
        warnings,
    )


def write_homologues(
    files: Mapping[str, str], settings: Mapping[str, Any], threads: int, folder: Path
) -> None:
    """`settings` are those of the rule `homologues`."""
    complexes = load_complex_list(files["complexes"])
    members, network = load_proteins(files["members"]), load_proteins(files["network"])
    table = load(files["listed"], Listed) if "listed" in files else None
    found = find_homologues(
        [one for one in complexes if len(one.multiset()) >= settings["min_size"]],
        (members, load_proteome(files["species_proteome"])),
        (network, load_proteome(files["target_proteome"])),
        table,
        ProteomeSearch(settings["aligner"], Path(settings["stores"]), threads),
        settings["evalue"],
    )
    for warning in found.warnings:
        logger.warning("%s", warning)
    save(folder / "homologues.json", found)

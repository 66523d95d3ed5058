"""Matching an organism, given by name or NCBI taxon, with the labels that databases use."""

from __future__ import annotations

import re
from dataclasses import dataclass

from graphmotif.readers.cells import column_name

# Taxa of the species and its reference strains, scientific name, other names.
# Any other organism is matched by the very taxon or name that the user gives.
KNOWN = [
    ("9606", "homo_sapiens", "human"),
    ("10090", "mus_musculus", "mouse"),
    ("10116", "rattus_norvegicus", "rat"),
    ("9913", "bos_taurus", "bovine cow cattle"),
    ("7227", "drosophila_melanogaster", "fly fruit_fly drosophila drome"),
    ("4932 559292", "saccharomyces_cerevisiae", "yeast baker_s_yeast budding_yeast"),
    ("4896 284812", "schizosaccharomyces_pombe", "fission_yeast schpo"),
    ("6239", "caenorhabditis_elegans", "worm caeel"),
    ("7955", "danio_rerio", "zebrafish danre"),
    ("3702", "arabidopsis_thaliana", "arabidopsis arath"),
    ("562 83333 511145 316407", "escherichia_coli", "ecoli"),
    ("9615", "canis_lupus_familiaris", "dog canis_familiaris"),
    ("9823", "sus_scrofa", "pig"),
    ("9986", "oryctolagus_cuniculus", "rabbit"),
    ("9031", "gallus_gallus", "chicken chick"),
    ("8355", "xenopus_laevis", "xenla"),
]


@dataclass(frozen=True)
class Organism:
    given: str
    labels: frozenset[str]

    def matches(self, label: str) -> bool:
        """Whether a taxon or name, perhaps with a strain after it, is this organism."""
        if label.isdecimal():
            return label in self.labels
        name = column_name(label.removesuffix(".0"))
        # A single word takes no suffix: "Human herpesvirus" is not human.
        return name in self.labels or any(
            "_" in own and name.startswith(own + "_") for own in self.labels
        )


def taxon_of(name: str) -> int | None:
    """The NCBI taxon of a model organism's species, or None for an unfamiliar name."""
    organism = find_organism(name)
    if organism is None:
        return None
    if (given := _plain_name(name)).isdecimal():
        return int(given)
    species = (taxa.split()[0] for taxa, _, _ in KNOWN)
    return next((int(taxon) for taxon in species if taxon in organism.labels), None)


def _plain_name(given: str | int | None) -> str:
    name = column_name("" if given is None else str(given).removesuffix(".0"))
    return re.sub(r"^(ncbi)?(taxid|taxon|txid)_?(?=\d)", "", name)


def find_organism(given: str | int | None) -> Organism | None:
    """None and the empty string stand for any organism."""
    name = _plain_name(given)
    if not name:
        return None
    for taxa, scientific, others in KNOWN:
        abbreviated = re.sub(r"(?<=^.)[a-z]+", "", scientific)
        labels = {*taxa.split(), scientific, abbreviated, *others.split()}
        organism = Organism(str(given), frozenset(labels))
        if organism.matches(name):
            return organism
    return Organism(str(given), frozenset({name}))

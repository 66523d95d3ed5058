"""What makes real networks hard, added to a simulation so that the verdicts can be checked.

None of these complexes has an exact match. Some are conserved all the same, and some are not.
"""

from __future__ import annotations

import random
from collections.abc import Iterable
from itertools import combinations, zip_longest
from string import ascii_lowercase

from graphmotif.sources.simulation import (
    FAMILY_DIVERGENCE,
    PLANTED_SCORE,
    SPECIES_DIVERGENCE,
    Fate,
    Simulation,
    mutated,
    random_protein,
)

HUB = "hsp70"  # like a chaperone, it touches much of the network
HUB_PARTNERS = 120
RANDOM_QUERIES, RANDOM_SIZE = 6, 5
FAINT_DIVERGENCE, SIBLING_DIVERGENCE = 0.55, 0.6

ONLY_HUB = Fate("only hub", insertions=1)  # nothing but the hub joins its members
SPLIT = Fate("split", insertions=1)  # the network lacks the edges between its two halves
DIVERGED = Fate("diverged", deletions=1)  # one subunit is there, but changed beyond recognition
FAINT = Fate("faint", deletions=1)  # only the deep search and its edges reveal one subunit
UNLISTED = Fate("outside", None, None)  # the network lacks one subunit, and has its paralogue
SIBLING = Fate("paralogous", None, None)  # the network has only a related complex
RANDOM = Fate("random", None, None)


def add_hard_cases(simulation: Simulation, seed: int) -> None:
    planter = _Planter(simulation, random.Random(f"hard cases {seed}"))
    planter.add_gene(HUB)
    planter.join((HUB, gene) for gene in planter.rng.sample(planter.background, HUB_PARTNERS))

    for size in (5, 7):
        planter.join((HUB, gene) for gene in planter.add_complex(size, ONLY_HUB))

    genes = planter.add_complex(8, SPLIT)
    for half in (genes[:4], genes[4:]):
        planter.join([*combinations(half, 2), (HUB, half[0])])

    genes = planter.add_complex(7, DIVERGED)
    planter.join([*combinations(genes, 2), (HUB, genes[0])])
    for species in simulation.species.values():
        species.sequences[genes[-1]] = random_protein(planter.rng)

    for _ in range(RANDOM_QUERIES):
        planter.list_complex(planter.rng.sample(planter.background, RANDOM_SIZE), RANDOM)

    genes = planter.add_complex(6, FAINT)
    planter.join([*combinations(genes, 2), (HUB, genes[0])])
    planter.add_gene(genes[-1], FAINT_DIVERGENCE)

    genes = planter.add_complex(5, UNLISTED)
    planter.join([*combinations(genes[:-1], 2), (f"{genes[-1]}_2", planter.background[-1])])
    for species in planter.networks:
        copy = mutated(species.sequences[genes[-1]], FAMILY_DIVERGENCE, planter.rng)
        species.sequences[f"{genes[-1]}_2"] = copy

    planter.add_paralogous_complex(5)


class _Planter:
    """Adds the same genes and edges to every species."""

    def __init__(self, simulation: Simulation, rng: random.Random) -> None:
        self._simulation, self.rng = simulation, rng
        self.networks = [one for one in simulation.species.values() if one.edges]
        self.background = [gene for gene in self.networks[0].sequences if gene.startswith("bkg")]

    def add_gene(self, gene: str, divergence: float = SPECIES_DIVERGENCE) -> None:
        ancestor = random_protein(self.rng)
        for species in self._simulation.species.values():
            species.sequences[gene] = mutated(ancestor, divergence, self.rng)

    def add_complex(self, size: int, fate: Fate) -> list[str]:
        number = len(self._simulation.complexes) + 1
        genes = [f"cpx{number}{letter}" for letter in ascii_lowercase[:size]]
        for gene in genes:
            self.add_gene(gene)
        self.list_complex(genes, fate)
        return genes

    def add_paralogous_complex(self, size: int) -> None:
        """As the COP9 signalosome is to the proteasome's lid, which here is in no list."""
        lid = [f"lid{number}" for number in range(1, size)]
        for gene in lid:
            self.add_gene(gene)
        self.join(combinations(lid, 2))
        genes = self.add_complex(size, SIBLING)
        for species in self._simulation.species.values():
            for gene, old in zip_longest(genes, lid):
                if species.edges:
                    del species.sequences[gene]
                elif old:
                    species.sequences[gene] = mutated(
                        species.sequences[old], SIBLING_DIVERGENCE, self.rng
                    )

    def list_complex(self, genes: list[str], fate: Fate) -> None:
        complex_id = f"C{len(self._simulation.complexes) + 1:02}"
        self._simulation.complexes[complex_id] = genes
        for network in self.networks:
            network.fates[complex_id] = fate

    def join(self, pairs: Iterable[tuple[str, str]]) -> None:
        for pair in pairs:
            for network in self.networks:
                network.edges[pair] = round(self.rng.uniform(PLANTED_SCORE, 0.999), 3)

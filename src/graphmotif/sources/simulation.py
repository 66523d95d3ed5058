"""Simulating related species, with complexes planted in their networks so the answers are known.

All species descend from one set of random protein families and list the same complexes. What
differs between networks is how the members of each complex are wired.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count, pairwise
from string import ascii_lowercase

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
LENGTHS = (120, 220)
# Shares of residues redrawn. Homologues stay far above BLAST's threshold, and each protein
# stays closer to its own family than to the one that its family was duplicated from.
SPECIES_DIVERGENCE = 0.15
PARALOGUE_DIVERGENCE = 0.15
FAMILY_DIVERGENCE = 0.5

COMPLEX_SIZES = (4, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 8, 8, 9, 9, 12, 14, 2, 3, 3)
SMALLEST_QUERY = 4
BACKGROUND_PROTEINS = 250
# Planted edges score at least this, so the answers hold under any filter up to it.
PLANTED_SCORE = 0.9
LOWEST_SCORE = 0.15


@dataclass(frozen=True)
class Fate:
    """What became of a complex in a network, and what its best match needs."""

    planted: str
    insertions: int | None = 0
    deletions: int | None = 0


CONSERVED = Fate("conserved")
BROKEN = Fate("broken", insertions=1)
ABSENT = Fate("absent", None, None)
SMALL = Fate("small")
# Each network goes round this list from its own start.
_FATES = (
    CONSERVED,
    Fate("gapped", insertions=1),
    CONSERVED,
    ABSENT,
    Fate("gapped", deletions=1),
    CONSERVED,
    BROKEN,
    CONSERVED,
    Fate("gapped", insertions=2),
    BROKEN,
)


@dataclass
class Species:
    """Proteins go by gene name. `edges` and `fates` are empty for a species without a network."""

    sequences: dict[str, str] = field(default_factory=dict)
    edges: dict[tuple[str, str], float] = field(default_factory=dict)
    fates: dict[str, Fate] = field(default_factory=dict)


@dataclass(frozen=True)
class Simulation:
    """`complexes` gives the genes of each complex, which a species lists if it has them."""

    complexes: dict[str, list[str]]
    species: dict[str, Species]

    def truth(self) -> list[tuple[str, str, str, Fate]]:
        """Species, network, complex and fate, for every species in every network but its own."""
        return [
            (name, network, complex_id, fate)
            for name in self.species
            for network, host in self.species.items()
            if network != name
            for complex_id, fate in host.fates.items()
            if complex_id in self.complexes_of(name)
        ]

    def complexes_of(self, species: str) -> dict[str, list[str]]:
        known = self.species[species].sequences.keys()
        return {key: genes for key, genes in self.complexes.items() if known >= set(genes)}


def simulate(species: Sequence[str], networks: Sequence[str], seed: int) -> Simulation:
    """Simulate `species`, with a network for those that are also in `networks`."""
    rng = random.Random(seed)
    complexes = {
        f"C{number:02}": [f"cpx{number}{letter}" for letter in ascii_lowercase[:size]]
        for number, size in enumerate(COMPLEX_SIZES, 1)
    }
    background = [f"bkg{number}" for number in range(1, BACKGROUND_PROTEINS + 1)]
    ancestors = {gene: random_protein(rng) for gene in background}
    for first, second, *others in complexes.values():
        ancestors |= {gene: random_protein(rng) for gene in (first, *others)}
        # Two members are homologous, so that colouring has a best hit to choose.
        ancestors[second] = mutated(ancestors[first], FAMILY_DIVERGENCE, rng)

    simulation = Simulation(complexes, {})
    for name in species:
        descendant = simulation.species[name] = Species(
            {gene: mutated(old, SPECIES_DIVERGENCE, rng) for gene, old in ancestors.items()}
        )
        if name in networks:
            _NetworkBuilder(descendant, rng).build(complexes, background, networks.index(name))
    return simulation


def random_protein(rng: random.Random) -> str:
    return "M" + "".join(rng.choices(AMINO_ACIDS, k=rng.randint(*LENGTHS)))


def mutated(sequence: str, share: float, rng: random.Random) -> str:
    residues = list(sequence)
    for position in rng.sample(range(1, len(residues)), round(share * len(residues))):
        residues[position] = rng.choice(AMINO_ACIDS)
    return "".join(residues)


@dataclass
class _NetworkBuilder:
    species: Species
    rng: random.Random
    # A background protein is listed once per edge, so drawing from here grows hubs.
    edge_ends: list[str] = field(default_factory=list)

    def build(self, complexes: dict[str, list[str]], background: list[str], start: int) -> None:
        self.edge_ends.append(background[0])
        for gene in background[1:]:
            self.edge_ends += [gene] * self._attach_to_background(gene, 3)
        for turn, (complex_id, genes) in enumerate(complexes.items(), start):
            fate = SMALL if len(genes) < SMALLEST_QUERY else _FATES[turn % len(_FATES)]
            self.species.fates[complex_id] = fate
            for gene in self._plant(genes, fate):
                self._attach_to_background(gene, 2)

    def _plant(self, genes: list[str], fate: Fate) -> list[str]:
        """Wire a complex, and return the proteins that may also touch the background."""
        if fate == ABSENT:
            return []
        if not fate.insertions:
            return self._cluster(genes[: len(genes) - (fate.deletions or 0)])
        left, right = genes[: len(genes) // 2], genes[len(genes) // 2 :]
        if fate == BROKEN:
            # The halves meet only through two copies of one gene, and a match may use just one.
            right = [self._paralogue(left[-1]), *right]
            linkers = []
        else:
            linkers = [f"{left[-1]}_link{number + 1}" for number in range(fate.insertions)]
            self.species.sequences |= {gene: random_protein(self.rng) for gene in linkers}
        for one, other in pairwise([left[-1], *linkers, right[0]]):
            self._join(one, other, PLANTED_SCORE)
        # The right half stays off the background, where a hub would be a shorter way across.
        self._cluster(right)
        return self._cluster(left)

    def _cluster(self, genes: list[str]) -> list[str]:
        """Connect `genes` among themselves, then hang paralogues on them."""
        paralogues = [self._paralogue(gene) for gene in genes if self.rng.random() < 0.6]
        proteins = genes + paralogues
        for position, protein in enumerate(proteins[1:], 1):
            for partner in self.rng.choices(proteins[:position], k=self.rng.randint(1, 3)):
                self._join(protein, partner, PLANTED_SCORE)
        return proteins

    def _paralogue(self, gene: str) -> str:
        sequences = self.species.sequences
        family = gene.partition("_")[0]
        name = next(copy for n in count(2) if (copy := f"{family}_{n}") not in sequences)
        sequences[name] = mutated(sequences[family], PARALOGUE_DIVERGENCE, self.rng)
        return name

    def _attach_to_background(self, gene: str, draws: int) -> int:
        """Join `gene` to up to `draws` background proteins, and return to how many."""
        partners = list(dict.fromkeys(self.rng.choices(self.edge_ends, k=draws)))
        for partner in partners:
            self._join(gene, partner, LOWEST_SCORE)
        self.edge_ends += partners
        return len(partners)

    def _join(self, one: str, other: str, lowest_score: float) -> None:
        self.species.edges[one, other] = round(self.rng.uniform(lowest_score, 0.999), 3)

"""The offline example: simulated species, with complexes planted so that the answers are known.

All species descend from one set of random protein families and list the same complexes. What
differs between networks is how the members of each complex are wired.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, count, pairwise, zip_longest
from pathlib import Path
from string import ascii_lowercase

from graphmotif.files import StrPath, write_fasta, write_text

SPECIES = ("alpha", "beta", "gamma")
NETWORKS = ("alpha", "beta")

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

HUB = "hsp70"  # like a chaperone, it touches much of the network
HUB_PARTNERS = 120
RANDOM_QUERIES, RANDOM_SIZE = 6, 5
FAINT_DIVERGENCE, SIBLING_DIVERGENCE = 0.55, 0.6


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


# The fates of the hard cases.
ONLY_HUB = Fate("only hub", insertions=1)  # nothing but the hub joins its members
SPLIT = Fate("split", insertions=1)  # the network lacks the edges between its two halves
DIVERGED = Fate("diverged", deletions=1)  # one subunit is there, but changed beyond recognition
FAINT = Fate("faint", deletions=1)  # only the deep search and its edges reveal one subunit
UNLISTED = Fate("outside", None, None)  # the network lacks one subunit, and has its paralogue
SIBLING = Fate("paralogous", None, None)  # the network has only a related complex
RANDOM = Fate("random", None, None)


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


def write_example(folder: StrPath, seed: int) -> None:
    """Write each species' FASTA, complexes and network, and the known answers in `truth.tsv`."""
    simulation = simulate(SPECIES, NETWORKS, seed)
    _add_hard_cases(simulation, seed)
    for name in SPECIES:
        _write_species(Path(folder), name, simulation, seed)
    _write_table(
        Path(folder) / "truth.tsv",
        ("species", "network", "complex", "planted", "insertions", "deletions"),
        (
            (*pair, fate.planted, fate.insertions, fate.deletions)
            for *pair, fate in simulation.truth()
        ),
        seed,
    )


def _write_species(folder: Path, name: str, simulation: Simulation, seed: int) -> None:
    species = simulation.species[name]
    ids = {gene: f"{name.upper()}{number:04}" for number, gene in enumerate(species.sequences, 1)}
    records = (
        (f"{ids[gene]} GN={gene} synthetic", sequence)
        for gene, sequence in species.sequences.items()
    )
    write_fasta(folder / f"{name}.fasta", records)
    _write_table(
        folder / f"{name}.complexes.tsv",
        ("complex_id", "name", "members"),
        (
            (complex_id, f"Synthetic complex {complex_id}", ";".join(ids[gene] for gene in genes))
            for complex_id, genes in simulation.complexes_of(name).items()
        ),
        seed,
    )
    if species.edges:
        _write_table(
            folder / f"{name}.network.tsv",
            ("protein_a", "protein_b", "score"),
            ((ids[one], ids[other], score) for (one, other), score in species.edges.items()),
            seed,
        )


def _write_table(
    path: Path, header: Sequence[str], rows: Iterable[Sequence[object]], seed: int
) -> None:
    lines = [f"# Synthetic data from seed {seed}: these are not real proteins.", "\t".join(header)]
    lines += ["\t".join("" if cell is None else str(cell) for cell in row) for row in rows]
    write_text(path, "\n".join(lines) + "\n")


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
            _Wiring(descendant, rng).build(complexes, background, networks.index(name))
    return simulation


def random_protein(rng: random.Random) -> str:
    return "M" + "".join(rng.choices(AMINO_ACIDS, k=rng.randint(*LENGTHS)))


def mutated(sequence: str, share: float, rng: random.Random) -> str:
    residues = list(sequence)
    for position in rng.sample(range(1, len(residues)), round(share * len(residues))):
        residues[position] = rng.choice(AMINO_ACIDS)
    return "".join(residues)


@dataclass
class _Wiring:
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


def _add_hard_cases(simulation: Simulation, seed: int) -> None:
    """Add what makes real networks hard, so that the verdicts can be checked.

    None of these complexes has an exact match. Some are conserved all the same, and some are not.
    """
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

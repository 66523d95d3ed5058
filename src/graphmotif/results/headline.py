"""The answer in a few numbers: the subunits that each species has, and its network's support."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from graphmotif.conservation.verdicts import ALL, CONSERVED, MOST
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.results.findings import Finding, variant_groups
from graphmotif.results.legend import OF_SHARES, OF_VERDICTS, share_of
from graphmotif.results.methods import Run


@dataclass(frozen=True)
class NetworkCounts:
    """Only complexes within the size range count, and variants once, with their best answers."""

    network: str
    shares: Counter[str]
    verdicts: Counter[str]
    by_species: dict[str, tuple[int, int]]  # conserved, and all
    by_chance: int  # of as many random queries, no more are expected to pass
    conserved_variants: int  # each counted by itself, as in the tables
    on_one_edge: int
    coverage: str  # a sentence, or "" without a proteome

    @property
    def total(self) -> int:
        return self.verdicts.total()

    @property
    def with_most(self) -> int:
        return self.shares[ALL] + self.shares[MOST]

    @property
    def conserved(self) -> int:
        return self.verdicts[CONSERVED]

    @property
    def remarks(self) -> str:
        if not self.conserved:
            return ""
        variants = f" Counting every variant, there are {self.conserved_variants:,}."
        return (
            f"Resting on one interaction: {self.on_one_edge:,}; expected by chance: at most "
            f"{self.by_chance:,}.{variants if self.conserved_variants > self.conserved else ''}"
        )


def count_by_network(findings: Iterable[Finding], run: Run) -> list[NetworkCounts]:
    in_network: dict[str, list[Finding]] = defaultdict(list)
    for one in findings:
        if one.is_in_range:
            in_network[one.case.network].append(one)
    return [_counts(name, in_network[name], run) for name in run.networks if name in in_network]


def _counts(network: str, findings: Sequence[Finding], run: Run) -> NetworkCounts:
    groups = variant_groups(findings)
    shares, verdicts = list(OF_SHARES), list(OF_VERDICTS)
    best = [min(group, key=lambda one: verdicts.index(one.verdict)) for group in groups]
    conserved = [one for one in best if one.verdict == CONSERVED]
    conserved_of = Counter(one.case.species for one in conserved)
    totals = Counter(one.case.species for one in best)
    return NetworkCounts(
        network,
        Counter(min(map(share_of, group), key=shares.index) for group in groups),
        Counter(one.verdict for one in best),
        {species: (conserved_of[species], total) for species, total in totals.items()},
        _expected_by_chance(findings),
        sum(one.verdict == CONSERVED for one in findings),
        sum(one.edges == 1 for one in conserved),
        _coverage(run.target_proteomes.get(network, Proteome())),
    )


def _expected_by_chance(findings: Iterable[Finding]) -> int:
    """A random query reaches a p-value with at most that chance, and must then also score well."""
    tested: Counter[str] = Counter()
    weakest: dict[str, float] = defaultdict(float)
    for one in findings:
        if one.p_value is not None:
            tested[one.case.species] += 1
            if one.verdict == CONSERVED:
                weakest[one.case.species] = max(weakest[one.case.species], one.p_value)
    return math.ceil(sum(tested[species] * p_value for species, p_value in weakest.items()))


def _coverage(proteome: Proteome) -> str:
    inside, total = len(set(proteome.main_isoform.values())), len(proteome.sequences)
    if not inside:
        return ""
    if inside == total:  # such a FASTA is seldom a whole proteome
        return (
            f"All {total:,} proteins with a sequence are in the network; no others were searched."
        )
    return f"The network covers {100 * inside // total}% of the proteome's {total:,} proteins."

"""Whether each member gets the right protein, between whole proteomes.

    python -m benchmarks.subunits DIR [--aligner NAME] [--fit]

Complex Portal's complexes of human are sought in yeast and in E. coli, and those of yeast in human.
Searches are stored as `graphmotif query` stores them. docs/conservation.md defines the measures.
"""

from __future__ import annotations

import argparse
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit, logit

from benchmarks.orthology import Answer, Key, describe, reciprocal_hits
from graphmotif.conservation import model as model_module
from graphmotif.conservation import verdicts
from graphmotif.conservation.analysis import analyse, best_selection
from graphmotif.conservation.model import Model, Pairing
from graphmotif.conservation.query_inputs import query_config
from graphmotif.homology.network_hits import default_stores
from graphmotif.homology.proteome_search import ProteomeSearch, find_homologues
from graphmotif.instances.coloring import Pair, Policy
from graphmotif.readers import inputs
from graphmotif.readers.complexes.complex import Complex
from graphmotif.records import ConservationCase, Homologues
from graphmotif.solvers.control import Control, usable_cores

FILES = {  # the FASTA, the complexes and the network
    "human": ("human_swissprot2025", "complexportal_9606", "human_intact2023"),
    "yeast": ("yeast_uniprot", "complexportal_559292", "yeast_intact2013"),
    "ecoli": ("ecoli_uniprot", "ecoli_complexportal2022", "ecoli_screens"),
}
SETTINGS = query_config({}, top=1)["conservation"] | {"seed": 1}
WEIGHTS = model_module.SEQUENCE_WEIGHTS, model_module.CONTEXT_WEIGHTS
RIDGE = 0.3
EXAMPLES = {"CCT2", "CDC20", "NDC80"}  # genes of the complexes that the manual's limits name
Cases = Sequence[ConservationCase]


@cache
def read(data: Path, species: str) -> tuple[inputs.Input[Any], inputs.Input[Any]]:
    fasta, complexes, network = FILES[species]
    files = {"sequences": f"{data}/sequences/{fasta}.fasta.gz"}
    return (
        inputs.read_complexes_input(
            species, files | {"data": f"{data}/complexes/{complexes}.tsv.gz"}, {}, 0
        ),
        inputs.read_network_input(
            species, files | {"data": f"{data}/networks/{network}.tsv.gz"}, {}, 0
        ),
    )


class Study:
    """The complexes of one species in the proteome and the network of another."""

    def __init__(self, data: Path, species: str, target: str, search: ProteomeSearch) -> None:
        self.name = f"{species} in {target}"
        own, (curated, host) = read(data, species)[0], read(data, target)
        self.queries = [one for one in own.data if len(one.members) >= 4]
        proteomes = (own.proteins, own.proteome), (host.proteins, host.proteome)
        found = find_homologues(self.queries, *proteomes, None, search, None)
        sides, edges = (own.proteins, host.proteins), (host.data.edges, host.data.scores)
        self.pair = Pair.for_evidence(*sides, *edges, found)
        self.without_edges = Pair.for_evidence(*sides, host.data.edges[:0], None, found)
        inside = [one for one in found.pairs if one.subject in host.proteins.listed]
        table = Homologues([one for one in inside if one.evalue <= 1e-7], {}, has_proteomes=False)
        self.from_table = Pair.for_evidence(*sides, *edges, table)
        self.curated = [set(one.members) for one in curated.data]
        listed = pd.read_csv(data / "orthologues/human_yeast.tsv.gz", sep="\t").iloc[:, :2]
        rows = listed.to_numpy()[:, :: 1 if species == "human" else -1]
        self.key = Key(set(map(tuple, rows)), self.queries, self.curated)

    def cases(
        self, queries: Sequence[Complex] = (), draws: int = 1, pair: Pair | None = None
    ) -> Cases:
        test = SETTINGS["significance"] | ({"draws": draws} if draws else {})
        settings = SETTINGS | {"significance": test}
        return analyse(Model(pair or self.pair), queries or self.queries, settings).cases

    def tally(self, cases: Cases) -> Counter[str]:
        return self.key.tally({one.case.complex: answer_of(one) for one in cases})

    def random_queries(self) -> list[Complex]:
        """Each complex twice, with random members of which as many have a clear homologue."""
        rng, queries = random.Random(1), []
        pool = [
            m for m in sorted(self.pair.hits_of) if self.pair.hits_of_member(self.queries[0], m)
        ]
        others = sorted(self.pair.hits_of.keys() - set(pool))
        for one in self.queries * 2:
            if (clear := sum(bool(self.pair.hits_of_member(one, m)) for m in one.members)) >= 3:
                members = rng.sample(pool, clear) + rng.sample(others, len(one.members) - clear)
                queries.append(Complex(str(len(queries)), "", tuple(members)))
        return queries

    def examples(self) -> pd.DataFrame:
        """The terms of each candidate pair in each complex, and whether it is listed."""
        model, frames = Model(self.pair), []
        terms = {
            (one.query, one.subject): row
            for found in map(model.homologues, self.pair.hits_of)
            for one, row in zip(found, model_module.sequence_terms(found), strict=True)
        }
        for one in self.queries:
            if (query := self.pair.query(one, Policy.of(SETTINGS))).hits:
                pairs = Pairing(model, query)
                context = pairs.rounds(best_selection(model, query, Control(10))[0])[1]
                keys = [hit[:2] for hit in pairs.hits]
                rows = np.hstack(([terms[key] for key in keys], context))
                frames.append(
                    pd.DataFrame(rows, columns=[*WEIGHTS[0], *WEIGHTS[1]]).assign(pair=keys)
                )
        table = pd.concat(frames, ignore_index=True)
        weight = 1 / table.groupby("pair")["pair"].transform("size")  # so that each counts once
        return table.assign(is_right=table["pair"].isin(self.key.orthologues), weight=weight)


def matched(one: ConservationCase) -> list[Any]:
    return [n for n in one.search.match.nodes if n.role == "matched"] if one.search.match else []


def answer_of(one: ConservationCase) -> Answer:
    pairs = {(node.member_protein, node.protein) for node in matched(one)}
    return Answer(pairs, one.verdict == verdicts.CONSERVED, verdicts.joining_edges(one))


@contextmanager
def weighted(weights: dict[str, float]) -> Iterator[None]:
    first, second = ({name: weights[name] for name in part} for part in WEIGHTS)
    with patch.dict(WEIGHTS[0], first), patch.dict(WEIGHTS[1], second):
        yield


def regression(terms: np.ndarray, examples: pd.DataFrame) -> list[float]:
    is_right, weight = examples["is_right"].to_numpy(), examples["weight"].to_numpy()

    def loss(values: np.ndarray) -> tuple[float, np.ndarray]:
        odds = terms @ values
        total = weight @ (np.logaddexp(0, odds) - is_right * odds) + RIDGE * values @ values
        return total, terms.T @ (weight * (expit(odds) - is_right)) + 2 * RIDGE * values

    return minimize(loss, np.zeros(terms.shape[1]), jac=True).x.round(2).tolist()


def fit(studies: Sequence[Study]) -> dict[str, float]:
    """The context depends on the weights, so this goes round twice, from those in use."""
    weights = WEIGHTS[0] | WEIGHTS[1]
    for _ in range(2):
        with weighted(weights):
            table = pd.concat(study.examples() for study in studies)
        weights = dict(
            zip(weights, regression(table[list(weights)].to_numpy(), table), strict=True)
        )
    return weights


def fit_calibration(pairs: pd.DataFrame, in_use: Sequence[float]) -> list[float]:
    odds = (logit(pairs["probability"].clip(5e-4, 1 - 5e-4)) - in_use[0]) / in_use[1]
    return regression(np.column_stack((np.ones(len(odds)), odds)), pairs)


def print_curve(both: Sequence[Study]) -> None:
    for least in (0.4, 0.5, 0.6, 0.7, 0.8, 0.9):
        total: Counter[str] = Counter()
        for study in both:
            with patch.object(model_module, "LEAST_PROBABILITY", least):
                cases = study.cases()
            total += study.tally([replace(one, verdict=None) for one in cases])
        print(f"  from a probability of {least}: {describe(total)}", flush=True)


def reported_pairs(both: Sequence[Study], results: Sequence[Cases]) -> pd.DataFrame:
    rows = [
        (*key, node.probability, node.member_status, key in study.key.orthologues)
        for study, cases in zip(both, results, strict=True)
        for node in (node for one in cases for node in matched(one))
        if (key := (node.member_protein, node.protein))
    ]
    table = pd.DataFrame(rows, columns=["member", "protein", "probability", "status", "is_right"])
    table["weight"] = 1 / table.groupby(["member", "protein"])["member"].transform("size")
    return table


def print_calibration(table: pd.DataFrame) -> None:
    for groups in (pd.cut(table["probability"], [-1, 0.599, 0.8, 0.9, 0.97, 1]), table["status"]):
        for name, rows in table.groupby(groups, observed=True):
            said, right = np.average(
                rows[["probability", "is_right"]].astype(float), 0, rows["weight"]
            )
            print(f"  {name}: {rows['weight'].sum():.0f} pairs, said {said:.0%}, right {right:.0%}")


def print_random(studies: Sequence[Study], results: Sequence[Cases]) -> None:
    """Among real complexes, many of them conserved, the correction lets larger p-values pass."""
    tally, p_values = Counter(), []
    for study, real in zip(studies, results, strict=True):
        queries = study.random_queries()
        cases = [one for one in study.cases(queries, draws=0) if one.significance]
        weakest = max(one.significance.p_value for one in real if answer_of(one).is_call)
        baseline = reciprocal_hits(Model(study.pair), queries).values()
        tally.update(
            {"asked": len(queries), "called by the baseline": sum(one.is_call for one in baseline)}
        )
        for one in cases:
            p_values.append(one.significance.p_value)
            among_real = verdicts.verdict_of(
                replace(one, q_value=p_values[-1]), weakest, SETTINGS["min_score"]
            )
            tally["called"] += one.verdict == verdicts.CONSERVED
            tally["called among real complexes"] += among_real == verdicts.CONSERVED
    print(f"Random queries: {dict(tally)}")
    for level in (0.001, 0.01, 0.05, 0.2):
        print(f"  p <= {level}: {np.mean(np.array(p_values) <= level):.1%}")


def describe_pairs(nodes: Sequence[Any]) -> str:
    return ", ".join(f"{node.member_gene} with {node.gene}" for node in nodes)


def print_examples(cases: Cases) -> None:
    for one in cases:
        if one.search.match and EXAMPLES & {node.member_gene for node in one.search.match.nodes}:
            pairs = matched(one)
            print(f"{one.case.name}: {len(pairs)} of {one.case.size} found, {one.verdict}")
            print(f"  {describe_pairs(pairs)}")


def print_bacterium(study: Study) -> None:
    cases = study.cases(draws=0)
    nodes = {(node.member, node.protein): node for one in cases for node in matched(one)}
    weak = [node for node in nodes.values() if node.evalue > 1e-3]
    calls = [one for one in cases if one.verdict == verdicts.CONSERVED]
    print(f"{study.name}: {len(nodes)} pairs for {len(study.pair.hits_of)} members")
    print(f"  {len(weak)} weaker than 1e-3: {describe_pairs(weak)}")
    print(f"  conserved: {', '.join(one.case.name for one in calls)}")


def main(data: Path, aligner: str, refit: bool) -> None:
    search = ProteomeSearch(aligner, default_stores(), usable_cores())
    both = [Study(data, "human", "yeast", search), Study(data, "yeast", "human", search)]
    results = [study.cases(draws=0) for study in both]
    for title, tallies in {
        "graphmotif": map(Study.tally, both, results),
        "Without the network's edges": (s.tally(s.cases(pair=s.without_edges)) for s in both),
        "Reciprocal best hits": (
            s.key.tally(reciprocal_hits(Model(s.pair), s.queries)) for s in both
        ),
    }.items():
        first, second = tallies
        print(f"{title}: {describe(first + second)}")
        print(f"  {both[0].name}: {describe(first)}\n  {both[1].name}: {describe(second)}")
    print("Probabilities")
    print_calibration(pairs := reported_pairs(both, results))
    print("Probabilities from a table of hits in the network")
    print_calibration(of_table := reported_pairs(both, [s.cases(pair=s.from_table) for s in both]))
    print_curve(both)
    print_random(both, results)
    print_examples(results[0])
    print_bacterium(Study(data, "human", "ecoli", search))
    if refit:
        print(f"Fitted to both: {fit(both)}")
        print(f"  calibration {fit_calibration(pairs, model_module.CALIBRATION)}")
        print(f"  for tables {fit_calibration(of_table, model_module.TABLE_CALIBRATION)}")
        crossed, results = [fit([study]) for study in reversed(both)], []
        for study, weights in zip(both, crossed, strict=True):
            with weighted(weights):
                results.append(study.cases(draws=0))
        first, second = map(Study.tally, both, results)
        print(f"Each direction with weights fitted to the other: {describe(first + second)}")
        print_calibration(reported_pairs(both, results))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds data/")
    parser.add_argument("--aligner", default="diamond")
    parser.add_argument("--fit", action="store_true", help="also fit the weights, and cross-check")
    arguments = parser.parse_args()
    main(arguments.folder / "data", arguments.aligner, arguments.fit)

"""How often a complex that a run calls conserved is a curated complex of the network's species.

    python -m benchmarks.accuracy DIR results/snapshot

docs/conservation.md defines the measures. The run must have the conservation analysis, and its
complexes of human, fly and yeast are judged in its yeast and human networks.
"""

from __future__ import annotations

import argparse
import random
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.curated import CURATED, Curated
from benchmarks.finished_run import load_complexes, load_pair
from benchmarks.orthology import reciprocal_hits
from graphmotif.conservation import verdicts
from graphmotif.conservation.analysis import analyse
from graphmotif.conservation.model import Model
from graphmotif.files import read_json
from graphmotif.instances.coloring import Policy
from graphmotif.readers.complexes.complex import Complex
from graphmotif.records import Conservation, ConservationCase, load

SPECIES = ("human", "fly", "yeast")
Row = dict[str, Any]


class Study:
    """One species in one network of a finished run."""

    def __init__(self, data: Path, results: Path, species: str, network: str) -> None:
        config = read_json(results / "run.json")["config"]
        self.settings = config["conservation"] | {"seed": config["seed"]}
        self.name, self.policy = f"{species} in {network}", Policy.of(self.settings)
        listed = load_complexes(results, species)
        self.complexes = [one for one in listed if len(one.members) >= self.policy.min_size]
        self.model = Model(load_pair(results, species, network))
        self.curated = Curated(data, network, self.model.pair.network.identifiers)

    def judged(self, matched: set[str], added: set[str], **more: Any) -> Row:
        recovered = self.curated.recovered_by(matched | added)
        right = sum(self.curated.belongs_with(protein, matched) for protein in added)
        row = {"pair": self.name, "recovered": recovered, "added": len(added), "added_right": right}
        return row | {"is_call": len(matched | added) >= 3, "proteins": frozenset(matched)} | more

    def rows(self, cases: Iterable[ConservationCase]) -> list[Row]:
        rows = []
        for one in cases:
            if (match := one.search.match) and match.evidence and one.significance:
                matched, added = (
                    {node.protein for node in match.nodes if node.role == role and node.protein}
                    for role in ("matched", "inserted")
                )
                # The verdict as it would be with no least score.
                verdict = verdicts.verdict_of(one, self.settings["max_q_value"], 0)
                facts = vars(match.evidence) | {"p_value": one.significance.p_value}
                facts["is_significant"] = verdict == verdicts.CONSERVED
                facts["is_call"] = one.verdict == verdicts.CONSERVED
                facts["joining_edges"] = verdicts.joining_edges(one)
                rows.append(self.judged(matched, added, **facts))
        return rows

    def baseline(self, complexes: list[Complex]) -> list[Row]:
        answers = reciprocal_hits(self.model, complexes).values()
        return [self.judged({p for _, p in one.pairs}, set()) for one in answers if one.is_call]

    def random_queries(self) -> list[Complex]:
        """Each complex, with its members that have homologues replaced by random such members."""
        rng, pool = random.Random(1), sorted(self.model.pair.hits_of)
        queries = []
        for one in self.complexes:
            kept = [member for member in one.members if member not in self.model.pair.hits_of]
            if (count := len(one.members) - len(kept)) >= 3:
                queries.append(Complex(one.id, "", (*rng.sample(pool, count), *kept)))
        return queries

    def analyse(self, complexes: list[Complex]) -> list[ConservationCase]:
        return analyse(self.model, complexes, self.settings | {"alternatives": 0}).cases


def describe(rows: pd.DataFrame) -> str:
    calls = rows[rows["is_call"]]
    right = calls.dropna(subset="recovered")
    distinct = len(right[["pair", "recovered"]].drop_duplicates())
    text = f"right {share(len(right), len(calls))}, distinct {distinct}"
    text += f", different sets of proteins {len(calls[['pair', 'proteins']].drop_duplicates())}"
    added, added_right = calls[["added", "added_right"]].sum()
    return text + (f", added right {share(added_right, added)}" if added else "")


def share(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / max(1, whole):.1%})"


def refitted_scores(rows: pd.DataFrame) -> pd.Series:
    """Each pair's scores, from a regression that was fitted to the other pairs alone."""
    rows = rows[rows["is_significant"]]
    terms = [rows["reciprocal_share"], np.log(rows["cohesion"])]
    terms.append(np.log(rows["edges"] / rows["expected_edges"]))
    inputs = np.column_stack([np.ones(len(rows)), *terms])
    is_right, scores = rows["recovered"].notna().to_numpy(), pd.Series(0.0, rows.index)

    def loss(weights: np.ndarray, used: np.ndarray) -> float:
        log_odds = inputs[used] @ weights
        return float((np.logaddexp(0, log_odds) - is_right[used] * log_odds).sum())

    for pair in rows["pair"].unique():
        left_out = (rows["pair"] == pair).to_numpy()
        weights = minimize(loss, np.zeros(inputs.shape[1]), (~left_out,)).x
        print(f"  weights without {pair}: {weights.round(2)}")
        scores[left_out] = expit(inputs[left_out] @ weights)
    return scores


def print_random(studies: list[Study], real: pd.DataFrame) -> None:
    """Among real complexes, many of them conserved, the correction lets larger p-values pass."""
    asked, called, called_among_real, by_baseline, p_values = 0, 0, 0, 0, []
    for study in studies:
        queries = study.random_queries()
        cases = [one for one in study.analyse(queries) if one.significance]
        weakest = real[real["is_call"] & (real["pair"] == study.name)]["p_value"].max()
        asked += len(queries)
        by_baseline += sum(row["is_call"] for row in study.baseline(queries))
        called += sum(one.verdict == verdicts.CONSERVED for one in cases)
        for one in cases:
            p_values.append(one.significance.p_value)
            uncorrected = replace(one, q_value=p_values[-1])
            verdict = verdicts.verdict_of(uncorrected, weakest, study.settings["min_score"])
            called_among_real += verdict == verdicts.CONSERVED
    print(f"Random queries: called {share(called, asked)}, and {by_baseline} by the baseline")
    print(f"  at the p-values that real complexes passed with: {share(called_among_real, asked)}")
    for level in (0.01, 0.05, 0.2):
        print(f"  p <= {level}: {share(sum(p <= level for p in p_values), len(p_values))}")


def main(data: Path, results: Path) -> None:
    found = load(next(results.glob("work/conservation-v*.json")), Conservation).cases
    pairs = [(s, n) for s, n in dict.fromkeys(c.case.pair for c in found) if s in SPECIES]
    pairs = [pair for pair in pairs if pair[1] in CURATED]
    studies = [Study(data, results, *pair) for pair in pairs]
    cases = ([one for one in found if one.case.pair == pair] for pair in pairs)
    ours = pd.DataFrame(r for s, some in zip(studies, cases, strict=True) for r in s.rows(some))
    baseline = pd.DataFrame(row for study in studies for row in study.baseline(study.complexes))
    for title, rows in (("graphmotif", ours), ("reciprocal best hits", baseline)):
        print(f"{title}: {describe(rows)}")
        for pair, of_pair in rows.groupby("pair"):
            print(f"  {pair}: {describe(of_pair)}")
    for title, is_one in (("one interaction", True), ("several", False)):
        print(f"Resting on {title}: {describe(ours[(ours['joining_edges'] == 1) == is_one])}")
    print("By least score")
    for least in (0, 0.1, 0.25, 0.4, 0.55, 0.7):
        is_call = ours["is_significant"] & (ours["score"] >= least)
        print(f"  {least}: {describe(ours.assign(is_call=is_call))}")
    print("Leaving out one pair at a time")
    is_call = refitted_scores(ours).reindex(ours.index) >= studies[0].settings["min_score"]
    print(f"  {describe(ours.assign(is_call=is_call))}")
    print_random(studies, ours)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds data/complexes/")
    parser.add_argument("results", type=Path)
    arguments = parser.parse_args()
    main(arguments.folder / "data", arguments.results)

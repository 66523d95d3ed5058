"""Judging pairs of members and proteins against lists of orthologues, and the baseline."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import dataclass

from graphmotif.conservation.model import Model
from graphmotif.readers.complexes.complex import Complex

FEWEST_SHARED = 3


@dataclass(frozen=True)
class Answer:
    """What a method says of one complex."""

    pairs: Set[tuple[str, str]]  # of the species' protein and the target's
    is_call: bool  # that it is conserved
    edges: int = 0  # among its proteins


def reciprocal_hits(model: Model, queries: Sequence[Complex]) -> dict[str, Answer]:
    """The baseline. It calls a complex if half its members have one, and an edge joins two."""
    pair, graph, answers = model.pair, model.pair.graph, {}
    for one in queries:
        best = (hits[0] for member in one.members if (hits := pair.hits_of_member(one, member)))
        pairs = {hit[:2] for hit in best if model.is_reciprocal(hit)}
        vertices = {pair.position[protein] for _, protein in pairs}
        heads = (graph.heads[graph.start[v] : graph.start[v + 1]].tolist() for v in vertices)
        edges = sum(len(vertices.intersection(partners)) for partners in heads) // 2
        answers[one.id] = Answer(pairs, edges > 0 and len(vertices) >= len(one.members) / 2, edges)
    return answers


class Key:
    """docs/conservation.md defines the measures."""

    def __init__(
        self,
        orthologues: Set[tuple[str, str]],
        queries: Sequence[Complex],
        curated: Collection[Set[str]],
    ) -> None:
        self.orthologues, self._queries, self._curated = orthologues, queries, curated
        self._of_member = defaultdict(set)
        for member, protein in orthologues:
            self._of_member[member].add(protein)
        self._counterparts = {one.id: self._counterpart(one) for one in queries}
        self.subunits = {
            member
            for one in queries
            for member in one.members
            if self._of_member[member] & self._counterparts[one.id]
        }

    def _counterpart(self, query: Complex) -> frozenset[str]:
        """Empty if the query has none."""
        lists = [self._of_member[member] for member in query.members]

        def members_in(complex_: Set[str]) -> int:
            return sum(not complex_.isdisjoint(proteins) for proteins in lists)

        best = max(self._curated, key=lambda one: (members_in(one), -len(one)))
        shared = len(set().union(*lists) & best)
        fits = shared >= max(FEWEST_SHARED, len(best) / 2) and members_in(best) >= len(lists) / 2
        return frozenset(best if fits else ())

    def tally(self, answers: Mapping[str, Answer]) -> Counter[str]:
        pairs, found, recognised, tally = set(), set(), set(), Counter()
        for query in self._queries:
            answer = answers.get(query.id, Answer(set(), False))
            right, counterpart = answer.pairs & self.orthologues, self._counterparts[query.id]
            pairs |= answer.pairs
            found |= {m for m, _ in right if self._of_member[m] & counterpart} & self.subunits
            if answer.is_call:
                is_sound = len(right) >= len(answer.pairs) / 2
                recognised |= {counterpart} if is_sound and counterpart else set()
                lists = map(query.proteins_of, query.members)
                able = sum(any(self._of_member[one] for one in proteins) for proteins in lists)
                tally["unfounded"] += not is_sound or able < len(query.members) / 2
        calls = [one for one in answers.values() if one.is_call]
        tally.update(
            {
                "subunits": len(self.subunits),
                "found": len(found),
                "pairs": len(pairs),
                "right": len(pairs & self.orthologues),
                "counterparts": len(set(filter(None, self._counterparts.values()))),
                "recognised": len(recognised),
                "calls": len(calls),
                "distinct": len({frozenset(p for _, p in one.pairs) for one in calls}),
                "on one edge": sum(one.edges == 1 for one in calls),
            }
        )
        return tally


def describe(tally: Counter[str]) -> str:
    def share(part: str, whole: str) -> str:
        return f"{part} {tally[part]} of {tally[whole]} ({tally[part] / max(1, tally[whole]):.1%})"

    text = f"{share('found', 'subunits')}, {share('right', 'pairs')}"
    if tally["calls"]:
        text += f", {share('recognised', 'counterparts')}, {share('unfounded', 'calls')}"
        text += f"; {tally['distinct']} distinct calls, {tally['on one edge']} on one edge"
    return text

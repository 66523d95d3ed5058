"""A search in two stages: DIAMOND names candidates, and BLASTp scores only those.

BLASTp is told the size of the whole network, so its E-values are those of a full search. Queries
with similar candidates go to BLASTp together, against the candidates of them all. That saves starts
of the program, and finds most of the pairs that DIAMOND missed.
"""

from __future__ import annotations

import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from graphmotif.homology.programs import ALL_HITS, Alignments, Blastp, Diamond

# BLASTp masks nothing, and finds weak hits from short words. So DIAMOND masks nothing either, and
# its seeds have five letters in place of seven. With one index chunk it is faster.
CANDIDATE_OPTIONS = (
    f"{ALL_HITS} --masking 0 --motif-masking 0 --seed-cut 0.01 --index-chunks 1 "
    "--shape-mask 111011 1101011 11001011 101100101 1100100011 10101000011"
)
# The two programs score a pair differently, so candidates may be this much weaker than hits.
EVALUE_FACTOR, STRICTEST_CANDIDATE_EVALUE = 1000, 1e-4
# A group's residues of queries times residues of subjects. Scanning this many pairs of residues
# takes BLASTp about as long as starting does.
MAX_GROUP_AREA = 1.5e9


@dataclass
class Group:
    """The positions of the queries and subjects of one call of BLASTp."""

    queries: list[int] = field(default_factory=list)
    subjects: set[int] = field(default_factory=set)


class DiamondBlastp:
    def __init__(self, folder: Path, subjects: Sequence[str]) -> None:
        self._folder, self._subjects = folder, subjects
        self._residues = sum(map(len, subjects))
        self._diamond = Diamond(folder, subjects, CANDIDATE_OPTIONS)

    def search(self, queries: Sequence[str], evalue: float, threads: int) -> Alignments:
        loose = max(EVALUE_FACTOR * evalue, STRICTEST_CANDIDATE_EVALUE)
        named = self._diamond.search(queries, loose, threads)
        candidates = [{subject for subject, _, _ in hits} for hits in named]
        groups = list(group_queries(queries, self._subjects, candidates))
        found: Alignments = [[] for _ in queries]
        with ThreadPoolExecutor(threads) as pool:
            scored = pool.map(lambda group: self._score(group, queries, evalue), groups)
            for group, alignments in zip(groups, scored, strict=True):
                for query, hits in zip(group.queries, alignments, strict=True):
                    found[query] = hits
        return found

    def _score(self, group: Group, queries: Sequence[str], evalue: float) -> Alignments:
        # This needs a database: with -subject, BLASTp has other cut-offs and gives other rows.
        positions = sorted(group.subjects)
        subjects = [self._subjects[position] for position in positions]
        with tempfile.TemporaryDirectory(dir=self._folder) as folder:
            blastp = Blastp(Path(folder), subjects, f"-dbsize {self._residues}")
            found = blastp.search([queries[query] for query in group.queries], evalue, 1)
        return [[(positions[subject], e, bits) for subject, e, bits in hits] for hits in found]

    @staticmethod
    def version() -> str:
        return f"{Diamond.recent_version()} with {Blastp.version()}"


def group_queries(
    queries: Sequence[str], subjects: Sequence[str], candidates: Sequence[set[int]]
) -> Iterator[Group]:
    """Each query that has candidates is in one group, and so are all its candidates.

    Queries are sorted by their most often named candidate, which puts a family side by side.
    """
    times_named = Counter(subject for named in candidates for subject in named)
    order = sorted(
        (query for query, named in enumerate(candidates) if named),
        key=lambda query: max((times_named[subject], subject) for subject in candidates[query]),
    )
    group = Group()
    for query in order:
        larger = Group([*group.queries, query], group.subjects | candidates[query])
        query_residues = sum(len(queries[position]) for position in larger.queries)
        subject_residues = sum(len(subjects[position]) for position in larger.subjects)
        if group.queries and query_residues * subject_residues > MAX_GROUP_AREA:
            yield group
            larger = Group([query], candidates[query])
        group = larger
    if group.queries:
        yield group

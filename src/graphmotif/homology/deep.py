"""The deep search, for homologues that have diverged beyond what an aligner detects.

Smith-Waterman scans every subject of a plausible length and keeps a shortlist. Those are scored by
the sum over all their alignments, which finds what no single alignment shows, with odds that are
adjusted to the two sequences' compositions, so that being rich in the same residues earns nothing.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from graphmotif.homology import alignment
from graphmotif.homology.alignment import LETTERS, PADDING
from graphmotif.homology.programs import Alignments
from graphmotif.solvers.kernel.lanes import BYTE_LANES, REAL_LANES
from graphmotif.solvers.kernel.types import Array

LENGTH_FACTOR = 2.5  # a subject is at most this much longer or shorter than the query
LONGEST = 5000  # residues; time grows with the square, and an aligner misses few longer homologues
SHORTLIST = 128
GAP = 8
# In the shortlist's score: against the logarithm of the subject's length, as long ones score more
# by chance, and against that of the ratio of the two lengths.
LENGTH_COST, RATIO_COST = 6.0, 17.0
GAP_OPENING, GAP_EXTENSION = 0.03, 0.8
PRIOR_RESIDUES = 200  # of the average composition, added to that of each sequence
MOST_BITS = 127.0
# With this, an unrelated query has about as many hits as their E-value says, or fewer.
CHANCE_ODDS = 2.0
# Of LETTERS in an average protein.
PER_CENT = "8.3 1.4 5.5 6.7 3.9 7.1 2.3 5.9 5.8 9.6 2.4 4.1 4.7 3.9 5.5 6.6 5.3 6.9 1.1 2.9 0.1"
AVERAGE_COMPOSITION = np.array(PER_CENT.split(), float) / 100

Known = dict[str, dict[str, float]]  # bit scores, by the sequences of query and subject


class DeepSearch:
    """It has the interface of an aligner. Each query's hits depend on no other query."""

    def __init__(self, subjects: Sequence[str]) -> None:
        self._texts = subjects
        self._subjects = [encoded(subject) for subject in subjects]
        self._lengths = np.array(list(map(len, subjects)))
        self._compositions = np.array(list(map(_composition, self._subjects)))

    def search(self, queries: Sequence[str], evalue: float, threads: int) -> Alignments:
        codes = [encoded(query) for query in queries]
        with ThreadPoolExecutor(threads) as pool:
            scores = self._scan(codes, pool)
            found = pool.map(self._rescore, codes, scores)
            return [[hit for hit in hits if hit[1] <= evalue] for hits in found]

    def related(self, queries: Sequence[int], evalue: float, known: Known) -> list[list[int]]:
        """The other subjects that `search` would give for each of these subjects.

        Small sets share many pairs, so `known` keeps their scores from one call to the next.
        """
        texts = self._texts
        if len(texts) > SHORTLIST:
            found = self.search([texts[query] for query in queries], evalue, 1)
            return [[hit[0] for hit in hits] for hits in found]
        related = []
        for query in queries:
            bits, codes = known.setdefault(texts[query], {}), self._subjects[query]
            fitting = np.flatnonzero(_fit(len(codes), self._lengths)).tolist()
            others = [one for one in fitting if one != query]
            new = np.array([one for one in others if texts[one] not in bits], int)
            bits.update((texts[one], score) for one, score in self._bits(codes, new))
            related.append([s for s in others if self._evalue(codes, s, bits[texts[s]]) <= evalue])
        return related

    def _scan(self, queries: Sequence[Array], pool: ThreadPoolExecutor) -> Array:
        """Scores by query and subject, where their lengths fit."""
        lengths = np.array(list(map(len, queries)))
        spans = np.column_stack((np.cumsum(lengths) - lengths, np.cumsum(lengths)))
        letters, scores = (
            np.concatenate(queries),
            np.zeros((len(queries), len(self._lengths)), "u1"),
        )
        matrix = np.full((PADDING, PADDING + 1), alignment.ZERO, np.int8)
        matrix[:, :PADDING] = _matrix().round()

        def scan_block(subjects: Array) -> None:
            rows = np.flatnonzero(_fit(lengths[:, np.newaxis], self._lengths[subjects]).any(axis=1))
            if len(rows):
                block = self._block(subjects, BYTE_LANES)
                found = alignment.best_scores(letters, spans[rows], block, matrix, GAP)
                scores[np.ix_(rows, subjects)] = (
                    found[:, : len(subjects)].astype(int) - alignment.ZERO
                )

        list(pool.map(scan_block, self._by_length(np.arange(len(self._lengths)), BYTE_LANES)))
        return scores

    def _rescore(self, query: Array, scores: Array) -> list[tuple[int, float, float]]:
        fitting = np.flatnonzero(_fit(len(query), self._lengths))
        lengths = self._lengths[fitting]
        promise = scores[fitting] - LENGTH_COST * np.log(lengths)
        promise -= RATIO_COST * np.abs(np.log(lengths / len(query)))
        shortlist = fitting[np.argsort(-promise, kind="stable")[:SHORTLIST]]
        scored = self._bits(query, shortlist)
        return [(subject, self._evalue(query, subject, bits), bits) for subject, bits in scored]

    def _bits(self, query: Array, shortlist: Array) -> Iterator[tuple[int, float]]:
        for subjects in self._by_length(shortlist, REAL_LANES):
            odds = np.ones((REAL_LANES, PADDING, PADDING), np.float32)
            odds[: len(subjects)] = adjusted_odds(_composition(query), self._compositions[subjects])
            block = self._block(subjects, REAL_LANES)
            sums = alignment.summed_odds(query, block, odds, GAP_OPENING, GAP_EXTENSION)
            totals = np.where(block == PADDING, 0, sums).sum(axis=0, dtype=np.float64)
            for subject, total in zip(subjects.tolist(), totals.tolist(), strict=False):
                yield subject, round(min(MOST_BITS, math.log2(total / CHANCE_ODDS)), 1)

    def _evalue(self, query: Array, subject: int, bits: float) -> float:
        pairs = len(query) * len(self._texts[subject]) * len(self._texts)
        return float(f"{pairs / 2**bits:.2g}")

    def _by_length(self, subjects: Array, lanes: int) -> list[Array]:
        ordered = subjects[np.argsort(self._lengths[subjects], kind="stable")]
        return [ordered[first : first + lanes] for first in range(0, len(ordered), lanes)]

    def _block(self, subjects: Array, lanes: int) -> Array:
        step = alignment.ROWS_AT_ONCE
        block = np.full((-(-self._lengths[subjects].max() // step) * step, lanes), PADDING, "u1")
        for lane, subject in enumerate(subjects):
            block[: self._lengths[subject], lane] = self._subjects[subject]
        return block


def warm_up() -> None:
    """Compile or load the kernels."""
    DeepSearch([LETTERS]).search([LETTERS], 1, 1)


def encoded(sequence: str) -> Array:
    return np.frombuffer(sequence.encode().translate(_letter_numbers()), np.uint8).copy()


def adjusted_odds(query: Array, subjects: Array) -> Array:
    """By subject and two letters. Against the other's composition, each letter has odds near 1."""
    odds = np.broadcast_to(10 ** (_matrix() / 10), (len(subjects), PADDING, PADDING))
    for _ in range(3):
        odds = odds / np.einsum("sab,sb->sa", odds, subjects)[:, :, np.newaxis]
        odds = odds / np.einsum("a,sab->sb", query, odds)[:, np.newaxis, :]
    return odds


def _fit(one: Array | int, other: Array) -> Array:
    longer = np.maximum(one, other)
    return (longer <= LENGTH_FACTOR * np.minimum(one, other)) & (longer <= LONGEST)


def _composition(codes: Array) -> Array:
    counts = np.bincount(codes, minlength=PADDING) + PRIOR_RESIDUES * AVERAGE_COMPOSITION
    return np.asarray(counts / counts.sum())


@cache
def _letter_numbers() -> bytes:
    return bytes(LETTERS.index(chr(byte) if chr(byte) in LETTERS else "X") for byte in range(256))


@cache
def _matrix() -> Array:
    """Gonnet's, which suits distant pairs better than BLOSUM62. It holds 10 log10 of the odds."""
    from Bio.Align import substitution_matrices

    scores = substitution_matrices.load("GONNET1992")
    return np.array([[-1 if "X" in a + b else scores[a][b] for b in LETTERS] for a in LETTERS])

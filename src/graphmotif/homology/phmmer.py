"""Searching with HMMER's phmmer, through pyhmmer, which needs no outside program."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

from graphmotif.homology.programs import Alignments, best_of_each_pair

# HMMER's memory grows with the product of two lengths, to over 20 GB for titin against itself. So
# longer proteins are cut into overlapping pieces, and the best pair of pieces counts.
PIECE_LENGTH, OVERLAP = 4000, 500


class Phmmer:
    """pyhmmer is imported only when it is used, as every job and command loads this module."""

    def __init__(self, folder: Path, subjects: Sequence[str], first_filter: float = 0.02) -> None:
        """`first_filter` is the share of unrelated subjects that pass HMMER's quickest test."""
        self._size, self._subjects = len(subjects), _encoded(subjects)
        self._first_filter = first_filter

    def search(self, queries: Sequence[str], evalue: float, threads: int) -> Alignments:
        from pyhmmer.hmmer import phmmer

        pieces = _encoded(queries)
        results = phmmer(
            pieces, self._subjects, cpus=threads, E=evalue, Z=self._size, F1=self._first_filter
        )
        # Rounded as in HMMER's own tables, which hides most differences between processors.
        rows = (
            (int(piece.name), int(hit.name), float(f"{hit.evalue:.2g}"), round(hit.score, 1))
            for piece, hits in zip(pieces, results, strict=True)
            for hit in hits.reported
        )
        return best_of_each_pair(len(queries), rows)

    @staticmethod
    def version() -> str:
        return f"pyhmmer {metadata.version('pyhmmer')}"


def _encoded(sequences: Sequence[str]) -> Any:
    """The pieces of all sequences, each named by the position of its sequence."""
    from pyhmmer.easel import Alphabet, TextSequence, TextSequenceBlock

    pieces = (
        TextSequence(name=str(position), sequence=piece)
        for position, sequence in enumerate(sequences)
        for piece in _pieces(sequence)
    )
    return TextSequenceBlock(pieces).digitize(Alphabet.amino())


def _pieces(sequence: str) -> Iterator[str]:
    for start in range(0, max(1, len(sequence) - OVERLAP), PIECE_LENGTH - OVERLAP):
        yield sequence[start : start + PIECE_LENGTH]

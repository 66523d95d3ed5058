"""The aligners by name."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from graphmotif.homology.diamond_blastp import DiamondBlastp
from graphmotif.homology.phmmer import Phmmer
from graphmotif.homology.programs import Blastp, Diamond

# Subject sequences, indexed and ready to be searched.
Database = Blastp | Diamond | DiamondBlastp | Phmmer


@dataclass(frozen=True)
class Aligner:
    database: type[Database]
    queries_per_call: int  # the hits are stored after each call
    # DIAMOND indexes the network anew in each call, and uses its threads well. So it gets one job
    # with many queries and threads, where the others get many small jobs.
    is_one_job: bool = False
    takes_blastp_hits: bool = False  # BLASTp's stored hits can stand for its own


ALIGNERS = {
    "blastp": Aligner(Blastp, 50, takes_blastp_hits=True),
    "diamond": Aligner(Diamond, 100_000, is_one_job=True),
    "diamond-blastp": Aligner(DiamondBlastp, 10_000, is_one_job=True, takes_blastp_hits=True),
    "pyhmmer": Aligner(Phmmer, 50),
}
DEFAULT, FALLBACK = "blastp", "pyhmmer"
FALLBACK_WARNING = (
    "BLAST+ was not found, so homologues are searched with pyhmmer, which is slower and gives "
    "somewhat different hits. Install BLAST+ to use BLASTp, or choose the aligner pyhmmer by name"
)


@contextmanager
def open_database(aligner: str, subjects: Sequence[str]) -> Iterator[Database]:
    """There must be at least one subject."""
    with tempfile.TemporaryDirectory(prefix="graphmotif-") as folder:
        yield ALIGNERS[aligner].database(Path(folder), subjects)


def version(aligner: str) -> str:
    """Raises ToolError if the aligner is not installed, or does not start."""
    return ALIGNERS[aligner].database.version()

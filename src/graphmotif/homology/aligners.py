"""The aligners by name."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Protocol

from graphmotif.homology.diamond_blastp import DiamondBlastp
from graphmotif.homology.phmmer import Phmmer
from graphmotif.homology.programs import Alignments, Blastp, Diamond, has_blast


class Database(Protocol):
    """Subject sequences, indexed and ready to be searched."""

    def search(self, queries: Sequence[str], evalue: float, threads: int) -> Alignments: ...


@dataclass(frozen=True)
class Aligner:
    name: str  # of its stores
    database: Callable[[Path, Sequence[str]], Database]
    version: Callable[[], str]  # raises ToolError if it is not installed, or does not start
    queries_per_call: int  # the hits are stored after each call
    # DIAMOND indexes the network anew in each call, and uses its threads well. So it gets one job
    # with many queries and threads, where the others get many small jobs.
    is_one_job: bool = False
    takes_blastp_hits: bool = False  # BLASTp's stored hits can stand for its own
    most_hits: int | None = None  # that are kept for one query

    @contextmanager
    def open(self, subjects: Sequence[str]) -> Iterator[Database]:
        """There must be at least one subject."""
        with tempfile.TemporaryDirectory(prefix="graphmotif-") as folder:
            yield self.database(Path(folder), subjects)


def _deep_search(_: Path, subjects: Sequence[str]) -> Database:
    from graphmotif.homology.deep import DeepSearch  # loads Numba, which most jobs can do without

    return DeepSearch(subjects)


ALIGNERS = {
    one.name: one
    for one in (
        Aligner("blastp", Blastp, Blastp.version, 50, takes_blastp_hits=True),
        Aligner("diamond", Diamond, Diamond.version, 100_000, is_one_job=True),
        Aligner("diamond-blastp", DiamondBlastp, DiamondBlastp.version, 10_000, True, True),
        Aligner("pyhmmer", Phmmer, Phmmer.version, 50),
    )
}
DEFAULT, FALLBACK = "blastp", "pyhmmer"
FALLBACK_WARNING = (
    "BLAST+ was not found, so homologues are searched with pyhmmer, which is slower and gives "
    "somewhat different hits. Install BLAST+ to use BLASTp, or choose the aligner pyhmmer by name"
)

# In whole proteomes the deep search finds the weak hits, so the aligners have stricter filters and
# are faster. DIAMOND goes without BLASTp, whose hits would depend on the other queries of a call.
MOST_HITS = 32
_QUICK_BLASTP = partial(Blastp, options="-threshold 14 -window_size 20")
_QUICK_PHMMER = partial(Phmmer, first_filter=0.002)
_QUICK_DIAMOND = partial(  # without --algo it would choose its method by the number of queries
    Diamond,
    options=f"--algo 0 --index-chunks 1 --max-target-seqs {MOST_HITS} "
    "--shape-mask 111011011 1101010111 11100101011 110110010011",
)
_OfProteomes = partial(Aligner, most_hits=MOST_HITS)
OF_PROTEOMES = {
    "blastp": _OfProteomes("proteome-blastp", _QUICK_BLASTP, Blastp.version, 50),
    "pyhmmer": _OfProteomes("proteome-pyhmmer", _QUICK_PHMMER, Phmmer.version, 50),
    "diamond": _OfProteomes(
        "proteome-diamond", _QUICK_DIAMOND, Diamond.recent_version, 100_000, True
    ),
}
OF_PROTEOMES["diamond-blastp"] = OF_PROTEOMES["diamond"]
# Its version names its stores, and so must change whenever its hits would.
DEEP = _OfProteomes("deep", _deep_search, lambda: "deep search 1", 500, is_one_job=True)


def version(aligner: str) -> str:
    return ALIGNERS[aligner].version()


def fastest_installed() -> str:
    """The aligner for whole proteomes where the user names none."""
    return "diamond" if shutil.which("diamond") else DEFAULT if has_blast() else FALLBACK

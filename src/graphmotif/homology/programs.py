"""Running BLASTp and DIAMOND.

The programs see only generated identifiers and relative paths in a scratch folder: BLAST mangles or
refuses many real identifiers, and `makeblastdb` splits a path at its spaces.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from graphmotif.errors import ToolError
from graphmotif.files import write_fasta

# For each query, the position of each subject hit, with the E-value and bit score of its best HSP.
Alignments = list[list[tuple[int, float, float]]]

COLUMNS = "6 qseqid sseqid evalue bitscore"
ALL_HITS = "--max-target-seqs 0 --very-sensitive"  # DIAMOND's options
# DIAMOND's first version with all the options for seeds that we use.
OLDEST_WITH_SHAPES = (2, 0, 12)
PACKAGES = {
    "blastp": "ncbi-blast+ (conda: blast)",
    "makeblastdb": "ncbi-blast+ (conda: blast)",
    "diamond": "diamond-aligner (conda: diamond)",
}


class Blastp:
    """BLASTp with its default settings. `options` are added to each search."""

    def __init__(self, folder: Path, subjects: Sequence[str], options: str = "") -> None:
        self._folder = folder
        # -max_target_seqs is not a best-hit filter, so it is set to the size of the database.
        self._options = f"-max_target_seqs {max(500, len(subjects))} {options}"
        _write_numbered(folder / "subjects.fasta", "s", subjects)
        run(["makeblastdb", "-in", "subjects.fasta", "-dbtype", "prot", "-out", "database"], folder)

    def search(self, queries: Sequence[str], evalue: float, threads: int) -> Alignments:
        command = (
            f"blastp -query queries.fasta -db ../database -out hits.tsv -evalue {evalue} "
            f"-num_threads {threads} {self._options} -outfmt"
        )
        return _search([*command.split(), COLUMNS], self._folder, queries)

    @staticmethod
    def version() -> str:
        require(["blastp", "makeblastdb"])
        return run(["blastp", "-version"]).splitlines()[0].strip()


class Diamond:
    """DIAMOND, with these `options` in each search."""

    def __init__(self, folder: Path, subjects: Sequence[str], options: str = ALL_HITS) -> None:
        self._folder, self._options = folder, options
        _write_numbered(folder / "subjects.fasta", "s", _unlike_dna(subjects))
        command = "diamond makedb --in subjects.fasta --db database --threads 1"
        run(command.split(), folder)

    def search(self, queries: Sequence[str], evalue: float, threads: int) -> Alignments:
        command = (
            f"diamond blastp --query queries.fasta --db ../database --out hits.tsv "
            f"--evalue {evalue} --threads {threads} {self._options} --outfmt {COLUMNS}"
        )
        return _search(command.split(), self._folder, _unlike_dna(queries))

    @staticmethod
    def version() -> str:
        return run(["diamond", "--version"]).splitlines()[0].strip()

    @staticmethod
    def recent_version() -> str:
        """For searches that choose their own seeds. Raises ToolError if it is too old for that."""
        version = Diamond.version()
        if tuple(map(int, re.findall(r"\d+", version))) < OLDEST_WITH_SHAPES:
            raise ToolError(
                f"DIAMOND {'.'.join(map(str, OLDEST_WITH_SHAPES))} or later is needed, and this is "
                f"{version}; install a later one, or choose the aligner blastp or pyhmmer"
            )
        return version


def has_blast() -> bool:
    return bool(shutil.which("blastp") and shutil.which("makeblastdb"))


def require(programs: Iterable[str]) -> None:
    for program in programs:
        if shutil.which(program) is None:
            raise ToolError(
                f"{program} was not found; install the package {PACKAGES[program]}, or choose the "
                "aligner pyhmmer, which is already installed and searches all sequences anew"
            )


def run(command: list[str], folder: Path | None = None) -> str:
    require(command[:1])
    # NCBI's builds of BLAST+ report each use to NCBI. A user who wants that can still ask for it.
    environment = {"BLAST_USAGE_REPORT": "false", **os.environ}
    result = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, errors="replace"
    )
    if result.returncode != 0:
        said = " ".join(result.stderr.split())[-500:]
        raise ToolError(f"{command[0]} failed with status {result.returncode}: {said}")
    return result.stdout


def best_of_each_pair(queries: int, rows: Iterable[tuple[int, int, float, float]]) -> Alignments:
    """Each row is a query's and a subject's position, an E-value and a bit score."""
    best: list[dict[int, tuple[float, float]]] = [{} for _ in range(queries)]
    for query, subject, evalue, bits in rows:
        best[query][subject] = max((bits, -evalue), best[query].get(subject, (bits, -evalue)))
    return [[(subject, -e, bits) for subject, (bits, e) in hits.items()] for hits in best]


def _search(command: list[str], folder: Path, queries: Sequence[str]) -> Alignments:
    with tempfile.TemporaryDirectory(dir=folder) as own:  # calls may run side by side
        _write_numbered(Path(own, "queries.fasta"), "q", queries)
        run(command, Path(own))
        lines = map(str.split, Path(own, "hits.tsv").read_text().splitlines())
    rows = ((int(q[1:]), int(s[1:]), float(evalue), float(bits)) for q, s, evalue, bits in lines)
    return best_of_each_pair(len(queries), rows)


def _unlike_dna(sequences: Sequence[str]) -> list[str]:
    """DIAMOND stops at a peptide that could be DNA. An X at its end changes no alignment."""
    return [one if one.strip("ACGTN") else f"{one}X" for one in sequences]


def _write_numbered(path: Path, prefix: str, sequences: Sequence[str]) -> None:
    write_fasta(path, ((f"{prefix}{number}", letters) for number, letters in enumerate(sequences)))

"""Running BLASTp or DIAMOND.

The programs see only generated identifiers and relative paths in a scratch folder: BLAST mangles or
refuses many real identifiers, and `makeblastdb` splits a path at its spaces.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from graphmotif.errors import ToolError
from graphmotif.files import write_fasta

# For each query, the position of each subject hit, with the E-value and bit score of its best HSP.
Alignments = list[list[tuple[int, float, float]]]

COLUMNS = "6 qseqid sseqid evalue bitscore"


@dataclass(frozen=True)
class Aligner:
    program: str
    package: str
    build: str
    search: str
    queries_per_call: int  # DIAMOND indexes the database anew in each call


ALIGNERS = {
    # -max_target_seqs is not a best-hit filter, so it is set to the size of the database.
    "blastp": Aligner(
        "blastp",
        "ncbi-blast+ (conda: blast)",
        "makeblastdb -in subjects.fasta -dbtype prot -out database",
        "blastp -query queries.fasta -db database -out hits.tsv -evalue {evalue} "
        "-max_target_seqs {subjects} -num_threads {threads} -outfmt",
        50,
    ),
    "diamond": Aligner(
        "diamond",
        "diamond-aligner (conda: diamond)",
        "diamond makedb --in subjects.fasta --db database --threads 1",
        "diamond blastp --query queries.fasta --db database --out hits.tsv --evalue {evalue} "
        "--max-target-seqs 0 --very-sensitive --threads {threads} --outfmt",
        100_000,
    ),
}


class Database:
    """Subject sequences, indexed and ready to be searched."""

    def __init__(self, aligner: Aligner, folder: Path, subjects: Sequence[str]) -> None:
        self._aligner, self._folder, self._size = aligner, folder, len(subjects)
        self._write("subjects.fasta", "s", subjects)
        if subjects:
            _run(aligner, aligner.build.split(), folder)

    def search(self, queries: Sequence[str], evalue: float, threads: int) -> Alignments:
        best: list[dict[int, tuple[float, float]]] = [{} for _ in queries]
        if queries and self._size:
            self._write("queries.fasta", "q", queries)
            values = {"evalue": evalue, "subjects": max(500, self._size), "threads": threads}
            columns = [COLUMNS] if self._aligner.program == "blastp" else COLUMNS.split()
            command = self._aligner.search.format(**values).split() + columns
            _run(self._aligner, command, self._folder)
            for line in (self._folder / "hits.tsv").read_text().splitlines():
                query, subject, expected, bits = line.split("\t")
                scores, hits = (float(bits), -float(expected)), best[int(query[1:])]
                hits[int(subject[1:])] = max(scores, hits.get(int(subject[1:]), scores))
        return [[(subject, -e, bits) for subject, (bits, e) in hits.items()] for hits in best]

    def _write(self, name: str, prefix: str, sequences: Sequence[str]) -> None:
        records = ((f"{prefix}{number}", letters) for number, letters in enumerate(sequences))
        write_fasta(self._folder / name, records)


@contextmanager
def open_database(aligner: str, subjects: Sequence[str]) -> Iterator[Database]:
    with tempfile.TemporaryDirectory(prefix="graphmotif-") as folder:
        yield Database(ALIGNERS[aligner], Path(folder), subjects)


def version(aligner: str) -> str:
    """Raises ToolError if the aligner is not installed, or does not start."""
    tool = ALIGNERS[aligner]
    flag = "-version" if aligner == "blastp" else "--version"
    return _run(tool, [tool.program, flag], None).splitlines()[0].strip()


def _run(aligner: Aligner, command: list[str], folder: Path | None) -> str:
    for program in (aligner.program, aligner.build.split()[0]):
        if shutil.which(program) is None:
            raise ToolError(f"{program} was not found; install the package {aligner.package}")
    # NCBI's builds of BLAST+ report each use to NCBI. A user who wants that can still ask for it.
    environment = {"BLAST_USAGE_REPORT": "false", **os.environ}
    result = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, errors="replace"
    )
    if result.returncode != 0:
        said = " ".join(result.stderr.split())[-500:]
        raise ToolError(f"{command[0]} failed with status {result.returncode}: {said}")
    return result.stdout
